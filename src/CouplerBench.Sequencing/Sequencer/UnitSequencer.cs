using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Sequencing.Sequencer;

/// <summary>Takes one unit through a sequence. This is the one loop that owns the state machine.</summary>
public sealed class UnitSequencer
{
    private static readonly TimeSpan CleanUpStepLimit = TimeSpan.FromSeconds(5);

    private readonly Rig _rig;
    private readonly IRunStore _store;
    private readonly IOperator _operator;
    private readonly TimeProvider _clock;
    private readonly Acquisition _acquisition;
    private readonly StepCursor _steps;
    private readonly TimeSplit _time;
    private readonly Dictionary<string, string> _answers = [];
    private readonly List<string> _overrides = [];
    private RunRecord _record;
    private Analyzer? _analyzer;
    private Hookup? _hookup;
    private Doubt? _doubt;

    private UnitSequencer(Rig rig, IRunStore store, IOperator @operator, RunLabels labels, TimeProvider clock)
    {
        (_rig, _store, _operator, _clock) = (rig, store, @operator, clock);
        _acquisition = new Acquisition(rig.Sequence, rig.Bench);
        _steps = new StepCursor(rig.Sequence.Steps);
        _time = new TimeSplit(clock, rig.Options.Links.Log);
        _record = RunRecord.Start(RunKind.Measured, labels, rig.Sequence, rig.Bench, clock);
        _record = _record with
        {
            Run = _record.Run with { Simulated = rig.Simulated },
            Detail = _record.Detail with { Answers = _answers, Overrides = _overrides },
        };
    }

    /// <summary>Returns once the run is on disk. If it cannot be stored, its verdict is error.</summary>
    /// <exception cref="InputException">
    /// The serial does not match the sequence's pattern. Nothing is stored.
    /// </exception>
    public static RunRecord Run(
        Rig rig,
        IRunStore store,
        IOperator @operator,
        RunLabels labels,
        TimeProvider clock,
        CancellationToken abort
    )
    {
        rig.Sequence.CheckSerial(labels.Serial);
        var test = new UnitSequencer(rig, store, @operator, labels, clock);
        var machine = SequencerMachine.Create();
        while (machine.State != SequencerState.Done)
        {
            var state = machine.State;
            machine.Fire(test._time.Spend(state, () => test.Work(state, abort)));
        }

        return test._record;
    }

    private Trigger Work(SequencerState state, CancellationToken abort)
    {
        if (state is SequencerState.CleaningUp or SequencerState.Saving)
        {
            return state == SequencerState.Saving ? Save() : CleanUp();
        }

        try
        {
            _operator.Report(new Progress(state, _steps.Sweeps, _acquisition.Measurement));
            return state switch
            {
                SequencerState.Connecting => Connect(abort),
                SequencerState.Evaluating => Evaluate(abort),
                _ when _doubt is { } doubt => Resolve(doubt, abort),
                _ => Perform(_steps.Take(), abort),
            };
        }
        catch (OperationCanceledException)
        {
            End(Verdict.Aborted, null);
            return Trigger.Abort;
        }
        catch (Exception error)
        {
            // Even a defect of ours must end in clean-up and a stored error.
            End(
                Verdict.Error,
                error is InstrumentException or InputException or StorageException
                    ? error.Message
                    : $"Internal error ({error.GetType().Name}): {error.Message}"
            );
            return Trigger.Fault;
        }
    }

    private Trigger Connect(CancellationToken abort)
    {
        _store.Begin(_record);
        RefuseOverdueEquipment();

        _analyzer = _rig.Connect(abort);
        _rig.LearnLastSweep(_store);
        _record = _record with
        {
            Detail = _record.Detail with
            {
                Analyzer = new AnalyzerUsed(_analyzer.Identity.Text, _rig.Options.Analyzer.Text, _analyzer.Driver.Name),
            },
        };
        _rig.TellSimulator(() => [SimulatorCommands.Unit(_record.Run.Serial, _rig.Sequence)], abort);
        return _steps.Next;
    }

    private void RefuseOverdueEquipment()
    {
        var equipment = _rig.Bench.EquipmentNamed(_rig.Sequence.InstrumentNames, _rig.Sequence.LoadNames);
        foreach (var overdue in equipment.Where(item => item.IsOverdue(_record.Run.Started)))
        {
            string name = overdue.Asset is null ? overdue.Name : $"{overdue.Name} ({overdue.Asset})";
            string fact =
                $"The calibration of {name} is overdue: it was due on {Figures.Date(overdue.CalibrationDue!.Value)}.";
            if (!_rig.Options.AllowOverdue)
            {
                throw new InstrumentException($"{fact} Have it calibrated, or override with --allow-overdue.");
            }

            _overrides.Add($"{fact} This was overridden.");
        }
    }

