using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.MeterErrors;

/// <summary>A true value, and the least and the most that a meter may show for it.</summary>
public readonly record struct Indication(double Actual, double Min, double Max)
{
    /// <summary>The error of <see cref="Min"/>; NaN when the true value is zero.</summary>
    public double MinErrorPercent => Percent(Min);

    /// <summary>The error of <see cref="Max"/>; NaN when the true value is zero.</summary>
    public double MaxErrorPercent => Percent(Max);

    private double Percent(double shown) => Actual == 0 ? double.NaN : 100 * ((shown / Actual) - 1);
}

/// <summary>
/// What a power meter built on a coupler of finite directivity may show, by steps 1a to 3c of Bird's note.
/// Nothing is rounded on the way, and a value without a bound is infinite.
/// </summary>
public sealed record ErrorRanges
{
    /// <summary>Works out the ranges for one load.</summary>
    /// <param name="directivityDb">Directivity of the reflected arm, which sets the error of reflected power.</param>
    /// <param name="loadRho">The load's true reflection coefficient, 0 to 1.</param>
    /// <param name="powerW">The true forward power.</param>
    /// <param name="impedanceOhm">The line's impedance. Only the voltages depend on it.</param>
    /// <param name="forwardDirectivityDb">Directivity of the forward arm, if it differs.</param>
    /// <exception cref="ArgumentOutOfRangeException">An argument is not a number, or is outside its range.</exception>
    public ErrorRanges(
        double directivityDb,
        double loadRho,
        double powerW = 100,
        double impedanceOhm = 50,
        double? forwardDirectivityDb = null
    )
    {
        DirectivityDb = Require(directivityDb, !double.IsNaN(directivityDb), nameof(directivityDb));
        ForwardDirectivityDb = Require(
            forwardDirectivityDb ?? directivityDb,
            forwardDirectivityDb is not double.NaN,
            nameof(forwardDirectivityDb)
        );
        LoadRho = Require(loadRho, loadRho is >= 0 and <= 1, nameof(loadRho));
        PowerW = Require(powerW, powerW > 0 && double.IsFinite(powerW), nameof(powerW));
        ImpedanceOhm = Require(impedanceOhm, impedanceOhm > 0 && double.IsFinite(impedanceOhm), nameof(impedanceOhm));
    }

    /// <summary>Directivity of the reflected arm.</summary>
    public double DirectivityDb { get; }

    /// <summary>Directivity of the forward arm.</summary>
    public double ForwardDirectivityDb { get; }

    /// <summary>Forward power.</summary>
    public Indication ForwardW => Powers(ForwardV, PowerW);

    /// <summary>Reflected power.</summary>
    public Indication ReflectedW => Powers(ReflectedV, TrueReflectedW);

    /// <summary>The reflection coefficient. Its maximum may pass 1.</summary>
    public Indication Rho => new(LoadRho, ReflectedV.Min / ForwardV.Max, ReflectedV.Max / ForwardV.Min);

    /// <summary>The standing wave ratio.</summary>
    public Indication Vswr => new(Decibel.Vswr(Rho.Actual), Decibel.Vswr(Rho.Min), Decibel.Vswr(Rho.Max));

    /// <summary>Return loss, negative as power meters print it.</summary>
    public Indication ReturnLossDb =>
        new(0 - Decibel.Loss(Rho.Actual), 0 - Decibel.Loss(Rho.Min), 0 - Decibel.Loss(Rho.Max));

    internal double LoadRho { get; }

    internal double PowerW { get; }

    internal double ImpedanceOhm { get; }

    /// <summary>Forward power that leaks into the reflected reading.</summary>
    internal double ReflectedLeakW => PowerW / PowerRatio(DirectivityDb);

    /// <summary>Reflected power that leaks into the forward reading.</summary>
    internal double ForwardLeakW => TrueReflectedW / PowerRatio(ForwardDirectivityDb);

    internal Indication ForwardV => Voltages(PowerW, ForwardLeakW);

    internal Indication ReflectedV => Voltages(TrueReflectedW, ReflectedLeakW);

    private double TrueReflectedW => PowerW * LoadRho * LoadRho;

    internal static double PowerRatio(double db) => Math.Pow(10, db / 10);

    internal double Volts(double watts) => Math.Sqrt(watts * ImpedanceOhm);

    private static double Require(double value, bool valid, string name)
    {
        if (!valid)
        {
            throw new ArgumentOutOfRangeException(name, value, null);
        }

        return value;
    }

    // The phase between signal and leakage is unknown, so they may add or cancel.
    private Indication Voltages(double signalW, double leakW) =>
        new(Volts(signalW), Math.Max(0, Volts(signalW) - Volts(leakW)), Volts(signalW) + Volts(leakW));

    private Indication Powers(Indication volts, double actualW) =>
        new(actualW, volts.Min * volts.Min / ImpedanceOhm, volts.Max * volts.Max / ImpedanceOhm);
}
