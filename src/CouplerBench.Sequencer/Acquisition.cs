using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Sequencer;

/// <summary>One unit's sweeps, with the state that the analyzer was in for each.</summary>
internal sealed class Acquisition(Sequence sequence, Bench bench, StoredCalibration? calibration)
{
    private readonly SweepTaker _taker = new(sequence, bench, calibration);
    private readonly List<TakenSweep> _taken = [];
    private readonly Specification _specification = sequence.Specification;
    private List<TakenSweep>? _asFound;
    private Network? _forward;

    /// <summary>Since the last adjustment.</summary>
    public int Count => _taken.Count;

    public Measurement Measurement => _taker.MeasurementOf(_taken);

    private Calibration? Calibration => Calibration.Worst(_taken.Select(taken => taken.Evidence.Calibration));

    /// <summary>The first half of a one-path sweep.</summary>
    public void TakeForward(MeasureStep step, Analyzer analyzer, CancellationToken abort) =>
        _forward = _taker.TakeOneWay(step, analyzer, abort);

    /// <summary>Sweeps, and says if the hook-up looks wrong.</summary>
    /// <exception cref="InstrumentException">The analyzer is in a state in which no unit can be judged.</exception>
    public Doubt? Take(MeasureStep step, Analyzer analyzer, CancellationToken abort)
    {
        var forward = _forward;
        _forward = null;
        _taken.Add(_taker.Take(step, analyzer, forward, abort));
        var (sweep, evidence, _) = _taken[^1];
        evidence.ThrowIfRefuted();

        var doubts = new HookupDoubts(Measurement, _specification, bench, Calibration);
        var doubt = doubts.Of(Count - 1) ?? (forward is null ? null : OnePath.NotSwapped(sweep, Count - 1));
        var undecided = doubts.Undecided(Count - 1).ToList();
        if (doubt is not null || undecided.Count == 0)
        {
            return doubt;
        }

        // Noise differs between two sweeps, and ripple does not. By one path, only the reverse can be swept again.
        var again = _taker.Take(step, analyzer, forward, abort).Sweep;
        var paths = undecided.Select(path =>
            forward is not null && step.Hookup.AnalyzerPort(path.From) < step.Hookup.AnalyzerPort(path.To)
                ? path.Reversed
                : path
        );
        return HookupDoubts.OfSecondSweep(sweep, again, paths, Count - 1, _specification.PortNames);
    }

    public void SetAsideAsFound()
    {
        _asFound = [.. _asFound ?? [], .. _taken];
        _taken.Clear();
    }

    /// <summary>A sweep that is shown and not kept.</summary>
    public TrimReading Live(AdjustStep step, Analyzer analyzer, CancellationToken abort)
    {
        var live = _taker.Take(step.Sweep, analyzer, forward: null, abort);
        live.Evidence.ThrowIfRefuted();

        // A correction that combines several sweeps would put its old values in place of the live ones.
        var earlier = _asFound!.Select(taken =>
            taken with
            {
                Sweep = taken.Sweep with
                {
                    SlidingPort = null,
                    OneOfSixPairs = false,
                    Readings = [.. taken.Sweep.Readings.Where(reading => !step.Sweep.Paths.Contains(reading.Path))],
                },
            }
        );
        // A trim changes the unit's own reflections, which must not be taken for a change of the loads.
        var shown = live.Sweep.Readings.Where(reading => !reading.Witness || !_specification.CorrectsLoads);
        live = live with { Sweep = live.Sweep with { Readings = [.. shown] } };
        return TrimReading.Of(step, _taker.MeasurementOf([.. earlier, live]), _specification, bench);
    }

    public void KeepOnly(int count) => _taken.RemoveRange(count, Count - count);

    public void MarkLastInsisted() =>
        _taken[^1] = _taken[^1] with { Sweep = _taken[^1].Sweep with { Insisted = true } };

    public Observations Observe()
    {
        List<TakenSweep> all = [.. _asFound ?? [], .. _taken];
        List<string> fixtures =
        [
            .. all.SelectMany(taken => bench.FixturesOf(taken.Sweep.Hookup).Values)
                .Select(fixture => fixture.Name)
                .Distinct(),
        ];
        var detail = new RunDetail
        {
            Calibration = Calibration,
            Settings = _taken.ConvertAll(taken => taken.Evidence.Settings),
            SettingsAsFound = _asFound?.ConvertAll(taken => taken.Evidence.Settings),
            Fixtures = fixtures.Count > 0 ? fixtures : null,
        };
        return new Observations(detail)
        {
            Measurement = Count > 0 ? Measurement : null,
            AsFound = _asFound is null ? null : _taker.MeasurementOf(_asFound),
            RawSweeps = [.. all.SelectMany(taken => taken.Raw)],
            Findings = [.. _taken.SelectMany(taken => taken.Evidence.Notes)],
            Claims = [.. _taken.SelectMany(taken => taken.Evidence.Claims)],
        };
    }
}
