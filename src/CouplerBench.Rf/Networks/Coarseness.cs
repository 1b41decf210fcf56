using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Networks;

/// <summary>Tells whether measured data has enough points to be interpolated.</summary>
internal static class Coarseness
{
    // About 50 dB of return loss, which is as well as a good bench knows anything.
    private const double MostError = 0.003;

    // Further than this, a wave could as well have turned the other way.
    private const double MostTurn = 2 * Math.PI / 3;

    /// <exception cref="InputException">A point of the axis lies between two that are too far apart.</exception>
    public static void Require(
        Network data,
        string name,
        double[] axisHz,
        Func<double[], Complex[], double[], Complex[]> resample
    )
    {
        double[] known = data.FrequencyHz;
        var steps = axisHz
            .Where(hz => !FrequencyAxis.Same(known[FrequencyAxis.Nearest(known, hz)], hz))
            .Select(hz => ~Array.BinarySearch(known, hz))
            .Where(above => above > 0 && above < known.Length)
            .Distinct();

        // A point is predicted from its two neighbours. Over half that distance, the error is a quarter.
        double Error(Complex[] values, int at) =>
            at == 0 || at == known.Length - 1
                ? 0
                : (
                    resample([known[at - 1], known[at + 1]], [values[at - 1], values[at + 1]], [known[at]])[0]
                    - values[at]
                ).Magnitude / 4;

        bool IsCoarse(Complex[] values, int above) =>
            Math.Max(Error(values, above - 1), Error(values, above)) > MostError
            || (values[above].Magnitude > 0.05 && Math.Abs((values[above] / values[above - 1]).Phase) > MostTurn);

        // A line's lag at its first point shows how far it turns in a wide step, even by whole circles.
        const double MostLag = 2.8;
        bool TurnsUnseen(int above) =>
            data.Parameters.TryGetValue(new(2, 1), out var passed)
            && passed[0].Magnitude > 0.05
            && -passed[0].Phase is < MostLag and var lag
            && known[0] > 0
            && lag * (known[above] - known[above - 1]) / known[0] > MostTurn + Math.PI;

        if (
            steps.FirstOrDefault(above =>
                TurnsUnseen(above) || data.Parameters.Values.Any(values => IsCoarse(values, above))
            )
            is > 0
                and var step
        )
        {
            throw new InputException(
                $"{name} changes too much between its points at {Formats.Hertz(known[step - 1])} and "
                    + $"{Formats.Hertz(known[step])} to be interpolated. Measure it with more points, or at the "
                    + $"sweep's own."
            );
        }
    }
}