    private Trigger Perform(Step step, CancellationToken abort)
    {
        abort.ThrowIfCancellationRequested();
        switch (step)
        {
            case ConnectStep connect:
                var moved = connect.Hookup.Ports.Where(port =>
                    _hookup?.End(port) != connect.Hookup.End(port) || port == connect.Slide?.Port
                );
                _operator.Connect(
                    new HookupPrompt(connect.Hookup, [.. moved], connect.Say, connect.Prompt && !_steps.Confirmed),
                    abort
                );
                _hookup = connect.Hookup;
                _rig.TellSimulator(() => [SimulatorCommands.Connect(connect)], abort);
                break;
            case MeasureStep measure:
                _doubt = _acquisition.Take(measure, _analyzer!, abort);
                break;
            case SayStep say:
                _operator.Say(say.Text, say.Prompt && !_steps.Confirmed, abort);
                break;
            case AskStep ask when !_answers.ContainsKey(ask.Name):
                _answers[ask.Name] = _operator.Ask(ask, abort);
                break;
            case WaitStep wait:
                Task.Delay(wait.Time, _clock, abort).GetAwaiter().GetResult();
                break;
            case SendStep send:
                _rig.Send(send, abort);
                break;
        }

        return _doubt is null ? _steps.Next : Trigger.Doubt;
    }

    private Trigger Resolve(Doubt doubt, CancellationToken abort)
    {
        _doubt = null;
        switch (_operator.Resolve(new DoubtPrompt(_hookup!, doubt.Ports, doubt.Message), abort))
        {
            case DoubtAnswer.Repeat:
                _steps.Repeat(doubt.FirstSweep, confirmed: doubt.FirstSweep == _acquisition.Count - 1);
                _acquisition.KeepOnly(doubt.FirstSweep);
                return _steps.Next;
            case DoubtAnswer.Insist:
                _acquisition.MarkLastInsisted();
                _overrides.Add(
                    "The operator insisted that the cabling was right, so the unit cannot pass. "
                        + $"The doubt was: {doubt.Message}"
                );
                return _steps.Next;
            default:
                End(Verdict.Error, doubt.Message);
                return Trigger.Fault;
        }
    }

    private Trigger Evaluate(CancellationToken abort)
    {
        abort.ThrowIfCancellationRequested();
        _record = (_record with { Detail = _acquisition.Describe(_record.Detail) }).Evaluated(
            _acquisition.Measurement,
            _rig.Sequence.Specification,
            _rig.Bench
        );
        return Trigger.Judged;
    }

    private void End(Verdict verdict, string? error)
    {
        var detail = _acquisition.Describe(_record.Detail) with
        {
            Exchanges = verdict == Verdict.Error ? _rig.Options.Links.Log.Recent : [],
        };
        _record = _record.Unjudged(verdict, error);
        _record = _record with
        {
            Run = _record.Run with { Warnings = detail.DataWarnings },
            Detail = detail,
            Measurement = _acquisition.Count > 0 ? _acquisition.Measurement : null,
        };
    }

    /// <summary>Every step is tried, each with a time limit of its own, whatever happened before.</summary>
    private Trigger CleanUp()
    {
        _doubt = null;
        foreach (var step in _rig.Sequence.Finally)
        {
            try
            {
                using var limit = new CancellationTokenSource(
                    CleanUpStepLimit + ((step as WaitStep)?.Time ?? default),
                    _clock
                );
                Perform(step, limit.Token);
            }
            catch (Exception error) when (error is InstrumentException or OperationCanceledException)
            {
                string problem =
                    $"The `finally` step on line {step.Line} failed, so the bench may not be in its safe state: "
                    + $"{(error is InstrumentException ? error.Message : "it took too long.")}";
                if (_record.Run.Completed)
                {
                    End(Verdict.Error, problem);
                }
                else
                {
                    _record = _record with { Run = _record.Run with { Warnings = [.. _record.Run.Warnings, problem] } };
                }
            }
        }

        if (!_record.Run.Completed)
        {
            _rig.Dispose();
        }

        return Trigger.CleanedUp;
    }

    private Trigger Save()
    {
        _record = _record with
        {
            Run = _record.Run with { Finished = RunRecord.Now(_clock), Simulated = _rig.Simulated },
            Detail = _record.Detail with { Timing = _time.SoFar() },
        };
        try
        {
            _store.Finish(_record);
        }
        catch (StorageException error)
        {
            string? earlier = _record.Run.Error;
            _record = _record.Unjudged(
                Verdict.Error,
                earlier is null || error.Message.StartsWith(earlier, StringComparison.Ordinal)
                    ? error.Message
                    : $"{earlier} {error.Message}"
            );
        }

        return Trigger.Saved;
    }
}
