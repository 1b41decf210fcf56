using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Benches;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Sequencer;
using CouplerBench.Sequencer.Calibrating;
using CouplerBench.Storage;
using CouplerBench.Storage.Runs;

namespace CouplerBench.Operations.Testing;

/// <param name="OwnSimulator">The program started the analyzer as a simulator, so nothing real may be switched.</param>
public sealed record TestOptions(InstrumentOptions Instruments, bool OwnSimulator = false, bool AllowOverdue = false)
{
    /// <summary>What the simulator's other instruments answer, by question.</summary>
    public IReadOnlyDictionary<string, string> SimulatedReplies { get; init; } = new Dictionary<string, string>();
}

/// <summary>Runs one sequence again and again, on a real or a simulated bench that stays connected.</summary>
internal sealed class TestSession : IDisposable
{
    private readonly TestSetup _setup;
    private readonly SimulatorOperator _simulator;
    private readonly Workspace _workspace;
    private List<Finding>? _reuse;

    /// <exception cref="InputException">The bench cannot run this sequence.</exception>
    public TestSession(Sequence sequence, TestOptions options, Workspace workspace)
    {
        var bench = workspace.Bench;
        sequence = Preflight.Fit(sequence, bench, options.OwnSimulator);
        sequence = bench.Calibration?.Method == CalibrationMethod.OnePath ? OnePath.Unfold(sequence) : sequence;
        IInstruments instruments = options.OwnSimulator
            ? new SimulatedInstruments(
                new BenchInstruments(sequence, bench, options.Instruments, others: []),
                options.SimulatedReplies
            )
            : new BenchInstruments(sequence, bench, options.Instruments, bench.InstrumentsOf(sequence));
        _setup = new TestSetup(sequence, bench, instruments, options.AllowOverdue);
        _simulator = new SimulatorOperator(_setup, options.OwnSimulator);
        (_workspace, Simulated) = (workspace, options.OwnSimulator);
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
        get => field ??= new DatabaseStore(_workspace.Database);
        init;
    }

    /// <summary>A station lends its own, so that a change of sequence need not solve the calibrations again.</summary>
    public BenchRecordReader Records
    {
        get => field ??= new BenchRecordReader(_workspace);
        init;
    }

    public bool Connected => _setup.Instruments.Analyzer is not null;

    public AnalyzerSeen Analyzer => new(_setup.Instruments.AnalyzerUsed, Simulated);

    private Bench Bench => _setup.Bench;

    /// <summary>Tests one unit, and returns once its run is on disk.</summary>
    /// <exception cref="NotReadyException">The bench or the unit may not be tested. Nothing is stored.</exception>
    public RunRecord Test(RunLabels labels, IOperator person, CancellationToken abort)
    {
        _workspace.Releases.RequireOneRelease(Sequence.Name, Sequence.Revision, Sequence.Hash, labels.Purpose);
        Identify(abort);
        string? inProduction = labels.Purpose == Purpose.Production ? labels.Serial : null;
        var ready = Require(Records.Readiness(Sequence, Analyzer, inProduction));
        var unit = new UnitKey(Sequence.Part, labels.Serial, Simulated);
        var clearance = new Clearance
        {
            Readiness = ready,
            Notes = _reuse ??=
                _workspace.Releases.Reuse(Sequence.Name, Sequence.Revision, Sequence.Hash, Sequence.Source),
            Renew = () => Readiness.Of(Bench, Records.OfBench(Sequence, Analyzer), _workspace.Clock.GetUtcNow()),
            EarlierStages = _workspace.Units.ToCompareWith(Sequence, unit),
            BrokenOff = _workspace.Units.BrokenOff(Sequence, unit, labels.Purpose),
        };
        return _workspace.Runs.JustStored(_setup.Test(labels, clearance, Context(labels.Serial, person, abort)));
    }

    /// <summary>Measures the check standard with this session's sequence, and compares it with its reference.</summary>
    /// <param name="acceptance">Why this measurement is to become the reference; null for an ordinary check.</param>
    public RunRecord CheckBench(string? by, string? acceptance, IOperator person, CancellationToken abort)
    {
        string serial = Bench.CheckStandard!.Serial;
        var ready = new Readiness(null, CalibrationInDate(abort));
        var reference = _workspace.BenchChecks.Reference(Bench.Station, Simulated, serial);
        reference = reference is not null && ReferenceComparison.Fits(Sequence, reference) ? reference : null;
        if (reference is null && acceptance is null)
        {
            throw new NotReadyException(
                $"The check standard {PlainText.Printable(serial)} has no reference for this sweep and "
                    + $"these hook-ups. {Remedy.AcceptReference.Advice()}"
            );
        }

        var clearance = new Clearance
        {
            Readiness = ready,
            Renew = ToMeasure,
            Comparison = new ReferenceComparison(reference, Accepting: acceptance is not null),
        };
        var labels = new RunLabels(serial, Operator: by, Parent: reference?.Run.Id);
        var record = _setup.Test(labels, clearance, Context(serial, person, abort));
        if (acceptance is not null && record.Run.Verdict is Verdict.Pass or Verdict.Measured)
        {
            _workspace.Runs.AddRemark(record.Run, RemarkKind.Reference, acceptance, by ?? Environment.UserName);
        }

        return _workspace.Runs.JustStored(record);
    }

