using System.Numerics;
using CouplerBench.Rf.Units;

namespace CouplerBench.Simulator.Physics;

/// <summary>Receiver noise, which grows with IF bandwidth and falls with source power.</summary>
internal sealed class Noise(int seed)
{
    /// <summary>Below a 0 dBm source, at 1 kHz.</summary>
    public const double FloorDb = 110;

    /// <summary>Standard deviation at 1 kHz.</summary>
    public const double TraceNoiseDb = 0.002;

    private readonly Random _random = new(seed);

    /// <summary>Two independent standard normal values.</summary>
    public static Complex Gaussian(Random random) =>
        Complex.FromPolarCoordinates(
            Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())),
            2 * Math.PI * random.NextDouble()
        );

    public Complex[] Add(Complex[] clean, double bandwidthHz, double powerDbm)
    {
        double scale = Math.Sqrt(bandwidthHz / 1e3);
        double floor = scale * Decibel.Magnitude(FloorDb + powerDbm) / Math.Sqrt(2);
        double relative = scale * Decibel.RelativeError(TraceNoiseDb);
        return Array.ConvertAll(clean, value =>
            (value * (1 + (relative * Gaussian(_random)))) + (floor * Gaussian(_random))
        );
    }
}
