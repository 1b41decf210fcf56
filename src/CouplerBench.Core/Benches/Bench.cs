using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>A bench file's text with the data files that it names: all that is needed to read it again.</summary>
public sealed record BenchSource(SourceText File, IReadOnlyList<SourceText> LoadData);

/// <summary>An instrument or a load, as far as traceability needs it.</summary>
public sealed record Equipment(
    string Name,
    string? Description,
    string? Serial,
    string? Asset,
    DateOnly? CalibrationDue
)
{
    public bool IsOverdue(DateTimeOffset when) => CalibrationDue < DateOnly.FromDateTime(when.UtcDateTime);
}

/// <param name="ErrorQuery">Asked after each command to an instrument other than the analyzer.</param>
public sealed record BenchInstrument(Equipment Equipment, ResourceName? Resource, string? Driver, string? ErrorQuery)
{
    /// <summary>What the analyzer applies to its traces on purpose.</summary>
    public IReadOnlyList<Alteration> Applies { get; init; } = [];
}

/// <summary>What an analyzer can do to a trace unseen. A bench file may declare the first three.</summary>
public enum Alteration
{
    PortExtension,
    Fixture,
    Offset,
    TraceMath,

    /// <summary>Power that differs between the ports, or that slopes.</summary>
    Power,
    FrequencyOffset,
    Impedance,

    /// <summary>A trigger that takes less than a whole sweep, or a trace that is paused.</summary>
    Trigger,
}

/// <summary>Where a station puts its daily copies, and how many of them it keeps.</summary>
public sealed record BackupPlan(string Folder, int Keep)
{
    public const int UsuallyKept = 14;
}

/// <summary>A known unit that proves the bench.</summary>
/// <param name="Sequence">The path of the sequence that measures it.</param>
public sealed record CheckStandard(string Serial, string Sequence, TimeSpan Every)
{
    /// <summary>The row, if the sequence is that of a family.</summary>
    public string? Part { get; init; }
}

/// <summary>When a station stops by itself. Null is no limit.</summary>
/// <param name="Fails">In a row.</param>
/// <param name="Retests">Of one unit.</param>
public sealed record StopRules(int? Fails, int? Retests);

/// <summary>What stands on one bench.</summary>
public sealed record Bench
{
    public static Bench None { get; } = new();

    public BenchSource? Source { get; init; }

    public string Station { get; init; } = "";

    public string? Database { get; init; }

    /// <summary>The plant's database.</summary>
    public string? Central { get; init; }

    public IReadOnlyDictionary<string, BenchInstrument> Instruments { get; init; } =
        new Dictionary<string, BenchInstrument>();

    public IReadOnlyDictionary<string, Equipment> Loads { get; init; } = new Dictionary<string, Equipment>();

    /// <summary>Whatever else a result is traceable through. Only certificates go by it.</summary>
    public IReadOnlyList<Equipment> OtherEquipment { get; init; } = [];

    public BackupPlan? Backup { get; init; }

    public Lab? Lab { get; init; }

    /// <summary>Null where the analyzer corrects its own traces.</summary>
    public CalibrationPlan? Calibration { get; init; }

    /// <summary>By analyzer port.</summary>
    public IReadOnlyDictionary<int, Fixture> Fixtures { get; init; } = new Dictionary<int, Fixture>();

    public CheckStandard? CheckStandard { get; init; }

    public StopRules? StopAfter { get; init; }

    public bool NeedsReleasedSequences { get; init; }

    public IReadOnlyList<Route> Routes { get; init; } = [];

    public LabelPrinter? Printer { get; init; }

    public BenchInstrument? Analyzer => Instruments.GetValueOrDefault(SendStep.Analyzer);

    internal BenchAccuracy Accuracy
    {
        get => Routes.Count == 0 ? field : field with { IsSwitched = hookup => RouteOf(hookup) is not null };
        init;
    } = BenchAccuracy.None;

    /// <summary>A load's measured reflection; null unless it is characterised.</summary>
    public Network? DataOfLoad(string name) => Accuracy.Loads.GetValueOrDefault(name)?.Data;

    /// <summary>The return loss that the bench file states for a load, in its best band.</summary>
    public double? BestReturnLossOfLoad(string name) =>
        Accuracy.Loads.GetValueOrDefault(name)?.ReturnLoss?.Bands.Max(band => band.Db);

    /// <summary>Of several that match, the one that names the most loads counts.</summary>
    public Route? RouteOf(Hookup hookup) =>
        Routes.Where(route => route.Matches(hookup)).MaxBy(route => route.Ends.Count);

    /// <summary>By analyzer port.</summary>
    public Dictionary<int, Fixture> FixturesOf(Hookup hookup) =>
        (RouteOf(hookup)?.Fixtures.AsEnumerable() ?? [])
            .Concat(Fixtures)
            .Where(each => hookup.AnalyzerNumbers.Contains(each.Key))
            .DistinctBy(each => each.Key)
            .ToDictionary();

    /// <summary>
    /// The fixture that limits what is known at each analyzer port. By one path, each end of the unit meets both
    /// cables.
    /// </summary>
    public Dictionary<int, Fixture> FixturesPassedIn(Hookup hookup)
    {
        var fixtures = FixturesOf(hookup);
        if (Calibration?.Method != CalibrationMethod.OnePath || fixtures.Count == 0)
        {
            return fixtures;
        }

        var lossiest = fixtures.Values.MinBy(fixture =>
            fixture.Data.Parameters.GetValueOrDefault(new(2, 1))?.Min(Decibel.Abs)
        )!;
        return hookup.AnalyzerNumbers.ToDictionary(port => port, _ => lossiest);
    }

    /// <summary>The instruments that a sequence's own steps and its routes need.</summary>
    public IEnumerable<string> InstrumentsOf(Sequence sequence) =>
        sequence.InstrumentNames.Union(sequence.Hookups.Select(hookup => RouteOf(hookup)?.To).OfType<string>());

    /// <summary>The described equipment among these instruments and loads.</summary>
    public IEnumerable<Equipment> EquipmentNamed(IEnumerable<string> instruments, IEnumerable<string> loads) =>
        instruments
            .Select(name => Instruments.GetValueOrDefault(name)?.Equipment)
            .Concat(loads.Select(name => Loads.GetValueOrDefault(name)))
            .OfType<Equipment>();
}
