using System.Runtime.CompilerServices;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Couplers;

/// <summary>Derives a coupler's quantities from its S-parameters.</summary>
public static class Coupler
{
    /// <summary>
    /// The quantities over frequency that a three- or four-port network holds, from coupling to VSWR.
    /// </summary>
    /// <param name="network">The coupler's S-parameters.</param>
    /// <param name="ports">The network's ports that are P1, P2, P3 and, if there is one, P4.</param>
    /// <param name="definition">What directivity means.</param>
    /// <exception cref="InputException">The ports do not fit the network.</exception>
    public static IReadOnlyList<Trace> Traces(
        Network network,
        IReadOnlyList<int> ports,
        DirectivityDefinition definition = DirectivityDefinition.Reversed
    )
    {
        var matrix = CouplerMatrix.From(new PortMap(ports).Apply(network), BenchAccuracy.None);
        return
        [
            .. Channel
                .From(matrix.Paths, definition, named: [])
                .Where(channel => channel.Quantity != Quantity.CouplingFlatness)
                .Select(channel => Derive(matrix, channel, definition, uncertainty: null)),
        ];
    }

    internal static Trace Derive(
        CouplerMatrix matrix,
        Channel channel,
        DirectivityDefinition definition,
        UncertaintyModel? uncertainty
    )
    {
        var paths = channel.Paths(definition);
        if (channel.NeedsPhase)
        {
            RequirePhases(channel, Array.ConvertAll(paths, path => matrix[path]!.Reading));
        }

        double[] ratio = new PathFormula(matrix, paths, channel.Quantity).Amplitude;
        if (channel.Quantity == Quantity.PhaseDifference)
        {
            return PhaseDifference(
                channel,
                matrix[paths[0]]!.Reading,
                matrix[paths[1]]!.Reading,
                ratio,
                uncertainty?.HalfWidth(paths, channel.Quantity)
            );
        }
        double[] values = GC.AllocateUninitializedArray<double>(ratio.Length);
        for (int i = 0; i < values.Length; i++)
        {
            values[i] = Express(channel.Quantity, ratio[i]);
        }

        if (uncertainty?.HalfWidth(paths, channel.Quantity) is not { } halfWidth)
        {
            return new Trace(channel, values);
        }

        // The interval is symmetric in amplitude, and only its ends are converted.
        var low = new double[ratio.Length];
        var high = new double[ratio.Length];
        for (int i = 0; i < ratio.Length; i++)
        {
            double weak = Math.Max(0, ratio[i] - halfWidth[i]);
            double strong = ratio[i] + halfWidth[i];
            double atWeak = Express(channel.Quantity, weak);
            double atStrong = Express(channel.Quantity, strong);
            bool spansEquality = channel.IsSpread && weak <= 1 && strong >= 1;
            low[i] = spansEquality ? 0 : Math.Min(atWeak, atStrong);
            high[i] = Math.Max(atWeak, atStrong);
        }

        return new Trace(channel, values, low, high);
    }

    private static void RequirePhases(Channel channel, Reading[] readings)
    {
        if (readings.Any(reading => !reading.HasPhase) || readings.All(reading => reading.IsReal))
        {
            throw new InputException(
                $"{channel} needs the phase of {PlainText.List(readings.Select(reading => $"{reading.Path}"))}, and "
                    + $"the data has only magnitudes."
            );
        }
    }

    /// <summary>
    /// An error vector of a given size turns the ratio by at most the angle whose sine is its relative size.
    /// </summary>
    private static Trace PhaseDifference(
        Channel channel,
        Reading coupled,
        Reading through,
        double[] ratio,
        double[]? halfWidth
    )
    {
        double[] degrees =
        [
            .. ratio.Select(
                (size, i) =>
                    double.IsNaN(size)
                        ? size
                        : Math.Abs(double.RadiansToDegrees((coupled.Values[i] / through.Values[i]).Phase))
            ),
        ];
        double Reach(int i) =>
            halfWidth[i] >= ratio[i] ? 180 : double.RadiansToDegrees(Math.Asin(halfWidth[i] / ratio[i]));
        return halfWidth is null
            ? new Trace(channel, degrees)
            : new Trace(
                channel,
                degrees,
                [.. degrees.Select((value, i) => Math.Max(0, value - Reach(i)))],
                [.. degrees.Select((value, i) => Math.Min(180, value + Reach(i)))]
            );
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Express(Quantity quantity, double magnitude) =>
        quantity switch
        {
            Quantity.Vswr => Decibel.Vswr(magnitude),
            Quantity.Tracking or Quantity.AmplitudeBalance => Math.Abs(Decibel.Loss(magnitude)),
            _ => Decibel.Loss(magnitude),
        };
}
