using System.Runtime.CompilerServices;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Judging;

/// <summary>Holds readings to limits, by a decision rule.</summary>
public static class Judge
{
    // A value on the limit passes, even after a round trip through logarithms.
    private const double Rounding = 1e-9;

    public static CheckVerdict Point(Limit limit, double value, double? low, double? high, DecisionRule rule)
    {
        bool Inside(double? end) => end is { } known && Clearance(limit, known) >= 0;
        var (near, far) = limit.Side == Side.Min ? (low, high) : (high, low);
        return rule switch
        {
            DecisionRule.Simple => Inside(value) ? CheckVerdict.Pass : CheckVerdict.Fail,
            _ when Inside(near) => CheckVerdict.Pass,
            DecisionRule.Conditional when Inside(value) => CheckVerdict.ConditionalPass,
            DecisionRule.Conditional when Inside(far) => CheckVerdict.ConditionalFail,
            _ => CheckVerdict.Fail,
        };
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static double Clearance(Limit limit, double value) =>
        (limit.Side == Side.Min ? value - limit.Value : limit.Value - value) is var clearance
        && Math.Abs(clearance) < Rounding
            ? 0
            : clearance;

    /// <summary>For flatness, the trace is that of coupling.</summary>
    internal static Check Check(Limit limit, Trace whole, double[] axisHz, DecisionRule rule) =>
        Check(limit, BandTrace.Of(whole, axisHz, limit), rule);

    internal static Check Check(Limit limit, BandTrace trace, DecisionRule rule)
    {
        if (limit.Channel.Quantity == Quantity.CouplingFlatness)
        {
            return Flatness(limit, trace, rule);
        }

        if (limit.Of is { } statistic)
        {
            double? Reduced(double[]? values) =>
                values is null ? null : Reduce(statistic, trace.FrequencyHz, values, limit.Gaps);
            var (value, low, high) = (Reduced(trace.Values)!.Value, Reduced(trace.Low), Reduced(trace.High));
            return new Check(
                limit,
                value,
                (limit.FromHz + limit.ToHz) / 2,
                low,
                high,
                Point(limit, value, low, high, rule)
            );
        }

        // The gravest point decides; among equals, the one whose interval (or, by the simple rule, whose value) is
        // nearest to failing.
        double[] nearEnd =
            rule == DecisionRule.Simple ? trace.Values
            : limit.Side == Side.Min ? trace.Low!
            : trace.High!;
        var (at, verdict, clearance) = (0, CheckVerdict.Pass, double.PositiveInfinity);
        for (int i = 0; i < nearEnd.Length; i++)
        {
            double here = Clearance(limit, nearEnd[i]);
            var verdictHere =
                here >= 0 ? CheckVerdict.Pass : Point(limit, trace.Values[i], trace.Low?[i], trace.High?[i], rule);
            if (verdictHere > verdict || (verdictHere == verdict && here < clearance))
            {
                (at, verdict, clearance) = (i, verdictHere, here);
            }
        }

        return new Check(limit, trace.Values[at], trace.FrequencyHz[at], trace.Low?[at], trace.High?[at], verdict);
    }

    /// <summary>
    /// The errors at a band's points may all go one way, so each end of the interval is reduced like the values.
    /// </summary>
    private static double Reduce(BandStatistic statistic, double[] hz, double[] values, Gaps gaps)
    {
        var steps = Enumerable.Range(1, hz.Length - 1).Where(i => !gaps.Surround((hz[i] + hz[i - 1]) / 2)).ToList();
        double width = steps.Sum(i => hz[i] - hz[i - 1]);
        return width == 0 && statistic != BandStatistic.Midrange ? values.Average()
            : statistic == BandStatistic.Midrange ? (values.Min() + values.Max()) / 2
            : steps.Sum(i => (hz[i] - hz[i - 1]) * (values[i] + values[i - 1]) / 2) / width;
    }

    private static Check Flatness(Limit limit, BandTrace coupling, DecisionRule rule)
    {
        double[] values = coupling.Values;
        var (least, most, mean) = (values.Min(), values.Max(), values.Average());
        double flatness = (most - least) / 2;
        int furthest = Array.IndexOf(values, most - mean > mean - least ? most : least);
        double? low = coupling.Low is null ? null : Math.Max(0, coupling.Low.Max() - coupling.High!.Min()) / 2;
        double? high = coupling.Low is null ? null : (coupling.High!.Max() - coupling.Low.Min()) / 2;
        return new Check(
            limit,
            flatness,
            coupling.FrequencyHz[furthest],
            low,
            high,
            Point(limit, flatness, low, high, rule)
        );
    }
}