    /// <param name="others">Further sequences that the same standards must be swept for.</param>
    /// <param name="offered">Those that are taken along where the kit and the analyzer allow it.</param>
    public RunRecord Calibrate(
        IEnumerable<Sequence> others,
        IEnumerable<Sequence> offered,
        string? by,
        IOperator person,
        CancellationToken abort
    )
    {
        if (Bench.Calibration is null)
        {
            throw new InputException(
                "The bench file has no `calibration`, so the analyzer corrects its own traces. Add one, "
                    + "like calibration: { kit: kit.yaml, method: solt, valid-for: 8 h }."
            );
        }

        // Only a check through this very calibration can vouch for it, so it always holds the check standard's sweep.
        var ofCheck = CheckStandardSequence
            .All(Bench)
            .Where(each => CalibrationScope.ImpedanceOf(each) == CalibrationScope.ImpedanceOf(Sequence));
        Sequence Fitted(Sequence sequence) => Preflight.Fit(sequence, Bench, ownSimulator: true);
        List<Sequence> needed = [Sequence, .. others.Concat(ofCheck).Select(Fitted)];
        var scope = CalibrationScope.Of(needed);
        if (Bench.Calibration.Method == CalibrationMethod.OnePath && scope.Ports.Length > 2)
        {
            throw new InputException(
                "A one-path calibration is for two analyzer ports, and these sequences use more between them."
            );
        }

        Identify(abort);
        var analyzer = _setup.Instruments.Analyzer;
        var further = offered
            .Where(each => Bench.Calibration.CanShare(scope, each) && analyzer?.Reaches(each) == true)
            .Select(Fitted);
        scope = CalibrationScope.Of([.. needed, .. further]);
        var previous = Records.Previous(scope, Analyzer);
        return _workspace.Runs.JustStored(
            _setup.Calibrate(by, scope, previous, Context(StoredCalibration.Serial, person, abort))
        );
    }

    public Network MeasureLoad(string name, IOperator person, CancellationToken abort) =>
        LoadMeasurement.Take(_setup, CalibrationInDate(abort), name, _simulator.Following(person), abort);

    public void Dispose() => _setup.Instruments.Dispose();

    private static Readiness Require(Readiness readiness)
    {
        if (readiness.Hold is not null)
        {
            throw new NotReadyException(readiness.Hold);
        }

        return readiness;
    }

    private RunContext Context(string serial, IOperator person, CancellationToken abort) =>
        new(_simulator.Following(person), Store, _workspace.Clock, abort)
        {
            Faulted = error => _workspace.Log.RunFaulted(serial, error),
        };

    private Readiness ToMeasure() =>
        Readiness.ToMeasure(Bench, Records.Calibration(Sequence, Analyzer), _workspace.Clock.GetUtcNow());

    private StoredCalibration? CalibrationInDate(CancellationToken abort)
    {
        Identify(abort);
        var readiness = ToMeasure();
        if (readiness.Hold is { } hold)
        {
            // The sequence may be another than the station's own, so it is named.
            throw new NotReadyException(
                $"{hold.Reason} The sequence is {Phrase.File(Sequence.Source.Name)}. {hold.Remedy.Advice()}"
            );
        }

        return readiness.Calibration;
    }

    /// <summary>Which records count depends on who the analyzer is.</summary>
    private void Identify(CancellationToken abort)
    {
        if (Bench is { Calibration: null, CheckStandard: null, StopAfter: null } && Sequence.Stage is null)
        {
            return;
        }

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

    private sealed class DatabaseStore(Database database) : IRunStore
    {
        private readonly RunWriter _writer = database.Store;

        public DateTimeOffset? LastStarted => _writer.LastStarted;

        public void Begin(RunRecord record) => _writer.Begin(record);

        public void Finish(RunRecord record) => _writer.Finish(record);
    }
}
