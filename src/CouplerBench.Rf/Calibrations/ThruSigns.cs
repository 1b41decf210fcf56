using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Rf.Calibrations;

/// <summary>An unknown thru's transmission is found but for its sign. This chooses it at each point.</summary>
internal static class ThruSigns
{
    public const int FewestPoints = 4;

    // In radians of the squared transmission, which has no sign to choose.
    private const double MostOffLine = 0.35;
    private const double MostOffZero = 0.5;

    // A line is followed back to 0 Hz over at most so many times the span that it was fitted to.
    private const double MostReach = 10;

    /// <param name="kit">The thru as the kit describes it, which is 1 if it does not.</param>
    /// <exception cref="InputException">Neither the kit nor the phase itself tells.</exception>
    public static int[] Of(double[] axisHz, Complex[] found, Complex[] kit)
    {
        Complex[] off = [.. found.Zip(kit, (seen, stated) => seen / stated / (seen / stated).Magnitude)];
        bool isStated = kit.AsSpan().ContainsAnyExcept(Complex.One);
        if (
            axisHz.Length < FewestPoints
            || (isStated && Array.TrueForAll(off, each => Math.Abs(each.Real) > Math.Sqrt(0.5)))
        )
        {
            return Nearest(off);
        }

        double[] phases = SquaredPhases(axisHz, off, mayLead: isStated);
        var (atZero, slope) = MathNet.Numerics.Fit.Line(axisHz, phases);
        double turns = 2 * Math.PI * Math.Round(atZero / (2 * Math.PI));
        bool isLine =
            axisHz[0] <= MostReach * (axisHz[^1] - axisHz[0])
            && Math.Abs(atZero - turns) < MostOffZero
            && Quantile.Of(axisHz.Length, i => Math.Abs(phases[i] - atZero - (slope * axisHz[i])), 0.9) < MostOffLine;
        if (isLine)
        {
            // At 0 Hz a line passes a wave as it is.
            return [.. off.Select((each, i) => Sign(each / Complex.FromPolarCoordinates(1, (phases[i] - turns) / 2)))];
        }

        if (!isStated && Math.Abs(slope * axisHz[0]) > Math.PI)
        {
            throw new InputException(
                "The thru is too long for its phase to be told from the opposite one. "
                    + "Give its rough delay in the kit, like `thru: { delay: 350 ps }`."
            );
        }

        return Nearest(off);
    }

    private static int Sign(Complex value) => value.Real < 0 ? -1 : 1;

    /// <summary>Unwrapped along the slope so far, so that the steps may grow, as on a logarithmic sweep.</summary>
    /// <param name="mayLead">The kit's delay may be too long. A thru by itself only lags.</param>
    private static double[] SquaredPhases(double[] axisHz, Complex[] off, bool mayLead)
    {
        const double MostLead = 0.3;
        var phases = new double[off.Length];
        phases[0] = (off[0] * off[0]).Phase;
        for (int i = 1; i < off.Length; i++)
        {
            double expected =
                i > 1
                    ? phases[0] + ((phases[i - 1] - phases[0]) * (axisHz[i] - axisHz[0]) / (axisHz[i - 1] - axisHz[0]))
                : mayLead ? phases[0]
                : phases[0] + MostLead - Math.PI;
            phases[i] = expected + Math.IEEERemainder((off[i] * off[i]).Phase - expected, 2 * Math.PI);
        }

        return phases;
    }

    /// <summary>
    /// The sign that brings the phase nearest to the kit's. Where the difference turns smoothly it is followed from
    /// the first point instead, so the kit's delay need be right only there.
    /// </summary>
    private static int[] Nearest(Complex[] off)
    {
        bool smooth =
            off.Length > 8 && off.Zip(off.Skip(1)).All(step => Math.Abs((step.Second / step.First).Real) > 0.9);
        var (signs, expected) = (new int[off.Length], Complex.One);
        for (int i = 0; i < off.Length; i++)
        {
            signs[i] = Sign(off[i] / expected);
            expected = smooth ? signs[i] * off[i] : Complex.One;
        }

        return signs;
    }
}
