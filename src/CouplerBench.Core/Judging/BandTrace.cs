using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>
/// A trace over exactly one band. An edge between two points has a value of its own, interpolated in dB.
/// </summary>
internal sealed record BandTrace(double[] FrequencyHz, double[] Values, double[]? Low, double[]? High)
{
    /// <summary>A file may have points where a limit does not hold.</summary>
    public static BandTrace Of(Trace trace, double[] axisHz, Limit limit)
    {
        var whole = Of(trace, axisHz, limit.Band);
        double[]? Kept(double[]? values) =>
            values?.Where((_, i) => !limit.Gaps.Surround(whole.FrequencyHz[i])).ToArray();

        return limit.Gaps.All.Count == 0
            ? whole
            : new BandTrace(Kept(whole.FrequencyHz)!, Kept(whole.Values)!, Kept(whole.Low), Kept(whole.High));
    }

    public static BandTrace Of(Trace trace, double[] axisHz, Band band)
    {
        var (start, end) = band.PointsAround(axisHz);
        if (end - start == axisHz.Length && band.Covers(Band.Of(axisHz)))
        {
            return new BandTrace(axisHz, trace.Values, trace.Low, trace.High);
        }

        double[] hz = axisHz[start..end];
        bool vswr = trace.Channel.Quantity == Quantity.Vswr;
        double Between(double outside, double inside, double share) =>
            vswr
                ? Decibel.Vswr(
                    Decibel.Magnitude(
                        Line(Decibel.Loss(Decibel.Rho(outside)), Decibel.Loss(Decibel.Rho(inside)), share)
                    )
                )
                : Line(outside, inside, share);

        var cut = new BandTrace(hz, trace.Values[start..end], trace.Low?[start..end], trace.High?[start..end]);
        void MoveToEdge(int outside, int inside, double edgeHz)
        {
            if (band.Contains(hz[outside]))
            {
                return;
            }

            double share = (edgeHz - hz[outside]) / (hz[inside] - hz[outside]);
            foreach (double[] values in new[] { cut.Values, cut.Low, cut.High }.OfType<double[]>())
            {
                values[outside] = Between(values[outside], values[inside], share);
            }

            hz[outside] = edgeHz;
        }

        MoveToEdge(0, 1, band.FromHz);
        MoveToEdge(hz.Length - 1, hz.Length - 2, band.ToHz);
        return cut;
    }

    // In this form an unbounded end stays unbounded.
    private static double Line(double from, double to, double share) => (from * (1 - share)) + (to * share);
}
