using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.Labels;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>What the operator chose at the start of the shift.</summary>
/// <param name="File">The sequence's name in its source.</param>
public sealed record Job(string File, Sequence Sequence, string? Operator, string? Lot)
{
    /// <summary>The part, where it chooses a row of a family.</summary>
    public string? Row => Sequence.PartRow is null ? null : Sequence.Part;

    public Purpose Purpose { get; init; }

    /// <summary>The gauge study that the station leads instead of production.</summary>
    public GaugePlan? Study { get; init; }
}

/// <summary>Why the last scan was not tested.</summary>
/// <param name="Hold">Null unless a hold was the reason.</param>
public sealed record Refusal(string Scanned, Problem Reason, Hold? Hold)
{
    /// <summary>Its hold has gone since, and it can be scanned again.</summary>
    public bool IsLifted { get; init; }
}

/// <param name="Altered">Runs that are set aside, since their records are damaged.</param>
public sealed record LotCount(int Units, double FirstPassYield, int Altered);

public enum AnalyzerLink
{
    NeverUsed,
    Closed,
    Connected,
    Lost,
}

/// <summary>
/// All that a station knows of itself. It lives on the server, so a reload or a second tab shows the same.
/// </summary>
public sealed record StationState(string Name, bool Simulated)
{
    public Job? Job { get; init; }

    /// <summary>Stands in for the job while a stored run is measured again, and at its verdict.</summary>
    public Job? Rerun { get; init; }

    /// <summary>Null between units.</summary>
    public Activity? Activity { get; init; }

    /// <summary>Names the present prompt. An answer to any other is ignored.</summary>
    public string PromptId { get; init; } = NewPromptId();

    /// <summary>The last run, until the next one starts.</summary>
    public RunRecord? Result { get; init; }

    public Run? TestedBefore { get; init; }

    public string? Notice { get; init; }

    /// <summary>What holds for the whole unit, and must still be seen at its verdict.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>The verdict before it stays in view.</summary>
    public Refusal? Refusal { get; init; }

    /// <summary>What must be done before another unit can be tested.</summary>
    public Hold? Hold { get; init; }

    /// <inheritdoc cref="Readiness.Due"/>
    public IReadOnlyList<Remedy> Due { get; init; } = [];

    /// <summary>What a gauge study needs next.</summary>
    public string? StudyStep { get; init; }

    public LotCount? Lot { get; init; }

    public AnalyzerLink Analyzer { get; init; }

    public PlantStatus? Plant { get; init; }

    public BackupStatus? Backup { get; init; }

    public LabelStatus? Labels { get; init; }

    public Awaiting Awaiting => Activity is null ? Awaiting.Serial : Activity.Prompt?.Awaiting ?? Awaiting.Nothing;

    /// <summary>The serial that was just refused for having used up its retests.</summary>
    public string? WaitingUnit => Refusal is { Hold.Remedy: Remedy.AllowRetest } ? Refusal.Scanned : null;

    /// <summary>Nothing has been chosen or done yet.</summary>
    public bool IsBlank => this is { Job: null, Activity: null, Result: null, Refusal: null };

    /// <summary>Without what belongs to one unit.</summary>
    internal StationState Cleared() =>
        this with
        {
            Rerun = null,
            Activity = null,
            PromptId = NewPromptId(),
            Result = null,
            TestedBefore = null,
            Notice = null,
            Cautions = [],
            Refusal = null,
        };

    /// <param name="prompt">Null once it is answered.</param>
    internal StationState Prompting(Prompt? prompt) =>
        this with
        {
            Activity = Activity! with { Prompt = prompt },
            PromptId = NewPromptId(),
        };

    /// <summary>After a scan that was not tested, with the verdict that was shown before it.</summary>
    internal StationState Refusing(string scanned, Exception error, StationState before)
    {
        var reason = error is OperationCanceledException ? "It was stopped." : Problem.Of(error);
        return Cleared() with
        {
            Result = before.Result,
            Rerun = before.Rerun,
            Cautions = before.Cautions,
            Refusal = new Refusal(scanned, reason, (error as NotReadyException)?.Hold),
        };
    }

    internal StationState Concluded(RunRecord? record) =>
        this with
        {
            Activity = null,
            PromptId = NewPromptId(),
            Result = record,
        };

    private static string NewPromptId() => Guid.NewGuid().ToString("N");
}
