using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Hookups;

/// <summary>
/// Recognises wrong hook-ups, most of which would otherwise read as an excellent coupler.
/// The same questions are asked of a live sweep, a file and a stored run.
/// </summary>
public sealed class HookupDoubts
{
    // An even sample shows a cabling fault as well as all the points do.
    private const int MostPoints = 101;

    private readonly IReadOnlyList<Sweep> _sweeps;
    private readonly SignalDoubts _signal;
    private readonly ReflectionDoubts _reflections;
    private readonly PathDoubts _paths;
    private readonly LoadDoubts _loads;
    private readonly bool _correctsLoads;

    public HookupDoubts(Measurement measurement, Specification specification, Bench bench, Calibration? calibration)
    {
        var sample = measurement.Within(specification.Band).Sampled(MostPoints);
        _sweeps = [.. sample.Sweeps.Select(sweep => WithWitnessesMarked(sweep, specification))];
        var accuracy = bench.Accuracy with { FullyCorrected = CorrectionRule.MayBeFull(calibration) };
        var tolerance = new BenchTolerance(accuracy, sample.FrequencyHz)
        {
            LeastPassed = new FixtureLosses(_sweeps, sample.FrequencyHz).Least,
        };
        var part = new ExpectedPart(specification);
        var names = specification.PortNames;
        _signal = new SignalDoubts(_sweeps, tolerance, names);
        _reflections = new ReflectionDoubts(sample with { Sweeps = _sweeps }, tolerance, part, _signal, names);
        _paths = new PathDoubts(_sweeps, part, names);
        _loads = new LoadDoubts(sample, accuracy, names);
        _correctsLoads = specification.CorrectsLoads;
    }

    /// <summary>Judges one sweep, by itself and against the earlier ones. The likeliest cause comes first.</summary>
    public Doubt? Of(int sweep) =>
        _reflections.OpenPort(sweep)
        ?? _signal.OnlyNoise(sweep)
        ?? _reflections.MissingLoad(sweep)
        ?? _paths.NotMoved(sweep)
        ?? _paths.MainLine(sweep)
        ?? _paths.Crossed(sweep)
        ?? _signal.Gain(sweep)
        ?? (_reflections.ChangedContact(sweep) is { } changed ? _loads.Explain(changed, sweep) : null)
        ?? _reflections.UnevenMainLine(sweep)
        ?? _signal.NotReciprocal(sweep)
        ?? (_correctsLoads ? _loads.Disputed(sweep) : null);

    /// <summary>The names of the files, where each sweep came from one of its own.</summary>
    public IReadOnlyList<string> Files { get; init; } = [];

    public IEnumerable<Doubt> All =>
        _sweeps.Select((_, sweep) => Of(sweep) is { } doubt ? InFile(doubt, sweep) : null).OfType<Doubt>();

    /// <inheritdoc cref="ReflectionDoubts.SlightContactChanges"/>
    public IEnumerable<(Doubt Doubt, double Db)> SlightContactChanges =>
        _sweeps.SelectMany(
            (_, sweep) =>
                _reflections.SlightContactChanges(sweep).Select(change => (InFile(change.Doubt, sweep), change.Db))
        );

    /// <summary>Traces that may be noise or deep ripple, and that no second reading tells apart.</summary>
    public IEnumerable<SignalPath> Undecided(int sweep) => _signal.Undecided(sweep);

    /// <summary>Settles undecided paths by a second sweep of the same hook-up.</summary>
    public static Doubt? OfSecondSweep(
        Sweep first,
        Sweep again,
        IEnumerable<SignalPath> paths,
        int index,
        PortNames names
    ) =>
        paths
            .Where(path => TraceNoise.AreOnlyNoise(first.Find(path)!.Values, again.Find(path)!.Values))
            .Select(path => SignalDoubts.NoiseDoubt(first.Find(path)!, index, names))
            .FirstOrDefault();

    public IEnumerable<SignalPath> AllUndecided => _sweeps.SelectMany((_, sweep) => Undecided(sweep));

    /// <summary>Without its reflection, an open cable looks like superb isolation.</summary>
    public bool SeesEveryPort =>
        _sweeps.All(sweep =>
            sweep.Hookup.AnalyzerPorts.All(port => sweep.Find(SignalPath.Reflection(port)) is not null)
        );

    /// <summary>A file may hold more paths than the steps measure, and is not judged by those.</summary>
    private static Sweep WithWitnessesMarked(Sweep sweep, Specification specification)
    {
        bool Asked(SignalPath path) => specification.Paths?.Contains(path) ?? true;

        var readings = sweep.Readings.Where(reading =>
            reading.Path.IsReflection || Asked(reading.Path) || Asked(reading.Path.Reversed)
        );
        return sweep with { Readings = [.. readings.OrderBy(reading => reading.Witness || !Asked(reading.Path))] };
    }

    private Doubt InFile(Doubt doubt, int sweep)
    {
        if (Files.Count < 2 || Files.Count != _sweeps.Count)
        {
            return doubt;
        }

        int other = doubt.Earlier ?? doubt.FirstSweep;
        string earlier = other == sweep ? "" : $" Sweep {other + 1} is {PlainText.Printable(Files[other])}.";
        return doubt with { Message = $"{PlainText.Printable(Files[sweep])}: {doubt.Message}{earlier}" };
    }
}
