using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Sequencer;

/// <summary>A hook-up to make.</summary>
/// <param name="Moved">The ports that differ from the unit's last hook-up.</param>
/// <param name="Slide">Where a sliding load must stand, if there is one.</param>
public sealed record HookupPrompt(
    Hookup Hookup,
    IReadOnlyList<Port> Moved,
    string? Say,
    bool Wait,
    SlidePosition? Slide
)
{
    /// <summary>A matrix has made it, so it is only shown.</summary>
    public bool Switched { get; init; }

    /// <summary>What is connected.</summary>
    public string Subject { get; init; } = "the coupler";

    public string Instruction =>
        Say ?? (Moved.Count == Hookup.Ports.Count() ? $"Connect {Subject}." : "Change the marked connections.");
}

/// <summary>A hook-up that looks wrong, and where to look.</summary>
/// <param name="Hookup">Null for a calibration standard.</param>
public sealed record DoubtPrompt(Hookup? Hookup, IReadOnlyList<Port> Suspects, string Message)
{
    /// <summary>When to insist, and what comes of it. Null where nobody may.</summary>
    public string? Insisting { get; init; } = "if the cabling is right (the unit then cannot pass)";

    /// <summary>Two hook-ups disagree, and the operator may go back to the earlier one.</summary>
    public bool OffersEarlier { get; init; }

    /// <summary>What each word does, beside Enter.</summary>
    public IEnumerable<(string Word, string When)> Choices
    {
        get
        {
            if (OffersEarlier)
            {
                yield return (ScanCode.Earlier, "if this hook-up is right, to repeat the earlier one");
            }

            if (Insisting is not null)
            {
                yield return (ScanCode.Insist, Insisting);
            }
        }
    }

    /// <summary>Null for a text that is none of the choices.</summary>
    public DoubtAnswer? AnswerTo(string text) =>
        ScanCode.Word(text) switch
        {
            ScanCode.Earlier when OffersEarlier => DoubtAnswer.RepeatEarlier,
            ScanCode.Insist when Insisting is not null => DoubtAnswer.Insist,
            _ => ScanCode.Confirms(text) ? DoubtAnswer.Repeat : null,
        };
}

/// <summary>A standard, or a load that is to be measured, and the analyzer's ports that it goes on.</summary>
/// <param name="Known">What the kit says of it, for each sweep. Empty for a load that is to be measured.</param>
public sealed record StandardPrompt(
    string Name,
    int[] Ports,
    IReadOnlyList<Network> Known,
    int Number = 1,
    int Count = 1
)
{
    public string Instruction =>
        Ports is [var one, var other]
            ? $"Join analyzer ports {one} and {other} with the {Name}."
            : $"Put the {Name} on analyzer port {Ports[0]}.";
}

/// <summary>The latest live sweep of an adjustment.</summary>
/// <param name="Number">Counted from 1.</param>
public sealed record TrimPrompt(string Instruction, TrimReading Now, TrimReading Best, int Number);

public enum DoubtAnswer
{
    Repeat,

    /// <summary>The cabling is right. The unit can then fail or be inconclusive, but not pass.</summary>
    Insist,

    GiveUp,

    /// <summary>Goes back to the earlier of two hook-ups that disagree.</summary>
    RepeatEarlier,
}

/// <summary>Where a unit's test stands.</summary>
/// <param name="Measured">The sweeps since the start or the last adjustment.</param>
public sealed record Progress(SequencerState State, int SweepsDone, int SweepsInAll, Measurement? Measured);

/// <summary>
/// Whoever stands at the bench. A call that waits must end with <see cref="OperationCanceledException"/> on abort.
/// </summary>
public interface IOperator
{
    /// <summary>The instruments are ready, and this unit is next.</summary>
    void TakeUnit(string serial, CancellationToken abort) { }

    void Connect(HookupPrompt prompt, CancellationToken abort);

    void Say(string text, bool wait, CancellationToken abort);

    /// <summary>Gives an answer that <see cref="AskStep.Accept"/> has accepted.</summary>
    string Ask(AskStep question, CancellationToken abort);

    void Attach(StandardPrompt prompt, CancellationToken abort) => Say(prompt.Instruction, wait: true, abort);

    /// <summary>Shows a live sweep. True once the operator is done with the adjustment.</summary>
    bool Trim(TrimPrompt prompt, CancellationToken abort) => true;

    DoubtAnswer Resolve(DoubtPrompt doubt, CancellationToken abort);

    void Report(Progress progress);
}
