using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Sequencer;

namespace CouplerBench.Operations.Stations;

/// <summary>What the station is waiting for.</summary>
public enum Awaiting
{
    Nothing,
    Serial,
    Enter,
    Answer,
    Decision,
    Adjustment,
}

/// <summary>Something that the operator must do or say before the run goes on.</summary>
public sealed record Prompt(Awaiting Awaiting, string Instruction)
{
    public IReadOnlyList<Port> Moved { get; init; } = [];

    /// <summary>Null unless a decision is awaited.</summary>
    public DoubtPrompt? Doubt { get; init; }

    public bool IsYesOrNo { get; init; }

    internal bool IsAnsweredBy(string text) =>
        Awaiting switch
        {
            Awaiting.Answer => text.Length > 0,
            Awaiting.Decision => Doubt!.AnswerTo(text) is not null,
            _ => ScanCode.Confirms(text),
        };
}

/// <summary>The unit, check or calibration that is under way.</summary>
/// <param name="Simulated">As far as that is known.</param>
public sealed record Activity(RunKind Kind, string Serial, Sequence Sequence, bool Simulated)
{
    public Prompt? Prompt { get; init; }

    public Progress? Progress { get; init; }

    public Hookup? Hookup { get; init; }

    /// <summary>The calibration standard that is on, or is to be put on.</summary>
    public StandardPrompt? Standard { get; init; }

    public TrimPrompt? Trim { get; init; }
}
