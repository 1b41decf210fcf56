using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Sequencer;

/// <summary>Who and what one run works with.</summary>
public sealed record RunContext(IOperator Operator, IRunStore Store, TimeProvider Clock, CancellationToken Abort)
{
    /// <summary>Is told of each exception that ends a run, whose record keeps only the message.</summary>
    public Action<Exception>? Faulted { get; init; }
}

/// <summary>
/// A unit's test or a calibration, as far as it has got. <see cref="SequencerMachine"/> calls one method in each state.
/// How a run ends and is stored is the same for both.
/// </summary>
internal abstract class RunInProgress(TestSetup setup, RunContext context, RunRecord start)
{
    private AnalyzerUsed? _analyzerUsed;
    private IReadOnlyList<string> _exchanges = [];

    /// <summary>Null until the run is saved.</summary>
    public RunRecord? Record { get; private set; }

    /// <summary>
    /// The state that takes the next step, or <see cref="SequencerState.Evaluating"/> after the last.
    /// </summary>
    public abstract SequencerState NextState { get; }

    public abstract bool InDoubt { get; }

    protected TestSetup Setup => setup;

    protected RunContext Context => context;

    protected RunRecord Start => start;

    /// <summary>Null until the run is evaluated, or has ended otherwise.</summary>
    protected RunResult? Result { get; set; }

    protected bool Completed =>
        Result is { Verdict: <= Verdict.Fail } && Result.Findings.All(each => each.Effect != Effect.Error);

    public abstract void Enter(SequencerState state);

    public abstract void Connect();

    public abstract void TakeStep();

    public abstract void ResolveDoubt();

    public abstract void Evaluate();

    public void EndAborted() => End(Verdict.Aborted);

    public void EndWithError(Exception error)
    {
        context.Faulted?.Invoke(error);
        End(Verdict.Error, FindingOf(error));
    }

    /// <summary>After a run that did not complete, the next one connects afresh.</summary>
    public virtual void CleanUp()
    {
        if (!Completed)
        {
            setup.Instruments.Dispose();
        }
    }

    /// <summary>A run that cannot be stored is an error.</summary>
    public void Save()
    {
        var observed = Observe();
        observed = observed with
        {
            Detail = observed.Detail with { Analyzer = _analyzerUsed, Exchanges = _exchanges },
            Simulated = setup.Instruments.Simulated,
        };
        Record = RunRecord.Assemble(start, observed, Result!, context.Clock.GetUtcNow());
        try
        {
            context.Store.Finish(Record);
        }
        catch (StorageException error)
        {
            context.Faulted?.Invoke(error);

            // A store that failed at the start fails again here, and need not be reported twice.
            var earlier = Record.Findings.Where(finding => !finding.Is(FindingCode.NotStored));
            Record = Record.AsError([.. earlier, FindingOf(error)]);
        }
    }

    protected abstract Observations Observe();

    protected Analyzer ConnectAnalyzer()
    {
        var analyzer = setup.Instruments.Connect(context.Abort);
        _analyzerUsed = setup.Instruments.AnalyzerUsed;
        return analyzer;
    }

    /// <summary>Traces that were derived before the end are kept, though their checks are not.</summary>
    protected virtual void End(Verdict verdict, params Finding[] causes)
    {
        Result = RunResult.Unjudged(verdict, Observe(), causes) with { Quantities = Result?.Quantities };
        _exchanges = verdict == Verdict.Error ? setup.Instruments.Log.Recent : [];
    }

    private static Finding FindingOf(Exception error) =>
        error switch
        {
            InstrumentException fault => fault.Code.Found(fault.Problem) with { Effect = Effect.Error },
            InputException => FindingCode.BenchFault.Found(Problem.Of(error)),
            StorageException => FindingCode.NotStored.Found(Problem.Of(error)),
            _ => FindingCode.InternalError.Found($"Internal error ({error.GetType().Name}): {Problem.Of(error)}"),
        };
}
