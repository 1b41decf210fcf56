using System.Numerics;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Measurements;

/// <summary>The reading that counts for one path, after any correction.</summary>
/// <param name="CorrectedPorts">Ports whose load's reflection has been taken out.</param>
internal sealed record MatrixEntry(Reading Reading, Hookup Hookup, Port[] CorrectedPorts)
{
    /// <summary>Every hook-up that the values come from. A reflection may be the worst of several.</summary>
    public IReadOnlyList<Hookup> Hookups { get; init; } = [Hookup];

    /// <inheritdoc cref="Sweep.NoiseScale"/>
    public NoiseScale NoiseScale { get; init; } = NoiseScale.One;

    /// <summary>NaN where a value is so small that it cannot have been measured.</summary>
    public double[] Magnitude => field ??= Magnitudes(Reading.Values);

    private static double[] Magnitudes(Complex[] values)
    {
        double[] magnitudes = GC.AllocateUninitializedArray<double>(values.Length);
        for (int i = 0; i < magnitudes.Length; i++)
        {
            double magnitude = Decibel.Abs(values[i]);
            magnitudes[i] = magnitude > Decibel.UnmeasuredMagnitude ? magnitude : double.NaN;
        }

        return magnitudes;
    }
}

/// <summary>The measured part of a coupler's S-matrix, one entry per path.</summary>
internal sealed class CouplerMatrix
{
    private readonly Dictionary<SignalPath, MatrixEntry> _entries = [];
    private readonly List<SignalPath> _replaced = [];
    private readonly List<AppliedCorrection> _corrections = [];

    private CouplerMatrix(double[] frequencyHz) => FrequencyHz = frequencyHz;

    public double[] FrequencyHz { get; }

    public IReadOnlySet<SignalPath> Paths => _entries.Keys.ToHashSet();

    /// <summary>The paths whose first reading gave way to a later or a corrected one.</summary>
    public IEnumerable<SignalPath> Replaced => _replaced.Distinct();

    /// <summary>Why a correction cannot be trusted, if it cannot.</summary>
    public string? Disagreement { get; private set; }

    /// <summary>The corrections that were applied.</summary>
    public IReadOnlyList<AppliedCorrection> Corrections => _corrections;

    public MatrixEntry? this[SignalPath path] => _entries.GetValueOrDefault(path);

    public static CouplerMatrix Of(double[] frequencyHz, IEnumerable<MatrixEntry> entries)
    {
        var matrix = new CouplerMatrix(frequencyHz);
        matrix.Add(entries);
        return matrix;
    }

    /// <summary>The sweeps as they were read, with no correction.</summary>
    public static CouplerMatrix Uncorrected(Measurement measurement) =>
        Of(measurement.FrequencyHz, measurement.Sweeps.SelectMany(Entries));

    public static CouplerMatrix From(Measurement measurement, BenchAccuracy bench)
    {
        var matrix = new CouplerMatrix(measurement.FrequencyHz);
        foreach (var sweep in measurement.Sweeps.Where(sweep => sweep.StandsAlone))
        {
            matrix.Add(Entries(sweep));
        }

        foreach (
            var slide in measurement
                .Sweeps.Where(sweep => sweep.SlidingPort is not null)
                .GroupBy(sweep => (sweep.Hookup, sweep.SlidingPort))
        )
        {
            matrix.Add(SlidingLoad.Correct([.. slide], measurement.FrequencyHz));
            matrix._corrections.Add(new AppliedCorrection(slide.Key.SlidingPort, slide.Count()));
        }

        if (measurement.Sweeps.Where(sweep => sweep.OneOfSixPairs).ToList() is { Count: > 0 } pairs)
        {
            var result = SixPairs.Correct(pairs, measurement.FrequencyHz, bench);
            matrix.Add(
                result.Entries.Select(entry =>
                    entry with
                    {
                        NoiseScale = NoiseScale.Worst(pairs.Select(pair => pair.NoiseScale)),
                    }
                )
            );
            matrix.Disagreement = result.Disagreement;
            matrix._corrections.Add(new AppliedCorrection(SlidingPort: null, Sweeps: 6));
        }

        return matrix;
    }

    /// <summary>
    /// The first path's magnitude divided by the others', or else the magnitude of their summed powers.
    /// </summary>
    public double[] Amplitude(SignalPath[] paths, bool summed)
    {
        double[] ratio = _entries[paths[0]].Magnitude;
        foreach (var path in paths.Skip(1))
        {
            double[] other = _entries[path].Magnitude;
            ratio = [.. ratio];
            for (int i = 0; i < ratio.Length; i++)
            {
                ratio[i] = summed ? double.Hypot(ratio[i], other[i]) : ratio[i] / other[i];
            }
        }

        return ratio;
    }

    private static IEnumerable<MatrixEntry> Entries(Sweep sweep) =>
        sweep.Readings.Select(reading => new MatrixEntry(reading, sweep.Hookup, []) { NoiseScale = sweep.NoiseScale });

    private void Add(IEnumerable<MatrixEntry> entries)
    {
        foreach (var entry in entries)
        {
            var path = entry.Reading.Path;
            if (this[path] is not { } earlier || (earlier.Reading.Witness && !entry.Reading.Witness))
            {
                _entries[path] = entry;
            }
            else if (entry.Reading.Witness == earlier.Reading.Witness)
            {
                _entries[path] = path.IsReflection ? Worse(earlier, entry) : Replace(entry);
            }
        }
    }

    private MatrixEntry Replace(MatrixEntry later)
    {
        if (!later.Reading.Witness)
        {
            _replaced.Add(later.Reading.Path);
        }

        return later;
    }

    // A port that is on the analyzer in two hook-ups is read twice, and must meet its limit in both.
    private static MatrixEntry Worse(MatrixEntry a, MatrixEntry b)
    {
        var worse = new Complex[a.Reading.Values.Length];
        for (int i = 0; i < worse.Length; i++)
        {
            worse[i] =
                Decibel.Power(a.Reading.Values[i]) > Decibel.Power(b.Reading.Values[i])
                    ? a.Reading.Values[i]
                    : b.Reading.Values[i];
        }

        return new MatrixEntry(
            a.Reading with
            {
                Values = worse,
            },
            a.Hookup,
            [.. a.CorrectedPorts.Intersect(b.CorrectedPorts)]
        )
        {
            Hookups = [.. a.Hookups.Union(b.Hookups)],
            NoiseScale = NoiseScale.Worst([a.NoiseScale, b.NoiseScale]),
        };
    }
}
