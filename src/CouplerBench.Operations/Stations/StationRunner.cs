using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencer;

namespace CouplerBench.Operations.Stations;

/// <summary>
/// Does one thing at a time on the bench, on a thread of its own, and puts the outcome into the state. Its methods are
/// called from the station's queue. The database belongs to that thread while it works, and to the queue otherwise.
/// </summary>
internal sealed class StationRunner(Workspace workspace, StationOptions options, StationLoop loop) : IDisposable
{
    private readonly BenchRecordReader _bench = new(workspace);
    private (Sequence AsRead, TestSession Session)? _open;
    private Running? _running;

    public ShiftRecords Shift { get; } = new(workspace);

    public bool Connected => _open?.Session.Connected == true;

    /// <summary>Ends when the bench is idle again, and never fails.</summary>
    public Task Idle => _running is { } running ? Task.WhenAny(running.Result.Task) : Task.CompletedTask;

    /// <summary>The instruments stay connected for as long as the sequence stays the same.</summary>
    /// <exception cref="InputException">The bench cannot run this sequence.</exception>
    public TestSession SessionFor(Sequence sequence)
    {
        if (_open is { } open && open.AsRead.IsSameAs(sequence))
        {
            return open.Session;
        }

        var next = new TestSession(sequence, options.Testing, workspace)
        {
            Simulated = loop.State.Simulated,
            Records = _bench,
        };
        _open?.Session.Dispose();
        _open = (sequence, next);
        return next;
    }

    /// <param name="starting">The state with what is known of this run before it starts.</param>
    public Accepted Start(
        RunKind kind,
        string serial,
        Sequence sequence,
        Requester by,
        StationState starting,
        Func<TestSession, IOperator, CancellationToken, WorkResult> work
    )
    {
        var (session, before) = (SessionFor(sequence), loop.State);
        var activity = new Activity(kind, serial, sequence, session.Simulated);
        starting = starting with { Activity = activity };
        var person = options.OperatorFor?.Invoke(starting)
            ?? new RemoteOperator(loop, activity, session, workspace.Clock) { IsMachine = by.IsMachine };
        var running = new Running(person, CancellationTokenSource.CreateLinkedTokenSource(options.Abort));
        (_running, loop.State) = (running, starting);

        void Work()
        {
            try
            {
                var result = work(session, person, running.Abort.Token);
                loop.Post(() => Conclude(running, result));
            }
            catch (Exception error)
            {
                // Whatever kept it from starting, the station must say so and go on.
                loop.Post(() => Refuse(running, serial, error, before));
            }
        }

        Task.Factory.StartNew(Work, CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        return new Accepted(running.Result.Task);
    }

    public void Answer(string text) => (_running?.Operator as RemoteOperator)?.Give(text);

    public void Stop() => _running?.Abort.Cancel();

    /// <summary>
    /// Whether the job may be tested changes with time, and by what others store. The same state comes back if it has
    /// not.
    /// </summary>
    public StationState WithReadiness(StationState state)
    {
        try
        {
            var analyzer = _open?.Session.Analyzer ?? new AnalyzerSeen(null, state.Simulated);
            var ready = state.Job is { } job ? _bench.Readiness(job.Sequence, analyzer) : _bench.Readiness(analyzer);
            var refusal = AsItStands(state, ready.Hold, analyzer);
            return (ready.Hold, refusal) == (state.Hold, state.Refusal) && ready.Due.SequenceEqual(state.Due)
                ? state
                : state with { Hold = ready.Hold, Due = ready.Due, Refusal = refusal };
        }
        catch (Exception error) when (error is InputException or StorageException)
        {
            // The next scan meets the same error, and shows it.
            return state;
        }
    }

    /// <summary>The state with what the stored runs say of its job.</summary>
    public StationState WithRecords(StationState state)
    {
        state = WithReadiness(state);
        return state.Job is { } job && options.OperatorFor is null
            ? state with
            {
                Lot = Shift.Count(job, state.Simulated),
                StudyStep = Shift.StudyStep(job.Study),
            }
            : state;
    }

    public void Dispose() => _open?.Session.Dispose();

    /// <summary>A refusal must not go on naming a hold that has been lifted, or that another has followed.</summary>
    private Refusal? AsItStands(StationState state, Hold? ofStation, AnalyzerSeen analyzer)
    {
        if (
            state
            is not
            {
                Refusal: { Hold: { Remedy: not (Remedy.TestEarlierStage or Remedy.ReleaseSequence) } then } refusal,
                Rerun: null,
                Job: { } job
            }
        )
        {
            return state.Refusal;
        }

        var now = then.IsOfOneUnit ? _bench.Readiness(job.Sequence, analyzer, refusal.Scanned).Hold : ofStation;
        return now == then
            ? refusal
            : new(refusal.Scanned, now?.Problem ?? "Scan it again.", now) { IsLifted = now is null };
    }

    private void Conclude(Running running, WorkResult result)
    {
        var run = result.Record?.Run;
        try
        {
            var state = loop.State with { Simulated = run?.Simulated ?? _open!.Value.Session.Simulated };
            Finish(state.Concluded(result.Record), expectsLink: run?.Verdict != Verdict.Aborted);
        }
        finally
        {
            running.Result.SetResult(result with { Hold = loop.State.Hold });
        }

        if (run is { Error: { } reason })
        {
            workspace.Log.RunEndedBadly(run.Id, run.Serial, reason);
        }
    }

    private void Refuse(Running running, string serial, Exception error, StationState before)
    {
        try
        {
            Finish(loop.State.Refusing(serial, error, before), expectsLink: false);
        }
        finally
        {
            running.Result.SetException(error);
        }

        // Whoever asks directly gets the exception, and logs it.
        if (options.OperatorFor is null && error is not OperationCanceledException)
        {
            workspace.Log.Fault("Starting a run", error);
        }
    }

    private void Finish(StationState state, bool expectsLink)
    {
        _running!.Abort.Dispose();
        (_running.Operator as RemoteOperator)?.Dispose();
        _running = null;
        var link =
            Connected ? AnalyzerLink.Connected
            : expectsLink ? AnalyzerLink.Lost
            : AnalyzerLink.Closed;
        state = state with { Analyzer = link };
        try
        {
            state = WithRecords(state);
        }
        finally
        {
            // A verdict is shown even if the counts beside it cannot be worked out.
            loop.State = state;
        }
    }

    private sealed record Running(IOperator Operator, CancellationTokenSource Abort)
    {
        public TaskCompletionSource<WorkResult> Result { get; } =
            new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
