using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.History;

namespace CouplerBench.Operations.Stations;

/// <summary>Who asks something of the station.</summary>
/// <param name="Name">Null where the job names the operator.</param>
/// <param name="IsMachine">A handler, which needs no guard against a double key press or a stray scan.</param>
public sealed record Requester(string? Name, bool IsMachine = false);

/// <summary>What the terminal, the page and the API ask of a <see cref="Station"/>.</summary>
public abstract record StationCommand;

/// <summary>Sets up a shift. A part's number finds its own sequence, whichever file is named.</summary>
public sealed record ChooseJob(string? File, string? Part, string? Operator, string? Lot) : StationCommand
{
    public Purpose Purpose { get; init; }

    public GaugePlan? Study { get; init; }
}

/// <summary>Hands the station over between units.</summary>
public sealed record ChangeOperator(string Name) : StationCommand;

/// <summary>Enter, after whatever was typed or scanned. The station works out what that means.</summary>
/// <param name="PromptId">The prompt that its sender saw.</param>
public sealed record Scan(string Text, string? PromptId, Requester By) : StationCommand;

/// <summary>Answers or confirms a prompt, and is refused if that is no longer the present one.</summary>
public sealed record AnswerPrompt(string Text, string? PromptId) : StationCommand;

public sealed record TestUnit(string Serial, Requester By) : StationCommand;

/// <summary>Tests the unit whose verdict is shown once more.</summary>
public sealed record Retest(string? PromptId, Requester By) : StationCommand;

/// <summary>A rerun is stored under whoever asks for it, never under the shift's operator.</summary>
/// <param name="Lot">Null for the original's.</param>
/// <param name="Purpose">Null for the original's.</param>
public sealed record RerunUnit(Rerun Rerun, string? Lot, Requester By, Purpose? Purpose = null) : StationCommand;

/// <param name="Acceptance">Why this measurement is to become the reference; null for an ordinary check.</param>
/// <param name="Part">The row, if the check standard's sequence is that of a family.</param>
public sealed record CheckBench(Requester By, string? Acceptance = null, string? Part = null) : StationCommand;

/// <param name="Sequences">Null for all that the station offers.</param>
public sealed record Calibrate(Requester By, IReadOnlyList<Sequence>? Sequences = null) : StationCommand;

public sealed record MeasureLoad(Sequence Sequence, string Name) : StationCommand;

/// <summary>Does what lifts the hold, where an operator may.</summary>
public sealed record ApplyRemedy(Requester By) : StationCommand;

/// <summary>Aborts what is under way. It is still cleaned up and stored.</summary>
public sealed record StopWork : StationCommand;

/// <param name="Run">Null for the last label, and any that are missing.</param>
public sealed record PrintLabel(Run? Run = null) : StationCommand;

/// <summary>Reads the bench's records again, after something else has changed them.</summary>
public sealed record Refresh : StationCommand;
