using System.Numerics;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Hookups;

/// <summary>Tells noise from a weak signal.</summary>
internal static class TraceNoise
{
    /// <summary>
    /// Noise differs between two readings, and ripple does not. Without a signal, the sum of two readings holds as
    /// much power as their difference, and the logarithm of that ratio scatters by √(2/n). The bound is five times
    /// that.
    /// </summary>
    public static bool AreOnlyNoise(Complex[] a, Complex[] b)
    {
        var (sum, difference) = (0.0, 0.0);
        for (int i = 0; i < a.Length; i++)
        {
            sum += Decibel.Power(a[i] + b[i]);
            difference += Decibel.Power(a[i] - b[i]);
        }

        // At a ratio of 3 the signal is as strong as the noise.
        return sum < difference * Math.Max(3, Math.Exp(5 * Math.Sqrt(2.0 / a.Length)));
    }

    /// <summary>A weak trace whose points have little to do with their neighbours. Deep ripple looks so too.</summary>
    public static bool IsRough(Reading reading)
    {
        const double WeakDb = 45;
        const double RoughDb = 2.5;
        var values = reading.Values;
        double Step(int i) => Math.Abs(Decibel.Loss(Decibel.Abs(values[i + 1]) / Decibel.Abs(values[i])));

        return values.Length > 4
            && Quantile.Loss(values) > WeakDb
            && Quantile.Of(values.Length - 1, Step, quantile: 0.75) > RoughDb
            && (!reading.HasPhase || !IsSmooth(values));
    }

    /// <summary>Each point follows from the one before by much the same turn, as behind a length of line.</summary>
    public static bool IsSmooth(Complex[] values)
    {
        var (lagged, power) = (Complex.Zero, 0.0);
        for (int i = 1; i < values.Length; i++)
        {
            lagged += values[i] * Complex.Conjugate(values[i - 1]);
            power += Decibel.Abs(values[i]) * Decibel.Abs(values[i - 1]);
        }

        return lagged.Magnitude >= 0.85 * power;
    }
}
