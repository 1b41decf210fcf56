using Stateless;
using Stateless.Graph;

namespace CouplerBench.Sequencing.Sequencer;

public enum SequencerState
{
    /// <summary>Holds the five states that a fault or an abort can end.</summary>
    Testing,
    Connecting,
    WaitingForOperator,

    /// <summary>Sending a command to an instrument, or letting it settle.</summary>
    Switching,
    Sweeping,
    Evaluating,
    CleaningUp,
    Saving,
    Done,
}

internal enum Trigger
{
    Prompt,
    Send,
    Measure,
    StepsDone,
    Doubt,
    Judged,
    Fault,
    Abort,
    CleanedUp,
    Saved,
}

/// <summary>
/// The whole state machine.
/// It has no actions: the loop that owns it does the work of each state, then fires what came of it.
/// </summary>
internal static class SequencerMachine
{
    public static StateMachine<SequencerState, Trigger> Create()
    {
        var machine = new StateMachine<SequencerState, Trigger>(SequencerState.Connecting);
        (Trigger Trigger, SequencerState State)[] nextSteps =
        [
            (Trigger.Prompt, SequencerState.WaitingForOperator),
            (Trigger.Send, SequencerState.Switching),
            (Trigger.Measure, SequencerState.Sweeping),
            (Trigger.StepsDone, SequencerState.Evaluating),
        ];
        foreach (
            var state in new[] { SequencerState.WaitingForOperator, SequencerState.Switching, SequencerState.Sweeping }
        )
        {
            var between = machine.Configure(state).SubstateOf(SequencerState.Testing);
            foreach (var (trigger, next) in nextSteps)
            {
                _ = next == state ? between.PermitReentry(trigger) : between.Permit(trigger, next);
            }
        }

        machine
            .Configure(SequencerState.Connecting)
            .SubstateOf(SequencerState.Testing)
            .Permit(Trigger.Prompt, SequencerState.WaitingForOperator)
            .Permit(Trigger.Send, SequencerState.Switching);
        machine.Configure(SequencerState.Sweeping).Permit(Trigger.Doubt, SequencerState.WaitingForOperator);
        machine
            .Configure(SequencerState.Evaluating)
            .SubstateOf(SequencerState.Testing)
            .Permit(Trigger.Judged, SequencerState.CleaningUp);
        machine
            .Configure(SequencerState.Testing)
            .Permit(Trigger.Fault, SequencerState.CleaningUp)
            .Permit(Trigger.Abort, SequencerState.CleaningUp);

        // Cleaning up comes first, so that the stored verdict can tell of a clean-up that failed.
        machine.Configure(SequencerState.CleaningUp).Permit(Trigger.CleanedUp, SequencerState.Saving);
        machine.Configure(SequencerState.Saving).Permit(Trigger.Saved, SequencerState.Done);
        return machine;
    }

    public static string Diagram() => MermaidGraph.Format(Create().GetInfo()).ReplaceLineEndings("\n");
}
