using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Sequencer;

/// <summary>Takes a unit, or the check standard, through the steps of its sequence.</summary>
internal sealed class UnitUnderTest(TestSetup setup, RunContext context, RunRecord start, Clearance clearance)
    : RunInProgress(setup, context, start)
{
    private static readonly TimeSpan CleanUpStepLimit = TimeSpan.FromSeconds(5);

    private static readonly AskStep Replaced = new(
        0,
        "replaced",
        "Was a cable, an adapter or a load replaced or mended?",
        null
    )
    {
        Expect = "no",
    };

    private readonly Acquisition _acquisition = new(setup.Sequence, setup.Bench, clearance.Readiness.Calibration);
    private readonly BenchWatch _bench = new(clearance, context.Clock);
    private readonly StepCursor _steps = new(setup.Sequence.Steps);
    private readonly TimeSplit _time = new(context.Clock, setup.Instruments.Log);
    private readonly Dictionary<string, string> _answers = [];
    private readonly List<Finding> _overrides = [];
    private readonly List<Finding> _notes = [.. clearance.Notes];
    private Analyzer? _analyzer;
    private Hookup? _hookup;
    private Doubt? _doubt;

    // The last doubt that was raised, even if a repeat has settled it since.
    private Doubt? _raised;

    // The doubt for which a sweep was last taken again.
    private (FindingCode Code, int Sweep)? _repeated;

    public override SequencerState NextState =>
        _steps.Next switch
        {
            null => SequencerState.Evaluating,
            MeasureStep or ForwardStep => SequencerState.Sweeping,
            AdjustStep => SequencerState.Adjusting,
            SendStep or WaitStep => SequencerState.Switching,
            ConnectStep step when RouteOf(step) is not null => SequencerState.Switching,
            _ => SequencerState.WaitingForOperator,
        };

    public override bool InDoubt => _doubt is not null;

    private string Subject =>
        clearance.Comparison is null ? "the coupler" : $"the check standard {PlainText.Printable(Start.Run.Serial)}";

    public override void Enter(SequencerState state)
    {
        _time.Enter(state);
        if (state is not SequencerState.BetweenSteps and < SequencerState.CleaningUp)
        {
            Context.Operator.Report(new Progress(state, _steps.SweepsDone, _steps.Sweeps, _acquisition.Measurement));
        }
    }

    public override void Connect()
    {
        _notes.AddRange(ClockRule.Findings(Start.Run.Started, Context.Store.LastStarted));
        _notes.AddRange(BandwidthChoice.Findings(Setup.Sequence, Setup.Bench));
        Context.Store.Begin(
            Start with
            {
                Run = Start.Run with { Simulated = Setup.Instruments.Simulated },
                Detail = Start.Detail with { Analyzer = Setup.Instruments.AnalyzerUsed },
            }
        );
        _overrides.AddRange(Setup.Overdue(Start.Run.Started));
        _analyzer = ConnectAnalyzer();
        if (clearance.Readiness.Calibration?.IsOfAnalyzer(Setup.Instruments.AnalyzerUsed!) == false)
        {
            throw new InstrumentException("The calibration belongs to another analyzer. Calibrate this one.")
            {
                Code = FindingCode.Uncorrected,
            };
        }

        Context.Operator.TakeUnit(Start.Run.Serial, Context.Abort);
    }

    public override void TakeStep()
    {
        Context.Abort.ThrowIfCancellationRequested();
        switch (_steps.Take())
        {
            case ConnectStep step when RouteOf(step) is { } route:
                Switch(step.Hookup, route);
                break;
            case ConnectStep step:
                Prompt(step);
                break;
            case SayStep step:
                Context.Operator.Say(step.Text, step.Prompt && !_steps.Confirmed, Context.Abort);
                break;
            case AskStep step:
                Ask(step);
                break;
            case ForwardStep step:
                BeforeSweep();
                _acquisition.TakeForward(step.Whole, _analyzer!, Context.Abort);
                break;
            case MeasureStep step:
                BeforeSweep();
                _doubt = _acquisition.Take(step, _analyzer!, Context.Abort);
                _raised = _doubt ?? _raised;
                break;
            case AdjustStep step:
                Adjust(step);
                break;
            case var step:
                PerformUnattended(step, Context.Abort);
                break;
        }
    }

    public override void ResolveDoubt()
    {
        var doubt = _doubt!;
        int? earlier = doubt.Earlier < doubt.FirstSweep ? doubt.Earlier : null;

        // An operator who can only confirm must not be kept at a hook-up that they have checked twice.
        bool goesBack = earlier is not null && _repeated == (doubt.Code, doubt.FirstSweep);
        string message = goesBack
            ? $"{doubt.Message} It read the same twice, so the earlier hook-up is repeated next."
            : doubt.Message;
        var prompt = new DoubtPrompt(Shown(_hookup!), doubt.Ports, message) { OffersEarlier = earlier is not null };
        switch (Context.Operator.Resolve(prompt, Context.Abort))
        {
            case DoubtAnswer.Repeat when !goesBack:
                RepeatFrom(doubt.FirstSweep);
                _repeated = (doubt.Code, doubt.FirstSweep);
                break;
            case DoubtAnswer.Repeat or DoubtAnswer.RepeatEarlier:
                RepeatFrom(earlier ?? doubt.FirstSweep);
                _repeated = null;
                break;
            case DoubtAnswer.Insist:
                _acquisition.MarkLastInsisted();
                _overrides.Add(
                    FindingCode.Insisted.Found(
                        "The operator insisted that the cabling was right, so the unit cannot pass. "
                            + $"The doubt was: {doubt.Message}",
                        doubt.Finding.Port
                    )
                );
                _doubt = null;
                break;
            default:
                End(Verdict.Error, doubt.Finding with { Effect = Effect.Error });
                break;
        }
    }

    public override void Evaluate()
    {
        Context.Abort.ThrowIfCancellationRequested();
        Result = Evaluation.Evaluate(Observe(), Setup.Sequence.Specification, Setup.Bench, clearance.Comparison);
        Result = Result with { Findings = [.. Result.Findings, .. clearance.Notes] };
        if (clearance.Comparison is not null && _raised is not null && Result.Verdict != Verdict.Fail)
        {
            AskWhatWasReplaced(_raised);
        }
    }

    /// <summary>Every step is tried, each with a time limit of its own, whatever happened before.</summary>
    public override void CleanUp()
    {
        foreach (var step in Setup.Sequence.Finally)
        {
            try
            {
                var time = CleanUpStepLimit + ((step as WaitStep)?.Time ?? default);
                using var limit = new CancellationTokenSource(time, Context.Clock);
                PerformUnattended(step, limit.Token);
            }
            catch (Exception error) when (error is InstrumentException or OperationCanceledException)
            {
                Context.Faulted?.Invoke(error);
                FailedToCleanUp(step, error is InstrumentException ? Problem.Of(error) : "it took too long.");
            }
        }

        base.CleanUp();
    }

    protected override Observations Observe()
    {
        var observed = _acquisition.Observe().WithAsFoundOf(clearance.BrokenOff);
        return observed with
        {
            Findings = [.. _notes, .. _overrides, .. observed.Findings],
            EarlierStages = clearance.EarlierStages,
            Detail = observed.Detail with
            {
                Answers = _answers,
                Check = _bench.Readiness.CheckOf(observed.Detail.Calibration),
                SweptAfter = _bench.Readiness.LastCheck?.Id,
                Overrides = _overrides.ConvertAll(finding => finding.Text),
                Timing = _time.SoFar(),
            },
        };
    }

    /// <summary>A check that breaks off after a doubt has failed, since the bench may be what was wrong.</summary>
    protected override void End(Verdict verdict, params Finding[] causes)
    {
        if (clearance.Comparison is null || _raised is null)
        {
            base.End(verdict, causes);
            return;
        }

        base.End(Verdict.Fail, [_raised.Finding with { Effect = Effect.Error }, .. causes]);
    }

    private static string Reading(AskStep step, string reply) =>
        step.FromReply(reply)
        ?? throw new InstrumentException(
            $"{step.Query!.From} answered {PlainText.Quote(reply)} to {PlainText.Quote(step.Query.Command)}, "
                + $"which is no reading of {step.Name}. Check the instrument and the query."
        );

    private void RepeatFrom(int sweep)
    {
        _steps.Repeat(sweep, confirmed: sweep == _acquisition.Count - 1);
        _acquisition.KeepOnly(sweep);
        _doubt = null;
    }

    private void BeforeSweep()
    {
        _bench.BeforeSweep();
        _overrides.AddRange([.. Setup.Overdue(Context.Clock.GetUtcNow()).Except(_overrides)]);
    }

    /// <summary>What was mended to let the check pass may have spoilt the units before it.</summary>
    private void AskWhatWasReplaced(Doubt doubt)
    {
        var changed = FindingCode.BenchChanged.FoundIf(
            (_answers[Replaced.Key] = Context.Operator.Ask(Replaced, Context.Abort)) == "yes"
                ? $"Something was replaced before this check could pass, so the units since the last one are at risk. "
                    + $"The doubt was: {doubt.Message}"
                : null
        );
        Result = Result! with { Findings = [.. Result.Findings, .. changed] };
    }

    /// <summary>Null unless the bench switches this hook-up. No matrix slides a load.</summary>
    private Route? RouteOf(ConnectStep step) => step.Slide is null ? Setup.Bench.RouteOf(step.Hookup) : null;

    private Hookup Shown(Hookup hookup) => LoadMoves.AsShown(hookup, Setup.Sequence, Setup.Bench);

    private void Prompt(ConnectStep step)
    {
        var (before, shown) = (_hookup is null ? null : Shown(_hookup), Shown(step.Hookup));
        var moved = shown.Ports.Where(port => before?.End(port) != shown.End(port) || port == step.Slide?.Port);
        string? say = Setup.Sequence.Specification.CorrectsLoads
            ? LoadMoves.Instruction(step.Say, before, shown, Setup.Sequence.Specification.PortNames)
            : step.Say;
        bool wait = step.Prompt && !_steps.Confirmed;
        var prompt = new HookupPrompt(shown, [.. moved], say, wait, step.Slide) { Subject = Subject };
        Context.Operator.Connect(prompt, Context.Abort);
        _hookup = step.Hookup;
    }

    /// <summary>
    /// A hook-up that is repeated does not repeat the operator's answer. An instrument is asked anew.
    /// </summary>
    private void Ask(AskStep step)
    {
        if (step.Query is not null)
        {
            _answers[step.Key] = Reading(step, Setup.Instruments.Ask(step, Context.Abort));
        }
        else if (!_answers.ContainsKey(step.Key))
        {
            _answers[step.Key] = Context.Operator.Ask(step, Context.Abort);
        }
    }

    private void Switch(Hookup hookup, Route route)
    {
        if (_hookup is not null && Setup.Bench.RouteOf(_hookup) is null)
        {
            Context.Operator.Say($"Put {Subject} back on the switch matrix, as it was.", wait: true, Context.Abort);
        }

        _hookup = hookup;
        Setup.Instruments.Switch(route, Context.Abort);
        var shown = new HookupPrompt(hookup, [], null, Wait: false, null) { Switched = true };
        Context.Operator.Connect(shown, Context.Abort);
        Task.Delay(route.Settle, Context.Clock, Context.Abort).GetAwaiter().GetResult();
        if (
            route.Confirm is { } confirm
            && Setup.Instruments.Confirm(route, Context.Abort) is var reply
            && !confirm.IsMetBy(reply)
        )
        {
            throw new InstrumentException(
                $"{route.To} does not confirm the route to {_hookup}: "
                    + $"{PlainText.Quote(confirm.Query)} answered {PlainText.Quote(reply)}, "
                    + $"and {PlainText.Quote(confirm.Reply)} was expected. A relay may be stuck."
            )
            {
                Code = FindingCode.RouteUnconfirmed,
            };
        }
    }

    private void Adjust(AdjustStep step)
    {
        string instruction = step.Say ?? $"Adjust the {step.Quantity.Word().Replace('-', ' ')}.";
        _acquisition.SetAsideAsFound();
        TrimPrompt? prompt = null;
        do
        {
            var now = _acquisition.Live(step, _analyzer!, Context.Abort);
            prompt = new TrimPrompt(
                instruction,
                now,
                prompt?.Best.Margin >= now.Margin ? prompt.Best : now,
                (prompt?.Number ?? 0) + 1
            );
        } while (!Context.Operator.Trim(prompt, Context.Abort));
    }

    private void PerformUnattended(Step step, CancellationToken cancel)
    {
        switch (step)
        {
            case SendStep send:
                Setup.Instruments.Send(send, cancel);
                break;
            case WaitStep wait:
                Task.Delay(wait.Time, Context.Clock, cancel).GetAwaiter().GetResult();
                break;
            case SayStep say:
                Context.Operator.Say(say.Text, wait: false, cancel);
                break;
        }
    }

    private void FailedToCleanUp(Step step, Problem cause)
    {
        var finding = FindingCode.CleanUpFailed.Found(
            $"The `finally` step on line {step.Line} failed, so the bench may not be in its safe state: {cause}"
        );
        if (Completed)
        {
            End(Verdict.Error, finding);
        }
        else
        {
            // The first cause stays the run's error.
            Result = Result! with { Findings = [.. Result.Findings, finding with { Effect = Effect.Note }] };
        }
    }
}
