using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>
/// How far two sound readings may differ on a bench, as amplitudes at its worst frequency. A figure that the bench
/// file lacks is taken from a mediocre bench. That only makes a doubt less likely, and never gives an interval.
/// </summary>
internal sealed class BenchTolerance(BenchAccuracy bench, double[] frequencyHz)
{
    /// <summary>See <see cref="FixtureLosses.Least"/>.</summary>
    public double LeastPassed { get; init; } = 1;

    public double Directivity =>
        Worst(Residual.Directivity, Decibel.Magnitude, usualDb: 34, rawDb: 16) / (LeastPassed * LeastPassed);

    public double SourceMatch => Worst(Residual.SourceMatch, Decibel.Magnitude, usualDb: 30, rawDb: 16);

    public double LoadMatch => Worst(Residual.LoadMatch, Decibel.Magnitude, usualDb: 30, rawDb: 16);

    public double Tracking =>
        Math.Max(
            Worst(Residual.TransmissionTracking, Decibel.RelativeError, usualDb: 0.1, rawDb: 0.3),
            Worst(Residual.ReflectionTracking, Decibel.RelativeError, usualDb: 0.1, rawDb: 0.3)
        );

    /// <summary>A standard deviation.</summary>
    public double Repeatability => Worst(Residual.Repeatability, Decibel.RelativeError, usualDb: 0.02, rawDb: 0.02);

    /// <summary>The floor at each point of a sweep; null if the bench does not state it there.</summary>
    public double[]? NoiseFloor(Sweep sweep) =>
        bench.Residuals.GetValueOrDefault(Residual.NoiseFloor)?.Linear(frequencyHz, Decibel.Magnitude) is { } floor
            ? sweep.NoiseScale.Apply(floor, frequencyHz)
            : null;

    /// <summary>The most that whatever is on a port reflects.</summary>
    /// <param name="usualDb">The return loss of a load that the bench does not describe.</param>
    public double Termination(Hookup hookup, Port port, double usualDb) =>
        hookup.AnalyzerPort(port) is not null
            ? Math.Max(SourceMatch, LoadMatch)
            : bench.Bound(hookup.End(port), corrected: false)?.Linear(frequencyHz, Decibel.Magnitude)?.Max()
                ?? Decibel.Magnitude(usualDb);

    private double Worst(Residual residual, Func<double, double> toLinear, double usualDb, double rawDb)
    {
        var stated = bench
            .Residuals.GetValueOrDefault(residual)
            ?.Bands.Where(each => each.Band.HoldsPointOf(frequencyHz));
        double worst = stated?.Max(each => (double?)toLinear(each.Db)) ?? toLinear(usualDb);
        return bench.FullyCorrected ? worst : Math.Max(worst, toLinear(rawDb));
    }
}
