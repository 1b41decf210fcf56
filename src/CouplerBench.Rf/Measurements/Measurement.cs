using System.Numerics;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Measurements;

/// <summary>The raw data of one unit: a frequency axis and the sweeps taken on it.</summary>
/// <param name="FrequencyHz">Ascending frequencies.</param>
/// <param name="Sweeps">In the order they were taken.</param>
/// <param name="ImpedanceOhm">The reference impedance; NaN if the ports do not share a real one.</param>
public sealed record Measurement(double[] FrequencyHz, IReadOnlyList<Sweep> Sweeps, double ImpedanceOhm)
{
    /// <summary>Without the sweeps of a sliding load or of six pairs, which have corrections of their own.</summary>
    internal Measurement Plain => this with { Sweeps = [.. Sweeps.Where(sweep => sweep.StandsAlone)] };

    internal Measurement Within(Band band) => Between(band.Points(FrequencyHz));

    /// <summary>The band, with the point beyond each edge that lies between two points.</summary>
    internal Measurement Around(Band band) => Between(band.PointsAround(FrequencyHz));

    /// <summary>An even sample of the points, with both ends.</summary>
    internal Measurement Sampled(int most)
    {
        int all = FrequencyHz.Length;
        T[] Sample<T>(T[] values)
        {
            var sample = new T[most];
            for (int i = 0; i < most; i++)
            {
                sample[i] = values[(int)((long)i * (all - 1) / (most - 1))];
            }

            return sample;
        }

        return all <= most ? this : With(Sample(FrequencyHz), Sample);
    }

    private Measurement Between((int Start, int End) points) =>
        points.End - points.Start == FrequencyHz.Length
            ? this
            : With(FrequencyHz[points.Start..points.End], values => values[points.Start..points.End]);

    private Measurement With(double[] frequencyHz, Func<Complex[], Complex[]> pick)
    {
        Sweep Picked(Sweep sweep) =>
            sweep with
            {
                Readings = [.. sweep.Readings.Select(reading => reading with { Values = pick(reading.Values) })],
            };

        return this with
        {
            FrequencyHz = frequencyHz,
            Sweeps = [.. Sweeps.Select(Picked)],
        };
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

    /// <summary>The noise's amplitude, relative to that at which the bench states its floor.</summary>
    internal NoiseScale NoiseScale { get; init; } = NoiseScale.One;

    /// <summary>The fixtures that were taken out of it, by the coupler's port.</summary>
    internal IReadOnlyDictionary<Port, Fixture>? Fixtures { get; init; }

    internal IEnumerable<Reading> Transmissions => Readings.Where(reading => !reading.Path.IsReflection);

    /// <summary>No correction combines it with other sweeps.</summary>
    internal bool StandsAlone => SlidingPort is null && !OneOfSixPairs;

    /// <param name="fixtures">By analyzer port.</param>
    internal Sweep Behind(IReadOnlyDictionary<int, Fixture> fixtures) =>
        fixtures.Count == 0
            ? this
            : this with
            {
                Fixtures = Hookup
                    .AnalyzerPorts.Where(port => fixtures.ContainsKey(Hookup.AnalyzerPort(port)!.Value))
                    .ToDictionary(port => port, port => fixtures[Hookup.AnalyzerPort(port)!.Value]),
            };

    internal Reading? Find(SignalPath path) => Readings.FirstOrDefault(reading => reading.Path == path);
}

/// <summary>One raw complex trace.</summary>
public sealed record Reading(SignalPath Path, Complex[] Values)
{
    /// <summary>Read only to watch the hook-up; the sequence did not ask for it.</summary>
    public bool Witness { get; init; }

    /// <summary>False for data that came as magnitudes alone.</summary>
    public bool HasPhase { get; init; } = true;

    /// <summary>A file may hold zeros where nothing was measured.</summary>
    internal bool HasComplexValues =>
        HasPhase
        && Array.TrueForAll(
            Values,
            value => Decibel.Power(value) > Decibel.UnmeasuredMagnitude * Decibel.UnmeasuredMagnitude
        );

    /// <summary>A table of magnitudes that was saved as Touchstone has angles of zero throughout.</summary>
    internal bool IsReal => Array.TrueForAll(Values, value => value is { Imaginary: 0, Real: >= 0 });
}
