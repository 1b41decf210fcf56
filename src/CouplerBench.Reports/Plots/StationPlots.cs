using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Reports.Plots;

/// <summary>The few plots that a station's screen has room for.</summary>
public static class StationPlots
{
    private const int MostPlots = 2;

    /// <summary>The quantities that missed a limit come first.</summary>
    public static List<Figure> OfResult(RunRecord record)
    {
        var run = record.Run;
        var missed = run
            .Checks.Where(check => check.Verdict != CheckVerdict.Pass && check.Limit.Question is null)
            .Select(Quantity? (check) => check.Limit.JudgedTrace.Quantity)
            .ToList();
        List<Limit> limits = [.. run.Checks.Select(check => check.Limit)];
        var plots = TracePlot.ByQuantity(record.FrequencyHz, run.Completed ? record.Traces : [], limits, run.PortNames);
        return [.. plots.OrderBy(plot => !missed.Contains(plot.Quantity)).Take(MostPlots)];
    }

    /// <summary>The latest sweep's quantities, uncorrected and unjudged.</summary>
    public static List<Figure> OfLatestSweep(Measurement measured, Specification specification)
    {
        var (axis, names) = (measured.FrequencyHz, specification.PortNames);
        var traces = LatestTraces(measured, specification);
        if (
            traces is [{ Channel: { Quantity: Quantity.Isolation, Port: { } port } } isolation]
            && !specification.Limits.Any(limit => limit.Channel == isolation.Channel)
        )
        {
            List<Limit> least = [.. LeastIsolation(specification, isolation.Channel)];
            return [TracePlot.Of([new Curve(names.Say(port), axis, isolation)], least, names, "Least that can pass")];
        }

        return [.. TracePlot.ByQuantity(axis, traces, specification.Limits, names).Take(1)];
    }

    private static IReadOnlyList<Trace> LatestTraces(Measurement measured, Specification specification)
    {
        var plain = measured
            .Sweeps.TakeLast(1)
            .Select(sweep => sweep with { SlidingPort = null, OneOfSixPairs = false });
        var unjudged = specification with { Limits = [], Rule = DecisionRule.Simple };
        try
        {
            return new DerivedTraces(measured with { Sweeps = [.. plain] }, unjudged, Bench.None).Traces;
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>Until coupling is measured too, isolation is shown against the sum of the two lower limits.</summary>
    private static IEnumerable<Limit> LeastIsolation(Specification specification, Channel isolation) =>
        from directivity in specification.Limits
        where
            directivity is { Side: Side.Min, Channel.Quantity: Quantity.Directivity }
            && directivity.Channel.Port == isolation.Port
        from coupling in specification.Limits
        where
            coupling is { Side: Side.Min, Channel.Quantity: Quantity.Coupling }
            && coupling.FromHz <= directivity.FromHz
            && coupling.ToHz >= directivity.ToHz
        select directivity with
        {
            Channel = isolation,
            Value = directivity.Value + coupling.Value,
        };
}
