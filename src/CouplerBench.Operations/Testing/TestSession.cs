using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Checks;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Benches;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Sequencer;
using CouplerBench.Sequencer.Calibrating;
using CouplerBench.Storage;

namespace CouplerBench.Operations.Testing;

/// <param name="OwnSimulator">The program started the analyzer as a simulator, so nothing real may be switched.</param>
public sealed record TestOptions(InstrumentOptions Instruments, bool OwnSimulator = false, bool AllowOverdue = false);

/// <summary>
/// Tests unit after unit with one sequence. The real or simulated bench is put together here, for the terminal and
/// the pages alike.
/// </summary>
public sealed class TestSession : IDisposable
{
    private readonly TestSetup _setup;
    private readonly SimulatorOperator _simulator;
    private readonly Database _database;
    private readonly TimeProvider _clock;
    private readonly CalibrationShelf _calibrations;

    /// <exception cref="InputException">The bench cannot run this sequence.</exception>
    public TestSession(Sequence sequence, Bench bench, TestOptions options, Database database, TimeProvider clock)
    {
        sequence = BandwidthChoice.For(sequence, bench);
        BenchFit.Check(sequence, bench, sendsAreLogged: options.OwnSimulator);
        sequence = bench.Calibration?.Method == CalibrationMethod.OnePath ? OnePath.Unfold(sequence) : sequence;
        IInstruments instruments = options.OwnSimulator
            ? new SimulatedInstruments(new BenchInstruments(sequence, bench, options.Instruments, others: []))
            : new BenchInstruments(sequence, bench, options.Instruments, bench.InstrumentsOf(sequence));
        _setup = new TestSetup(sequence, bench, instruments, options.AllowOverdue);
        _simulator = new SimulatorOperator(_setup, options.OwnSimulator);
        (_database, _clock, Simulated) = (database, clock, options.OwnSimulator);
        _calibrations = new CalibrationShelf(database.History, bench, sequence);
    }

    public Sequence Sequence => _setup.Sequence;

    /// <summary>A simulator that another process serves is known only once it has said who it is.</summary>
    public bool Simulated
    {
        get => field = _setup.Instruments.Analyzer?.Identity.Simulated ?? field;
        init;
    }

    /// <summary>Where runs go: to the database, unless another store is given.</summary>
    public IRunStore Store
    {
        get => field ??= _database.Store;
        init;
    }

    public bool Connected => _setup.Instruments.Analyzer is not null;

    private Bench Bench => _setup.Bench;

    /// <summary>What the stored runs say of the bench now.</summary>
    public BenchStanding Standing() =>
        new(
            Bench.Calibration is null
                ? null
                : _calibrations.Standing(_setup.Instruments.Analyzer?.Identity.Text, Simulated, _clock.GetUtcNow()),
            Bench.CheckStandard is { } standard ? Checks.Standing(standard, _clock.GetUtcNow()) : null,
            Stops.OfStation()
        );

    /// <summary>Tests one unit, and returns once its run is on disk.</summary>
    /// <param name="study">It is a trial of a gauge study, and so no retest.</param>
    /// <exception cref="InputException">A label is wrong or missing. Nothing is stored.</exception>
    /// <exception cref="BarredException">The bench or the unit may not be tested. Nothing is stored.</exception>
    public RunRecord Test(RunLabels labels, IOperator person, CancellationToken abort, bool study = false)
    {
        Sequence.CheckSerial(labels.Serial);
        Sequence.CheckLabels(labels);
        var standing = ConnectedStanding(abort);
        if (standing.Bar is { } bar)
        {
            throw new BarredException(bar);
        }

        if (!study && Stops.OfUnit(Sequence.Part, labels.Serial) is { } retests)
        {
            throw new BarredException($"{retests} `couplerbench resume --reason TEXT` allows one more.")
            {
                OnlyThisUnit = true,
            };
        }

        var check = standing.Check?.Last is { } last ? new CoveringCheck(last.Id, last.Serial, last.Started) : null;
        return Run(labels, person, new Clearance { Calibration = standing.Calibration?.InDate, Check = check }, abort);
    }

    /// <summary>Measures the check standard with this session's sequence, and compares it with its reference.</summary>
    /// <param name="acceptance">Why this measurement is to become the reference; null for an ordinary check.</param>
    public RunRecord Check(string? by, string? acceptance, IOperator person, CancellationToken abort)
    {
        var standard = Bench.CheckStandard!;
        var calibration = CalibrationInDate(abort);
        var reference =
            Checks.Reference(standard) is { } found && ReferenceComparison.Fits(Sequence, found) ? found : null;
        if (reference is null && acceptance is null)
        {
            throw new BarredException(
                $"The check standard {PlainText.Printable(standard.Serial)} has no reference for this sweep and "
                    + $"these hook-ups. {BenchStanding.AcceptAdvice}"
            );
        }

        var clearance = new Clearance
        {
            Calibration = calibration,
            Comparison = new ReferenceComparison(reference, Accepting: acceptance is not null),
        };
        var record = Run(
            new RunLabels(standard.Serial, Operator: by, Parent: reference?.Run.Id),
            person,
            clearance,
            abort
        );
        if (acceptance is not null && CheckLog.Counts(record.Run))
        {
            _database.AddRemark(record.Run, RemarkKind.Reference, acceptance, by ?? Environment.UserName, _clock);
        }

        return record;
    }

    public RunRecord Calibrate(string? by, IOperator person, CancellationToken abort) =>
        Bench.Calibration is null
            ? throw new InputException(
                "The bench file has no `calibration`, so the analyzer corrects its own traces. Add one, "
                    + "like calibration: { kit: kit.yaml, method: solt, valid-for: 8 h }."
            )
            : _setup.Calibrate(
                by,
                ConnectedStanding(abort).Calibration!.Latest,
                new(_simulator.Following(person), Store, _clock, abort)
            );

    public Network MeasureLoad(string name, IOperator person, CancellationToken abort) =>
        LoadMeasurement.Take(_setup, CalibrationInDate(abort), name, _simulator.Following(person), abort);

    public void Dispose() => _setup.Instruments.Dispose();

    private CheckLog Checks => new(_database.History, Bench.Station, Simulated);

    private StopRule Stops => new(Bench.StopAfter, _database.History, Bench.Station, Simulated);

    private RunRecord Run(RunLabels labels, IOperator person, Clearance clearance, CancellationToken abort) =>
        _setup.Test(labels, clearance, new(_simulator.Following(person), Store, _clock, abort));

    private StoredCalibration? CalibrationInDate(CancellationToken abort) =>
        ConnectedStanding(abort).Calibration is { } standing
            ? standing.InDate ?? throw new BarredException(
                    $"{standing.Bar} Calibrate for {PlainText.Printable(Sequence.Source.Name)} "
                        + "with `couplerbench calibrate SEQUENCE`."
                )
            : null;

    /// <summary>Which records count depends on who the analyzer is.</summary>
    private BenchStanding ConnectedStanding(CancellationToken abort)
    {
        if (Bench is not { Calibration: null, CheckStandard: null, StopAfter: null })
        {
            try
            {
                _setup.Instruments.Connect(abort);
            }
            catch (InstrumentException)
            {
                // The run tries again, and stores why it failed.
                Dispose();
            }
        }

        return Standing();
    }
}
