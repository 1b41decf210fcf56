using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Sequencer;

/// <param name="Raw">What the analyzer gave, if the program changed it.</param>
internal sealed record TakenSweep(Sweep Sweep, SweepEvidence Evidence, IReadOnlyList<RawSweep> Raw);

/// <summary>
/// Turns a step into the analyzer's parameters, and those into the coupler's own paths, corrected and without fixtures.
/// </summary>
internal sealed class SweepTaker(Sequence sequence, Bench bench, StoredCalibration? calibration)
{
    private readonly double[] _axisHz = sequence.Sweep.CreateAxis();
    private readonly double _ohm = sequence.Specification.ImpedanceOhm ?? 50;
    private readonly Dictionary<Hookup, ErrorTerms> _fixtures = [];

    private ErrorTerms? Terms => field ??= calibration?.TermsFor(sequence.Sweep);

    public Measurement MeasurementOf(IEnumerable<TakenSweep> taken) =>
        new(_axisHz, [.. taken.Select(each => each.Sweep)], _ohm);

    public Network TakeOneWay(MeasureStep step, Analyzer analyzer, CancellationToken abort)
    {
        var (data, result) = Read(step, Parameters(step, [], whole: true), analyzer, abort);
        EvidenceOf(result, []).ThrowIfRefuted();
        return data;
    }

    /// <param name="forward">
    /// The first half of a one-path sweep. Without it, the part is taken to be alike both ways.
    /// </param>
    public TakenSweep Take(MeasureStep step, Analyzer analyzer, Network? forward, CancellationToken abort)
    {
        var (hookup, fixtures) = (step.Hookup, bench.FixturesOf(step.Hookup));

        // A full calibration sweeps both directions anyway, so the reverse paths cost no sweep time.
        var bothWays = step.PathsWithWitnesses.Union(step.Paths.Select(path => path.Reversed)).ToList();
        bool whole = calibration is not null || fixtures.Count > 0;
        bool free =
            whole
            || (
                sequence.Specification.Calibration == CalibrationNeed.Required && bothWays.Count <= analyzer.MostTraces
            );

        // A fixed order lets like hook-ups reuse the analyzer's traces.
        var paths = (free ? bothWays : step.PathsWithWitnesses)
            .OrderBy(path => (hookup.AnalyzerPort(path.From), hookup.AnalyzerPort(path.To)))
            .ToList();
        var parameters = Parameters(step, paths, whole);
        var (raw, result) = Read(step, parameters, analyzer, abort);

        var data = Corrected(raw, forward, hookup, fixtures);

        var sweep = new Sweep(
            hookup,
            [
                .. paths.Select(path => new Reading(path, data.Parameters[hookup.Parameter(path)])
                {
                    Witness = !step.Paths.Contains(path),
                }),
            ]
        )
        {
            SlidingPort = step.SlidingPort,
            OneOfSixPairs = step.OneOfSixPairs,
        };

        // Taking a fixture out mixes all parameters, so none of them only watches.
        var evidence = EvidenceOf(result, whole ? [] : [.. sweep.Readings.Select(reading => reading.Witness)]);
        RawSweep[] kept =
            !whole ? []
            : forward is null ? [new($"{hookup}", raw)]
            : [new($"{hookup}", forward), new($"{hookup}, reversed", raw)];
        return new TakenSweep(
            result.Actual.WithNoise(sweep, bench).Behind(bench.FixturesPassedIn(hookup)),
            evidence,
            kept
        );
    }

    private Network Corrected(Network raw, Network? forward, Hookup hookup, Dictionary<int, Fixture> fixtures)
    {
        ErrorTerms WithFixtures(Func<ErrorTerms> make) =>
            _fixtures.GetValueOrDefault(hookup) ?? (_fixtures[hookup] = make());

        if (Terms is { IsOnePath: true })
        {
            var terms = fixtures.Count == 0 ? Terms : WithFixtures(() => Fixture.AddTo(Terms, fixtures));
            return hookup.AnalyzerNumbers.Length > 1 ? terms.Correct(forward ?? raw, raw) : terms.Correct(raw);
        }

        var data = Terms?.Correct(raw) ?? raw;
        return fixtures.Count == 0
            ? data
            : WithFixtures(() => Fixture.AsErrors(fixtures, hookup.AnalyzerNumbers, _axisHz, _ohm)).Correct(data);
    }

    private SweepEvidence EvidenceOf(SweepResult result, bool[] witnesses) =>
        new(result, witnesses, sequence, bench, calibration);

    /// <summary>
    /// A correction needs the whole matrix of the hook-up's ports, as far as the analyzer drives them.
    /// </summary>
    private List<SParameter> Parameters(MeasureStep step, List<SignalPath> paths, bool whole)
    {
        int[] ports = step.Hookup.AnalyzerNumbers;
        return !whole
            ? paths.ConvertAll(step.Hookup.Parameter)
            :
            [
                .. SParameter
                    .Among(ports)
                    .Select(each => each.Reversed)
                    .Where(each => Terms?.IsOnePath != true || each.Source == ports[0]),
            ];
    }

    private (Network Data, SweepResult Result) Read(
        MeasureStep step,
        List<SParameter> parameters,
        Analyzer analyzer,
        CancellationToken abort
    )
    {
        var result = analyzer.Sweep(step.Settings(sequence.Sweep), parameters, abort);
        return (Network.Of(_axisHz, _ohm, parameters.Zip(result.Traces)), result);
    }
}
