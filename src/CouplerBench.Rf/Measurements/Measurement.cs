using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Measurements;

/// <summary>The raw data of one unit: a frequency axis and the sweeps taken on it.</summary>
/// <param name="FrequencyHz">Ascending frequencies.</param>
/// <param name="Sweeps">In the order they were taken.</param>
/// <param name="ImpedanceOhm">The reference impedance; NaN if the ports do not share a real one.</param>
public sealed record Measurement(double[] FrequencyHz, IReadOnlyList<Sweep> Sweeps, double ImpedanceOhm)
{
    internal Measurement Within(Band band)
    {
        var (start, end) = band.Points(FrequencyHz);
        if (end - start == FrequencyHz.Length)
        {
            return this;
        }

        Sweep Crop(Sweep sweep) =>
            sweep with
            {
                Readings = [.. sweep.Readings.Select(reading => reading with { Values = reading.Values[start..end] })],
            };
        return this with { FrequencyHz = FrequencyHz[start..end], Sweeps = [.. Sweeps.Select(Crop)] };
    }
}

/// <summary>The traces read in one hook-up at one time.</summary>
public sealed record Sweep(Hookup Hookup, IReadOnlyList<Reading> Readings)
{
    /// <summary>The port whose sliding load this sweep is one position of.</summary>
    public Port? SlidingPort { get; init; }

    /// <summary>This is one of six two-port sweeps that together give the four-port matrix.</summary>
    public bool OneOfSixPairs { get; init; }

    /// <summary>The hook-up looked wrong, and the operator insisted that it was right.</summary>
    public bool Insisted { get; init; }

    /// <summary>No correction combines it with other sweeps.</summary>
    internal bool StandsAlone => SlidingPort is null && !OneOfSixPairs;

    internal Reading? Find(SignalPath path) => Readings.FirstOrDefault(reading => reading.Path == path);
}

/// <summary>One raw complex trace.</summary>
public sealed record Reading(SignalPath Path, Complex[] Values)
{
    /// <summary>Read only to watch the hook-up; the sequence did not ask for it.</summary>
    public bool Witness { get; init; }

    /// <summary>False for data that came as magnitudes alone.</summary>
    public bool HasPhase { get; init; } = true;
}
