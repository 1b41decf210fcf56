using Stateless;
using Stateless.Graph;
using static CouplerBench.Sequencer.SequencerState;

namespace CouplerBench.Sequencer;

public enum SequencerState
{
    Ready,

    /// <summary>Holds every state that a fault or an abort can end.</summary>
    Testing,
    Connecting,
    BetweenSteps,
    WaitingForOperator,

    /// <summary>Sending a command to an instrument, or letting it settle.</summary>
    Switching,
    Sweeping,

    /// <summary>Sweeping without pause, while the operator trims the unit.</summary>
    Adjusting,
    ResolvingDoubt,
    Evaluating,
    CleaningUp,
    Saving,
    Done,
}

internal enum Trigger
{
    /// <summary>A state has done its work. The guards choose what follows.</summary>
    Next,
    Fault,
    Abort,
}

/// <summary>
/// What happens in a test or a calibration. Each state does its work on entry, and its guards say what may follow.
/// A new kind of step is a new state, and one more way out of <see cref="BetweenSteps"/>.
/// </summary>
internal sealed class SequencerMachine
{
    private readonly StateMachine<SequencerState, Trigger> _machine = new(Ready);
    private readonly StateMachine<SequencerState, Trigger>.TriggerWithParameters<Exception> _fault;

    public SequencerMachine(RunInProgress run)
    {
        Func<bool> Follows(SequencerState state) => () => run.NextState == state;
        _fault = _machine.SetTriggerParameters<Exception>(Trigger.Fault);
        _machine.OnTransitioned(transition => run.Enter(transition.Destination));

        _machine.Configure(Ready).Permit(Trigger.Next, Connecting);
        _machine.Configure(Testing).Permit(Trigger.Fault, CleaningUp).Permit(Trigger.Abort, CleaningUp);
        WhileTesting(Connecting).OnEntry(run.Connect).Permit(Trigger.Next, BetweenSteps);

        WhileTesting(BetweenSteps)
            .PermitIf(Trigger.Next, WaitingForOperator, Follows(WaitingForOperator), "connect, say or ask")
            .PermitIf(Trigger.Next, Switching, Follows(Switching), "send, wait or route")
            .PermitIf(Trigger.Next, Sweeping, Follows(Sweeping), "measure")
            .PermitIf(Trigger.Next, Adjusting, Follows(Adjusting), "adjust")
            .PermitIf(Trigger.Next, Evaluating, Follows(Evaluating), "no step is left");

        WhileTesting(WaitingForOperator).OnEntry(run.TakeStep).Permit(Trigger.Next, BetweenSteps);
        WhileTesting(Switching).OnEntry(run.TakeStep).Permit(Trigger.Next, BetweenSteps);

        WhileTesting(Adjusting).OnEntry(run.TakeStep).Permit(Trigger.Next, BetweenSteps);
        WhileTesting(Sweeping)
            .OnEntry(run.TakeStep)
            .PermitIf(Trigger.Next, BetweenSteps, () => !run.InDoubt, "the hook-up looks right")
            .PermitIf(Trigger.Next, ResolvingDoubt, () => run.InDoubt, "the hook-up looks wrong");

        WhileTesting(ResolvingDoubt)
            .OnEntry(run.ResolveDoubt)
            .PermitIf(Trigger.Next, BetweenSteps, () => !run.InDoubt, "repeat or insist")
            .PermitIf(Trigger.Next, CleaningUp, () => run.InDoubt, "give up");

        WhileTesting(Evaluating).OnEntry(run.Evaluate).Permit(Trigger.Next, CleaningUp);

        // Cleaning up comes before saving, so that the stored verdict can tell of a clean-up that failed.
        _machine
            .Configure(CleaningUp)
            .OnEntryFrom(_fault, run.EndWithError)
            .OnEntryFrom(Trigger.Abort, run.EndAborted)
            .OnEntry(run.CleanUp)
            .Permit(Trigger.Next, Saving);

        _machine.Configure(Saving).OnEntry(run.Save).Permit(Trigger.Next, Done);
    }

    public Stateless.Reflection.StateMachineInfo Info => _machine.GetInfo();

    public string Diagram => MermaidGraph.Format(Info).ReplaceLineEndings("\n");

    /// <summary>
    /// Triggers are fired only here. One that an action fired would wait in a queue, and outlive that action's failure.
    /// </summary>
    public void Run()
    {
        while (_machine.State != Done)
        {
            try
            {
                _machine.Fire(Trigger.Next);
            }
            catch (OperationCanceledException) when (_machine.IsInState(Testing))
            {
                _machine.Fire(Trigger.Abort);
            }
            catch (Exception error) when (_machine.IsInState(Testing))
            {
                // Even a defect of ours must end in clean-up and a stored error.
                _machine.Fire(_fault, error);
            }
        }
    }

    private StateMachine<SequencerState, Trigger>.StateConfiguration WhileTesting(SequencerState state) =>
        _machine.Configure(state).SubstateOf(Testing);
}
