using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Calibrations;

/// <summary>A calibration of the program's own, read from the run that holds its raw standards.</summary>
/// <param name="plan">As the bench file had it then.</param>
public sealed class StoredCalibration(RunRecord record, CalibrationPlan plan, CalibrationScope scope)
{
    public const string Serial = "calibration";

    // The labels of the raw sweeps in its run.
    public const string Shorted = "short";
    public const string Open = "open";
    public const string Load = "load";
    public const string Thru = "thru";
    public const string SwitchTerms = "switch-terms";

    private readonly Dictionary<SweepSettings, ErrorTerms> _terms = [];

    public Run Run => record.Run;

    public CalibrationScope Scope => scope;

    /// <summary>What a run that it corrects says of its correction.</summary>
    public Calibration Claim =>
        new(
            CorrectionState.On,
            $"run {Run.ShortId}",
            Describe(plan.Method, scope.Ports),
            Formats.Timestamp(Run.Started)
        )
        {
            Confirmed = true,
            RunId = Run.Id,
        };

    public static string Describe(CalibrationMethod method, int[] ports) =>
        $"The program's own {(method <= CalibrationMethod.Solt ? method.Word().ToUpperInvariant() : method.Word())} "
        + "calibration "
        + $"of {(ports.Length == 1 ? "port" : "ports")} {PlainText.List(ports.Select(port => $"{port}"))}";

    /// <summary>The label of a standard's reading in one of a calibration's sweeps.</summary>
    public static string Label(string standard, int sweep) => sweep == 0 ? standard : $"{standard} {sweep + 1}";

    /// <summary>
    /// The readings that belong to one of a calibration's sweeps, under their standards' plain names.
    /// </summary>
    public static List<RawSweep> OfSweep(IEnumerable<RawSweep> all, int sweep) =>
        [
            .. from raw in all
            let standard = raw.Label.Split(' ')[0]
            where raw.Label == Label(standard, sweep)
            select raw with
            {
                Label = standard,
            },
        ];

    public static ErrorTerms Solve(IReadOnlyList<RawSweep> sweeps, CalibrationPlan plan)
    {
        var byLabel = sweeps.ToLookup(sweep => sweep.Label, sweep => sweep.Data);
        Network? Merged(string label) =>
            byLabel[label].FirstOrDefault() is { } first
                ? Network.Of(
                    first.FrequencyHz,
                    first.ReferenceOhm[0],
                    byLabel[label].SelectMany(data => data.Parameters).Select(each => (each.Key, each.Value))
                )
                : null;

        var raw = new RawStandards(Merged(Shorted)!, Merged(Open)!, Merged(Load)!)
        {
            Thrus = [.. byLabel[Thru]],
            SwitchTerms = Merged(SwitchTerms),
        };
        return Calibrator.Solve(raw.Thrus.Count > 0 ? plan.Method : CalibrationMethod.Sol, raw, plan.Kit.Standards);
    }

    /// <summary>For a sweep that its scope holds.</summary>
    public ErrorTerms TermsFor(SweepSettings sweep) =>
        _terms.GetValueOrDefault(sweep)
        ?? (_terms[sweep] = Solve(OfSweep(record.RawSweeps, scope.IndexOf(sweep)), plan).On(sweep.CreateAxis()));

    /// <summary>Firmware may be updated, so only the maker, the model and the serial count.</summary>
    public bool IsOfAnalyzer(AnalyzerUsed analyzer) => analyzer.IsSameAs(record.Detail.Analyzer!);

    /// <summary>Why it no longer holds under today's bench file; null if it does.</summary>
    public string? WhyInvalid(CalibrationPlan today, DateTimeOffset now) =>
        today.Method != plan.Method || !today.Kit.Sources.SequenceEqual(plan.Kit.Sources)
            ? "was made with another kit or method than the bench file names"
        : ClockRule.IsInFuture(Run.Started, now) ? "lies in the future by this computer's clock"
        : now - Run.Started > today.ValidFor ? $"expired at {Formats.Local(Run.Started + today.ValidFor)}"
        : null;

    /// <summary>Why the analyzer's readings are no longer those that were calibrated; null if they are.</summary>
    public string? Change(Calibration analyzersOwn, SweepSettings planned, SweepSettings actual)
    {
        static string InData(Calibration own) =>
            own.State == CorrectionState.Off
                ? "off"
                : $"on ({string.Join(", ", new[] { own.Type, own.Name, own.Date }.OfType<string>())})";

        var then = record.Detail.Calibration!;
        if (InData(analyzersOwn) != InData(then))
        {
            return $"The analyzer's own correction is {InData(analyzersOwn)}, and was {InData(then)}";
        }

        double? power = record.Detail.Settings[scope.IndexOf(planned)].PowerDbm;
        return Math.Abs(actual.PowerDbm - power ?? 0) > 0.005 ? "The source power is not what it was" : null;
    }
}
