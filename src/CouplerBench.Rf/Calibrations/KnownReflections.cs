using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Calibrations;

/// <summary>A kit's three reflections on one axis, and the port errors that readings of them imply.</summary>
internal sealed class KnownReflections(CalibrationKit kit, double[] axisHz, double ohm)
{
    // No port reflects more than all. With the load mistaken for another standard, this is 3.
    private const double ImpossibleMatch = 1;

    // Even a simple analyzer's bare port is far better than this.
    private const double UnlikelyMatch = 0.6;

    private readonly Complex[][] _known =
    [
        .. new[] { kit.Shorted, kit.Open, kit.Load }.Select(standard => ReflectionOf(standard.At(axisHz, ohm))),
    ];

    /// <summary>Two readings of one standard differ by no more than its connector repeats.</summary>
    public static bool AreAlike(Complex[] a, Complex[] b) =>
        Quantile.Of(a.Length, i => (a[i] - b[i]).Magnitude / Math.Max(1e-30, (a[i] + b[i]).Magnitude)) < 0.02;

    /// <summary>Standards that are not the kit's show as a port that is matched worse than any is.</summary>
    public static IEnumerable<string> Warnings(ErrorTerms terms) =>
        from port in terms.Ports
        let lossDb = Quantile.Loss(port.Value.SourceMatch)
        where Decibel.Magnitude(lossDb) > UnlikelyMatch
        select $"Port {port.Key} comes out with a source match of only {Formats.Fixed(lossDb, 1)} dB. Check that the "
            + $"kit's file describes the standards that were measured.";

    /// <summary>Each reading m of a reflection Γ gives one linear equation: m = ED + Γ·m·ES + Γ·(ER − ED·ES).</summary>
    public PortErrors Solve(int port, params Complex[][] raw)
    {
        string[] names = ["short", "open", "load"];
        foreach (
            var (a, b) in new[] { (0, 1), (0, 2), (1, 2) }.Where(pair => AreAlike(raw[pair.Item1], raw[pair.Item2]))
        )
        {
            throw new InputException(
                $"On port {port}, the {names[a]} and the {names[b]} read the same, "
                    + "so one of them was the wrong standard."
            );
        }

        var errors = new PortErrors(new Complex[axisHz.Length], new Complex[axisHz.Length], new Complex[axisHz.Length]);
        for (int i = 0; i < axisHz.Length; i++)
        {
            var (m, gamma) = (raw[2][i], _known[2][i]);
            var (a1, b1, c1) = ((_known[0][i] * raw[0][i]) - (gamma * m), _known[0][i] - gamma, raw[0][i] - m);
            var (a2, b2, c2) = ((_known[1][i] * raw[1][i]) - (gamma * m), _known[1][i] - gamma, raw[1][i] - m);
            var determinant = (a1 * b2) - (a2 * b1);
            var (match, rest) = (((c1 * b2) - (c2 * b1)) / determinant, ((a1 * c2) - (a2 * c1)) / determinant);
            var directivity = m - (gamma * m * match) - (gamma * rest);
            (errors.Directivity[i], errors.SourceMatch[i], errors.ReflectionTracking[i]) = (
                directivity,
                match,
                rest + (directivity * match)
            );
            if (!Complex.IsFinite(1 / errors.ReflectionTracking[i]) || errors.ReflectionTracking[i] == 0)
            {
                throw new InputException(
                    $"On port {port}, two standards cannot be told apart at {Formats.Hertz(axisHz[i])}. "
                        + "Check the kit, or leave that frequency out."
                );
            }
        }

        if (!(Quantile.Of(axisHz.Length, i => errors.SourceMatch[i].Magnitude) < ImpossibleMatch))
        {
            throw new InputException(
                $"On port {port}, the readings cannot be those of the kit's short, open and load. "
                    + "Two standards were mixed up."
            );
        }

        return errors;
    }

    private static Complex[] ReflectionOf(Network data)
    {
        if (data.Ports != 1)
        {
            throw new InputException("The data of a short, an open or a load must have one port.");
        }

        return data.Parameters[new(1, 1)];
    }
}
