using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;
using CouplerBench.Storage;
using CouplerBench.Web.Background;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Station;

/// <summary>Who starts something at the station.</summary>
/// <param name="Name">Their account's name; null where there are none, and the job names the operator.</param>
/// <param name="IsMachine">A handler, which needs no guard against a double key press.</param>
internal sealed record Starter(string? Name, bool IsMachine = false);

/// <summary>The one bench behind the page. It does one thing at a time, on a thread of its own.</summary>
internal sealed class TestStation : IDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan HoldCheck = TimeSpan.FromSeconds(3);

    private readonly Site _site;
    private readonly Database _database;
    private readonly ShiftRecords _records;
    private readonly ITimer _watch;
    private TestSession? _session;
    private Sequence? _sequence;
    private long _lastLook;
    private (Task Work, PageOperator Operator, CancellationTokenSource Abort)? _busy;

    public TestStation(Site site)
    {
        (_site, _database) = (site, site.Open());
        _records = new ShiftRecords(_database.History, site.Clock.GetUtcNow().ToMillisecond());
        Screen = new Screen(new StationView(site.Bench.Station, site.Testing!.OwnSimulator));
        Labels = new LabelQueue(site, status => Screen.Change(view => view with { Label = status }));
        _watch = site.Clock.CreateTimer(_ => Watch(), null, Tick, Tick);
    }

    public event Action? Stored;

    public Screen Screen { get; }

    public LabelQueue Labels { get; }

    /// <summary>Held while the screen is read and acted on, so that two tabs cannot both answer one prompt.</summary>
    public Lock Gate { get; } = new();

    public void Choose(Job job)
    {
        job.Sequence.CheckLabels(new RunLabels("-", job.Lot, job.Operator ?? job.Study?.Operators[0]));
        lock (Gate)
        {
            RequireIdle();
            var analyzer = SessionFor(job.Sequence).Connected ? Screen.View.Analyzer : NotConnected(Tone.Quiet);
            Screen.Change(view => WithRecords(view.Cleared() with { Job = job, Analyzer = analyzer }));
        }
    }

    /// <summary>The file is read for each unit, so that none passes by a limit that QA has since tightened.</summary>
    public void Test(string serial, Starter by, string? parent = null)
    {
        lock (Gate)
        {
            var job = IdleJob();
            var sequence = _site.Sequences!.Read(job.File, job.Row);
            string[] cautions = sequence.IsSameAs(job.Sequence)
                ? []
                : [$"{job.File} has changed, and this unit follows the new file."];
            job = job with
            {
                Sequence = sequence,
                Operator = job.Study is { } study ? StudyOperator(study, serial, by) : by.Name ?? job.Operator,
            };
            StartUnit(job, serial, parent, by, view => view with { Job = job, Cautions = cautions });
        }
    }

    /// <param name="by">A rerun is stored under whoever asks for it, never under the shift's operator.</param>
    public void Rerun(Sequence sequence, Run original, Starter by)
    {
        lock (Gate)
        {
            RequireIdle();
            var rerun = new Job(sequence.Source.Name, sequence, by.Name, original.Lot);
            StartUnit(rerun, original.Serial, original.Id, by, view =>
                view with
                {
                    Rerun = rerun,
                    Cautions = view.Job is { } job
                        ? [$"This is a rerun. The next scan goes back to {PlainText.Quote(job.Sequence.Name)}."]
                        : [],
                }
            );
        }
    }

    /// <param name="acceptance">Why this measurement is to become the reference; null for an ordinary check.</param>
    public void Check(Starter by, string? acceptance = null)
    {
        lock (Gate)
        {
            RequireIdle();
            string? name = by.Name ?? Screen.View.Job?.Operator;
            var session = SessionFor(CheckSequence());
            Start(
                _site.Bench.CheckStandard!.Serial,
                by,
                view => view,
                (person, abort) => session.Check(name, acceptance, person, abort)
            );
        }
    }

    public void Calibrate(Starter by, bool forCheck)
    {
        lock (Gate)
        {
            RequireIdle();
            string? name = by.Name ?? Screen.View.Job?.Operator;
            var session = SessionFor(forCheck ? CheckSequence() : IdleJob().Sequence);
            Start(
                StoredCalibration.Serial,
                by,
                view => view,
                (person, abort) => session.Calibrate(name, person, abort)
            );
        }
    }

    /// <summary>Answers the present prompt.</summary>
    public void Answer(string text)
    {
        lock (Gate)
        {
            Screen.Change(view =>
                view with
                {
                    Awaiting = Awaiting.Nothing,
                    Instruction = null,
                    Notice = null,
                    Moved = [],
                    Suspects = [],
                }
            );
            _busy!.Value.Operator.Give(text);
        }
    }

    public void Stop()
    {
        lock (Gate)
        {
            _busy?.Abort.Cancel();
        }
    }

    /// <summary>Shows whether the bench may test. That changes with time, and by what others store.</summary>
    public void LookAtBench()
    {
        lock (Gate)
        {
            _lastLook = _site.Clock.GetTimestamp();
            if (_busy is null && HoldOn(Screen.View) is var hold && hold != Screen.View.Hold)
            {
                Screen.Change(view => view with { Hold = hold });
            }
        }
    }

    public void Dispose()
    {
        Stop();
        _busy?.Work.Wait();
        _watch.DisposeAsync().AsTask().Wait();
        Labels.Dispose();
        _session?.Dispose();
        _database.Dispose();
    }

    private static Status NotConnected(Tone tone) => new("not connected; tries at the next unit", tone);

    private void RequireIdle()
    {
        if (Screen.View.Serial is { } serial)
        {
            throw new BarredException($"{PlainText.Quote(serial)} is under test. Finish or stop it first.");
        }
    }

    private Job IdleJob()
    {
        RequireIdle();
        return Screen.View.Job ?? throw new BarredException("Choose a sequence at the station first.");
    }

    private Sequence CheckSequence() =>
        SequenceFile.Read(
            (_site.Bench.CheckStandard ?? throw new InputException("The bench file has no `check-standard`.")).Sequence
        );

    private string StudyOperator(GaugePlan study, string serial, Starter by) =>
        _records.NextRound(study) is not { } round
            ? throw new InputException("The gauge study is complete. Change the sequence to go back to production.")
        : !round.Serials.Contains(serial) || (by.Name ?? round.Operator) != round.Operator
            ? throw new InputException(round.Instruction(study.Trials))
        : round.Operator;

    private TestSession SessionFor(Sequence sequence)
    {
        if (_sequence?.IsSameAs(sequence) != true)
        {
            var next = new TestSession(sequence, _site.Bench, _site.Testing!, _database, _site.Clock)
            {
                Simulated = Screen.View.Simulated,
            };
            _session?.Dispose();
            (_session, _sequence) = (next, sequence);
        }

        return _session!;
    }

    private void Watch()
    {
        lock (Gate)
        {
            if (_busy is null)
            {
                _database.Settle();
            }

            if (_busy is null && Screen.View.Analyzer.Tone == Tone.Good && !_session!.Connected)
            {
                Screen.Change(view => view with { Analyzer = NotConnected(Tone.Bad) });
            }

            if (_site.Clock.GetElapsedTime(_lastLook) >= HoldCheck)
            {
                LookAtBench();
            }
        }
    }

    private Hold? HoldOn(StationView view)
    {
        try
        {
            var hold = view.Job is { } job ? Hold.Of(StandingOf(job.Sequence, view.Simulated)) : null;
            return
                hold is { Remedy: Remedy.Check or Remedy.Accept }
                && StandingOf(CheckSequence(), view.Simulated).Calibration?.Bar is { } lapse
                ? new Hold($"{hold.Reason} Its sweep needs a calibration first. {lapse}", Remedy.CalibrateForCheck)
                : hold;
        }
        catch (Exception error) when (error is InputException or StorageException)
        {
            // The next scan meets the same error, and shows it.
            return view.Hold;
        }
    }

    private BenchStanding StandingOf(Sequence sequence, bool simulated)
    {
        using var other =
            _sequence?.IsSameAs(sequence) == true
                ? null
                : new TestSession(sequence, _site.Bench, _site.Testing!, _database, _site.Clock)
                {
                    Simulated = simulated,
                };
        return (other ?? _session!).Standing();
    }

    private StationView WithRecords(StationView view) =>
        view.Job is { } job
            ? view with
            {
                Lot = _records.Count(job, view.Simulated),
                StudyStep = _records.StudyStep(job.Study),
                Hold = HoldOn(view),
            }
            : view;

    private void StartUnit(Job job, string serial, string? parent, Starter by, Func<StationView, StationView> show)
    {
        var labels = new RunLabels(serial, job.Lot, job.Operator, parent);
        job.Sequence.CheckSerial(labels.Serial);
        job.Sequence.CheckLabels(labels);
        var session = SessionFor(job.Sequence);
        var before = job.Study is null ? _records.TestedBefore(labels.Serial, job.Sequence.Part) : null;
        Start(
            labels.Serial,
            by,
            view => show(view) with { TestedBefore = before },
            (person, abort) =>
            {
                var record = session.Test(labels, person, abort, study: job.Study is not null);
                if (record.Run.Verdict == Verdict.Pass && job.Study is null && _site.Bench.Printer is not null)
                {
                    Labels.Add(record.Run);
                }

                return record;
            }
        );
    }

    private void Start(
        string serial,
        Starter by,
        Func<StationView, StationView> show,
        Func<IOperator, CancellationToken, RunRecord> work
    )
    {
        var before = Screen.View;
        Screen.Change(view =>
            show(view.Cleared()) with
            {
                Awaiting = Awaiting.Nothing,
                Serial = serial,
                Sequence = _session!.Sequence,
            }
        );
        var (person, abort) = (
            new PageOperator(Screen, _session!, serial, _site.Clock) { IsMachine = by.IsMachine },
            new CancellationTokenSource()
        );
        void Work()
        {
            try
            {
                var record = work(person, abort.Token);
                Finish(view => view.Concluded(record), record.Run.Verdict == Verdict.Aborted ? Tone.Quiet : Tone.Bad);
                Stored?.Invoke();
            }
            catch (Exception error)
            {
                // Whatever kept it from starting, the station must say so and go on.
                string reason = error is OperationCanceledException ? "It was stopped." : error.Message;
                Finish(view => view.Refusing(serial, reason, before), Tone.Quiet);
            }
        }

        _busy = (Task.Factory.StartNew(Work, TaskCreationOptions.LongRunning), person, abort);
    }

    private void Finish(Func<StationView, StationView> conclude, Tone ifNotConnected)
    {
        lock (Gate)
        {
            _busy?.Operator.Dispose();
            _busy?.Abort.Dispose();
            _busy = null;
            Screen.Change(view =>
                WithRecords(
                    conclude(view) with
                    {
                        Analyzer = _session!.Connected
                            ? new Status("connected", Tone.Good)
                            : NotConnected(ifNotConnected),
                    }
                )
            );
        }
    }
}
