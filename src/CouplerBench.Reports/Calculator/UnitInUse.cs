using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Exports;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Calculator;

/// <summary>A measured unit at one frequency, as the calculator needs it.</summary>
public sealed class UnitInUse
{
    private readonly RunRecord _record;

    private UnitInUse(RunRecord record, Spot spot, bool isWorst) => (_record, Spot, IsWorst) = (record, spot, isWorst);

    public Spot Spot { get; }

    /// <summary>No frequency was asked for, so this is the one at which its directivity is worst.</summary>
    public bool IsWorst { get; }

    public RunRecord Record => _record;

    /// <summary>With the run's own load.</summary>
    public RunErrorRanges Ranges =>
        IsWorst
            ? _record.Run.ErrorRanges!
            : RangesBy(trace => trace.Values)
                ?? throw new InputException($"The directivity has no value at {Formats.Hertz(Spot.Hz)}.");

    /// <summary>The same for the low ends of the directivities' intervals; null without them.</summary>
    public RunErrorRanges? WithUncertainty => IsWorst ? null : RangesBy(trace => trace.Low);

    /// <param name="at">As it was typed; null for the worst frequency.</param>
    /// <exception cref="InputException">The run has no directivity there.</exception>
    public static UnitInUse Of(RunRecord record, string? at)
    {
        string cause = record.Run.Completed ? "" : $"{record.Run.Ending}, so it ";
        var worst =
            record.Run.ErrorRanges
            ?? throw new InputException($"Run {record.Run.ShortId} {cause}has no directivity.");
        if (string.IsNullOrWhiteSpace(at))
        {
            return new UnitInUse(record, new Spot(worst.AtHz, IsInterpolated: false), isWorst: true);
        }

        RunMatrix.RequireData(record);
        return Spot.Parse("at", at, record) is [var spot]
            ? new UnitInUse(record, spot, isWorst: false)
            : throw new InputException("Give one frequency.");
    }

    /// <summary>The unit at each point at which its directivity has a value.</summary>
    internal static IEnumerable<UnitInUse> Across(RunRecord record) =>
        Spot.All(record.FrequencyHz)
            .Select(spot => new UnitInUse(record, spot, isWorst: false))
            .Where(unit => unit.RangesBy(trace => trace.Values) is not null);

    /// <summary>
    /// The unit as it was read, as far as it may be within its intervals, and what was assumed for both.
    /// </summary>
    internal (MeterCoupler Read, MeterCoupler? WithUncertainty, List<string> Assumed) AsCoupler()
    {
        var network = RunMatrix.Of(_record);
        var paths = new MeterPaths(network, Spot, At);
        return (paths.AsRead(), paths.WithUncertainty(), paths.Assumptions(_record.Run.PortNames));
    }

    private Trace? At(Channel channel) =>
        _record.Traces.FirstOrDefault(trace => trace.Channel == channel) is { } trace
            ? Spot.Of(trace, _record.FrequencyHz)
            : null;

    /// <summary>A meter sees isolation less coupling at each arm, whichever definition the datasheet has.</summary>
    private Trace? DirectivityOf(Port arm)
    {
        var channel = new Channel(Quantity.Directivity, arm);
        if (
            _record.Run.Definition == DirectivityDefinition.Reversed
            || At(new(Quantity.Isolation, arm)) is not { } isolation
            || At(new(Quantity.Coupling, arm)) is not { } coupling
        )
        {
            return At(channel);
        }

        double? low = isolation.Low?[0] - coupling.High?[0];
        return new Trace(channel, [isolation.Values[0] - coupling.Values[0]], low is null ? null : [low.Value]);
    }

    private RunErrorRanges? RangesBy(Func<Trace, double[]?> pick)
    {
        var arms = new[] { Port.P3, Port.P4 }
            .Select(DirectivityOf)
            .OfType<Trace>()
            .Select(trace => pick(trace)?[0])
            .ToList();
        return arms is [.., { } reflected] && !double.IsNaN(reflected)
            ? _record.Run.ErrorRanges! with
            {
                AtHz = Spot.Hz,
                DirectivityDb = reflected,
                ForwardDirectivityDb = arms[0] is { } forward and not double.NaN ? forward : reflected,
            }
            : null;
    }
}
