using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Standings;

/// <summary>The first that applies counts.</summary>
public enum UnitStatus
{
    Fail,
    Suspect,
    Inconclusive,
    Incomplete,
    Pass,

    /// <summary>There are no limits.</summary>
    Measured,
}

/// <param name="Name">Null where the unit's sequence names no stage.</param>
/// <param name="Run">The run that decides the stage; null if there is none.</param>
public sealed record StageResult(string? Name, Run? Run)
{
    public UnitStatus Status =>
        Run switch
        {
            null => UnitStatus.Incomplete,
            { Verdict: Verdict.Fail } => UnitStatus.Fail,
            { Standing.InDoubt: true } => UnitStatus.Suspect,
            { Verdict: Verdict.Pass } => UnitStatus.Pass,
            { Verdict: Verdict.Measured } => UnitStatus.Measured,
            _ => UnitStatus.Inconclusive,
        };

    public bool IsPassed => Status >= UnitStatus.Pass;
}

/// <summary>A part and a serial. A simulated unit is never the real one.</summary>
public readonly record struct UnitKey(string? Part, string Serial, bool Simulated)
{
    public static UnitKey Of(Run run) => new(run.Part, run.Serial, run.Simulated);
}

/// <summary>How a unit stands, by all that is stored of it.</summary>
/// <param name="Stages">What decides its status: the stages of production, or one service run after them.</param>
/// <param name="Production">Its stages as production left them, which the papers and yields of its lot go by.</param>
/// <param name="Runs">All its runs, the latest first.</param>
public sealed record Unit(
    UnitKey Key,
    IReadOnlyList<StageResult> Stages,
    IReadOnlyList<StageResult> Production,
    IReadOnlyList<Run> Runs
)
{
    public UnitStatus Status => Stages.Min(stage => stage.Status);

    public UnitStatus ProductionStatus => Production.Min(stage => stage.Status);

    /// <summary>The runs whose readings stand for the unit in its lot, in the order of the stages.</summary>
    public IEnumerable<Run> ProductionRuns => Production.Select(stage => stage.Run).OfType<Run>();

    /// <summary>What its papers must add to a pass; null if nothing.</summary>
    public string? Caveat { get; init; }

    /// <summary>The station has a plant and could not ask it, so other stations may know more.</summary>
    public bool PlantIsAway { get; init; }

    /// <summary>Why it has its status.</summary>
    public string Text => UnitText.Of(this);

    /// <summary>How many of its runs come after this one.</summary>
    public int AgeOf(Run run) => Runs.TakeWhile(other => other.Id != run.Id).Count();

    /// <summary>While the plant is away, a stage without a run may have been passed on another station.</summary>
    public IReadOnlyList<StageResult> KnownStagesBefore(string? stage) =>
        [.. Production.TakeWhile(each => each.Name != stage).Where(each => each.Run is not null || !PlantIsAway)];
}
