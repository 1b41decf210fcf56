using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Calibrations;

/// <summary>What is known of one calibration standard: its model, or its measured values.</summary>
public sealed class Standard
{
    private readonly Func<double[], double, Network> _at;

    private Standard(Func<double[], double, Network> at) => _at = at;

    /// <summary>An open: a capacitance behind an offset line.</summary>
    /// <param name="offset">The line.</param>
    /// <param name="capacitance">
    /// The coefficients of a polynomial in hertz, in farads, from the constant one up.
    /// </param>
    public static Standard Open(OffsetLine offset, params double[] capacitance) => Reflection(offset, (hz, ohm) =>
        {
            var admittance = new Complex(0, 2 * Math.PI * hz * Polynomial(capacitance, hz) * ohm);
            return (1 - admittance) / (1 + admittance);
        });

    /// <summary>A short: an inductance behind an offset line.</summary>
    /// <param name="offset">The line.</param>
    /// <param name="inductance">
    /// The coefficients of a polynomial in hertz, in henries, from the constant one up.
    /// </param>
    public static Standard Shorted(OffsetLine offset, params double[] inductance) =>
        Reflection(offset, (hz, ohm) => Mismatch(new Complex(0, 2 * Math.PI * hz * Polynomial(inductance, hz)), ohm));

    /// <summary>A load: a resistance behind an offset line. Without a resistance, it is matched.</summary>
    public static Standard Load(OffsetLine offset, double? resistanceOhm = null) =>
        Load(offset, resistanceOhm, [], []);

    /// <summary>A thru that is just this line.</summary>
    public static Standard Thru(OffsetLine line) =>
        new(
            (axis, ohm) =>
            {
                var points = Array.ConvertAll(axis, hz => line.At(hz, ohm));
                var (s11, s21) = (
                    Array.ConvertAll(points, point => point.Reflection),
                    Array.ConvertAll(points, point => point.Transmission)
                );
                return Network.Of(axis, ohm, [(new(1, 1), s11), (new(2, 1), s21), (new(1, 2), s21), (new(2, 2), s11)]);
            }
        );

    /// <summary>
    /// A standard that is given by its one-port or two-port data. A reflection that the data lacks is zero.
    /// </summary>
    /// <param name="data">The standard's values.</param>
    /// <param name="name">What messages call it.</param>
    public static Standard Measured(Network data, string name) =>
        new((axis, ohm) => KnownNetwork.On(data, name, axis, ohm));

    /// <summary>The standard's S-parameters at these frequencies.</summary>
    /// <exception cref="InputException">Its data does not cover them, or has another reference impedance.</exception>
    public Network At(double[] frequencyHz, double referenceOhm) => _at(frequencyHz, referenceOhm);

    /// <summary>A load whose resistance has an inductance in series, and a capacitance across both.</summary>
    internal static Standard Load(
        OffsetLine offset,
        double? resistanceOhm,
        double[] inductance,
        double[] capacitance
    ) =>
        Reflection(
            offset,
            (hz, ohm) =>
            {
                double omega = 2 * Math.PI * hz;
                var series = new Complex(resistanceOhm ?? ohm, omega * Polynomial(inductance, hz));
                return Mismatch(series / (1 + (series * new Complex(0, omega * Polynomial(capacitance, hz)))), ohm);
            }
        );

    /// <summary>A standard that the kit lacks on some port, where an ideal one would be a guess.</summary>
    internal static Standard Lacking(string problem) => new((_, _) => throw new InputException(problem));

    private static Standard Reflection(OffsetLine offset, Func<double, double, Complex> termination) =>
        new(
            (axis, ohm) =>
            {
                Complex Seen(double hz)
                {
                    var ((s11, s21), end) = (offset.At(hz, ohm), termination(hz, ohm));
                    return s11 + (s21 * s21 * end / (1 - (s11 * end)));
                }

                return Network.Of(axis, ohm, [(new(1, 1), Array.ConvertAll(axis, Seen))]);
            }
        );

    private static Complex Mismatch(Complex impedance, double ohm) => (impedance - ohm) / (impedance + ohm);

    private static double Polynomial(double[] coefficients, double x) =>
        MathNet.Numerics.Polynomial.Evaluate(x, [.. coefficients, 0]);
}
