using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Checks;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Sequencer;

/// <summary>One unit's run so far, and the work that each state of <see cref="SequencerMachine"/> does on it.</summary>
internal sealed class UnitUnderTest(
    TestSetup setup,
    Clearance clearance,
    RunLabels labels,
    IOperator @operator,
    IRunStore store,
    TimeProvider clock,
    CancellationToken abort
)
{
    private static readonly TimeSpan CleanUpStepLimit = TimeSpan.FromSeconds(5);

    private readonly Acquisition _acquisition = new(setup.Sequence, setup.Bench, clearance.Calibration);
    private readonly StepCursor _steps = new(setup.Sequence.Steps);
    private readonly TimeSplit _time = new(clock, setup.Instruments.Log);
    private readonly Dictionary<string, string> _answers = [];
    private readonly List<Finding> _overrides = [];
    private readonly List<Finding> _notes = [];
    private Analyzer? _analyzer;
    private Hookup? _hookup;
    private Doubt? _doubt;

    public RunRecord Record { get; private set; } =
        RunRecord.Start(clearance.Kind, labels, setup.Sequence, setup.Bench, clock.GetUtcNow());

    public Step? NextStep => _steps.Next;

    /// <summary>Null unless the next step is a hook-up that the bench switches. No matrix slides a load.</summary>
    public Route? NextRoute => NextStep is ConnectStep { Slide: null } step ? setup.Bench.RouteOf(step.Hookup) : null;

    public bool InDoubt => _doubt is not null;

    public void Enter(SequencerState state)
    {
        _time.Enter(state);
        if (state is not SequencerState.BetweenSteps and < SequencerState.CleaningUp)
        {
            @operator.Report(new Progress(state, _steps.SweepsDone, _steps.Sweeps, _acquisition.Measurement));
        }
    }

    public void Connect()
    {
        _notes.AddRange([.. Record.ClockFindings(store), .. BandwidthChoice.Findings(setup.Sequence, setup.Bench)]);
        store.Begin(setup.Instruments.Describe(Record));
        _overrides.AddRange(setup.Overdue(Record.Run.Started));
        _analyzer = setup.Instruments.Connect(abort);
        Record = setup.Instruments.Describe(Record);
        if (clearance.Calibration?.IsOfAnalyzer(_analyzer.Identity.Text) == false)
        {
            throw new InstrumentException("The calibration belongs to another analyzer. Calibrate this one.")
            {
                Code = FindingCode.Uncorrected,
            };
        }

        @operator.TakeUnit(labels.Serial, abort);
    }

    public void Prompt()
    {
        switch (TakeStep())
        {
            case ConnectStep step:
                var moved = step.Hookup.Ports.Where(port =>
                    _hookup?.End(port) != step.Hookup.End(port) || port == step.Slide?.Port
                );
                bool wait = step.Prompt && !_steps.Confirmed;
                @operator.Connect(new HookupPrompt(step.Hookup, [.. moved], step.Say, wait, step.Slide), abort);
                _hookup = step.Hookup;
                break;
            case SayStep step:
                @operator.Say(step.Text, step.Prompt && !_steps.Confirmed, abort);
                break;
            case AskStep step when !_answers.ContainsKey(step.Name):
                _answers[step.Name] = @operator.Ask(step, abort);
                break;
        }
    }

    public void Switch()
    {
        var (route, step) = (NextRoute, TakeStep());
        if (route is null)
        {
            PerformUnattended(step, abort);
            return;
        }

        _hookup = ((ConnectStep)step).Hookup;
        setup.Instruments.Switch(route, abort);
        @operator.Connect(new HookupPrompt(_hookup, [], null, Wait: false, null) { Switched = true }, abort);
        Task.Delay(route.Settle, clock, abort).GetAwaiter().GetResult();
        if (
            route.Confirm is { } confirm
            && setup.Instruments.Confirm(route, abort) is var reply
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

    public void Sweep()
    {
        var step = TakeStep();
        if (step is ForwardStep forward)
        {
            _acquisition.TakeForward(forward.Whole, _analyzer!, abort);
        }
        else if (_acquisition.Take((MeasureStep)step, _analyzer!, abort) is { } doubt)
        {
            _doubt = doubt with { Message = Record.Run.PortNames.Apply(doubt.Message) };
        }
    }

    public void Adjust()
    {
        var step = (AdjustStep)TakeStep();
        string instruction = step.Say ?? $"Adjust the {step.Quantity.Word().Replace('-', ' ')}.";
        _acquisition.SetAsideAsFound();
        TrimPrompt? prompt = null;
        do
        {
            var now = _acquisition.Live(step, _analyzer!, abort);
            prompt = new TrimPrompt(
                instruction,
                now,
                prompt?.Best.Margin >= now.Margin ? prompt.Best : now,
                (prompt?.Number ?? 0) + 1
            );
        } while (!@operator.Trim(prompt, abort));
    }

    public void ResolveDoubt()
    {
        var doubt = _doubt!;
        switch (@operator.Resolve(new DoubtPrompt(_hookup!, doubt.Ports, doubt.Message), abort))
        {
            case DoubtAnswer.Repeat:
                _steps.Repeat(doubt.FirstSweep, confirmed: doubt.FirstSweep == _acquisition.Count - 1);
                _acquisition.KeepOnly(doubt.FirstSweep);
                _doubt = null;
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

    public void Evaluate()
    {
        abort.ThrowIfCancellationRequested();
        Record = Described().Evaluated(_acquisition.Measurement, setup.Sequence.Specification, setup.Bench);
        if (clearance.Kind == RunKind.Check && Record.Run.Completed)
        {
            Record = ReferenceComparison.Judge(Record, clearance.Reference, setup.Bench, clearance.Accepting);
        }
    }

    public void EndAborted() => End(Verdict.Aborted);

    public void EndWithError(Exception error) => End(Verdict.Error, RunEnding.FindingOf(error));

    /// <summary>Every step is tried, each with a time limit of its own, whatever happened before.</summary>
    public void CleanUp()
    {
        foreach (var step in setup.Sequence.Finally)
        {
            try
            {
                var time = CleanUpStepLimit + ((step as WaitStep)?.Time ?? default);
                using var limit = new CancellationTokenSource(time, clock);
                PerformUnattended(step, limit.Token);
            }
            catch (Exception error) when (error is InstrumentException or OperationCanceledException)
            {
                FailedToCleanUp(step, error is InstrumentException ? Problem.Of(error) : "it took too long.");
            }
        }

        if (!Record.Run.Completed)
        {
            setup.Instruments.Dispose();
        }
    }

    public void Save()
    {
        Record = setup.Instruments.Describe(Record);
        Record = RunEnding.Save(Record with { Detail = Record.Detail with { Timing = _time.SoFar() } }, store, clock);
    }

    private Step TakeStep()
    {
        abort.ThrowIfCancellationRequested();
        return _steps.Take();
    }

    private void PerformUnattended(Step step, CancellationToken cancel)
    {
        switch (step)
        {
            case SendStep send:
                setup.Instruments.Send(send, cancel);
                break;
            case WaitStep wait:
                Task.Delay(wait.Time, clock, cancel).GetAwaiter().GetResult();
                break;
            case SayStep say:
                @operator.Say(say.Text, wait: false, cancel);
                break;
        }
    }

    private void FailedToCleanUp(Step step, Problem cause)
    {
        var finding = FindingCode.CleanUpFailed.Found(
            $"The `finally` step on line {step.Line} failed, so the bench may not be in its safe state: {cause}"
        );
        if (Record.Run.Completed)
        {
            End(Verdict.Error, finding);
        }
        else
        {
            // The first cause stays the run's error.
            Record = Record.WithFindings([.. Record.Findings, finding with { Effect = Effect.Note }]);
        }
    }

    private void End(Verdict verdict, params Finding[] errors)
    {
        var record = Described();
        Record = record.Unjudged(verdict, [.. record.Findings, .. errors]) with
        {
            Measurement = _acquisition.Count > 0 ? _acquisition.Measurement : null,
        };
        if (verdict == Verdict.Error)
        {
            Record = Record with { Detail = Record.Detail with { Exchanges = setup.Instruments.Log.Recent } };
        }
    }

    private RunRecord Described()
    {
        var detail = Record.Detail with
        {
            Answers = _answers,
            Check = clearance.Check,
            Overrides = _overrides.ConvertAll(finding => finding.Text),
        };
        return _acquisition.Describe(Record with { Detail = detail, Findings = [.. _notes, .. _overrides] });
    }
}
