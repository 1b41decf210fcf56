using System.Numerics;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Measurements;

/// <summary>The reading that counts for one path, after any correction.</summary>
/// <param name="CorrectedPorts">Ports whose load's reflection has been taken out.</param>
internal sealed record MatrixEntry(Reading Reading, Hookup Hookup, Port[] CorrectedPorts)
{
    /// <summary>Every hook-up that the values come from. A reflection may be the worst of several.</summary>
    public IReadOnlyList<Hookup> Hookups { get; init; } = [Hookup];

    /// <summary>The loads that the sweeps measured and that were taken out, by their ports.</summary>
    public IReadOnlyDictionary<Port, FoundLoad> TakenOut { get; init; } = new Dictionary<Port, FoundLoad>();

    /// <summary>What the contacts of its sweep may have reflected and lost, as far as the correction tells.</summary>
    public IReadOnlyDictionary<Port, double> Contacts { get; init; } = new Dictionary<Port, double>();

    /// <inheritdoc cref="Sweep.NoiseScale"/>
    public NoiseScale NoiseScale { get; init; } = NoiseScale.One;

    /// <summary>NaN where a value is so small that it cannot have been measured.</summary>
    public double[] Magnitude => field ??= Magnitudes(Reading.Values);

    public bool HasNoLoadLeftOn(Port port) =>
        TakenOut.ContainsKey(port) || Hookups.All(hookup => hookup.AnalyzerPort(port) is not null);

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
    // An even sample shows a poor load as well as all the points do.
    private const int MostPointsLookedAt = 101;

    private readonly Dictionary<SignalPath, MatrixEntry> _entries = [];
    private readonly Dictionary<SignalPath, Complex[]?> _roundTrips = [];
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

    /// <summary>The loads that the sweeps show.</summary>
    public IReadOnlyList<FoundLoad> Loads { get; private set; } = [];

    /// <summary>Those of them that were taken out.</summary>
    public IReadOnlyList<FoundLoad> TakenOut { get; private set; } = [];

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

    /// <param name="correctsLoads">Otherwise the loads are only looked at.</param>
    public static CouplerMatrix From(Measurement measurement, BenchAccuracy bench, bool correctsLoads = false)
    {
        var matrix = new CouplerMatrix(measurement.FrequencyHz);
        matrix.AddPlain(measurement.Plain, bench, correctsLoads);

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
    /// The bench with those loads as the sweeps show them, where no contact could be the cause instead.
    /// </summary>
    public BenchAccuracy WithLoadsAsSeen(BenchAccuracy bench)
    {
        var worse = Loads
            .Where(load => load.Worse is { MayBeContact: false } || (load.Worse is not null && TakenOut.Contains(load)))
            .ToList();
        var loads = bench.Loads.ToDictionary();
        foreach (var load in worse.OrderBy(load => load.Worse!.Most))
        {
            loads[load.Name] = loads[load.Name] with { ReturnLoss = BandedFigure.Flat(Decibel.Loss(load.Worse!.Most)) };
        }

        return worse.Count == 0 ? bench : bench with { Loads = loads };
    }

    /// <summary>What gets from one port to another and back. Null unless a phase of that path was read.</summary>
    public Complex[]? RoundTrip(Port from, Port to)
    {
        if (_roundTrips.TryGetValue(new(from, to), out var known))
        {
            return known;
        }

        var (there, back) = (this[new(from, to)] ?? this[new(to, from)], this[new(to, from)] ?? this[new(from, to)]);
        return _roundTrips[new(from, to)] = there?.Reading.HasComplexValues == true && back!.Reading.HasComplexValues
            ? Points.Each(FrequencyHz.Length, i => there.Reading.Values[i] * back.Reading.Values[i])
            : null;
    }

    private static IEnumerable<MatrixEntry> Entries(Sweep sweep) =>
        sweep.Readings.Select(reading => new MatrixEntry(reading, sweep.Hookup, []) { NoiseScale = sweep.NoiseScale });

    private void AddPlain(Measurement plain, BenchAccuracy bench, bool correctsLoads)
    {
        var survey = LoadSurvey.Of(correctsLoads ? plain : plain.Sampled(MostPointsLookedAt), bench);
        Loads = survey?.Loads ?? [];
        var removal = correctsLoads ? survey?.Removal() : null;
        TakenOut = removal?.Loads ?? [];
        Add(removal?.Entries([.. plain.Sweeps.Select(sweep => sweep.Hookup)]) ?? plain.Sweeps.SelectMany(Entries));
    }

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
            Contacts = a
                .Contacts.Concat(b.Contacts)
                .OrderByDescending(contact => contact.Value)
                .DistinctBy(contact => contact.Key)
                .ToDictionary(),
            TakenOut = a
                .TakenOut.UnionBy(b.TakenOut, idle => idle.Key)
                .Where(idle => a.HasNoLoadLeftOn(idle.Key) && b.HasNoLoadLeftOn(idle.Key))
                .ToDictionary(),
            NoiseScale = NoiseScale.Worst([a.NoiseScale, b.NoiseScale]),
        };
    }
}
