namespace CouplerBench.Core.Standings;

/// <summary>Gravest first.</summary>
public enum StandingState
{
    /// <summary>The run is not as it was stored.</summary>
    Altered,

    /// <summary>The run was voided, or the run whose data it uses was.</summary>
    Void,

    /// <summary>Something that the run rests on is in doubt, or the bench was later found faulty.</summary>
    Suspect,

    /// <summary>A later run of its stage decides for the unit.</summary>
    Superseded,
    Valid,
}

/// <summary>What a verdict is worth now. The verdict itself never changes.</summary>
/// <param name="Because">The id of the run that is the cause, if another run is.</param>
public sealed record Standing(StandingState State, string Text, string? Because = null)
{
    public static Standing NotStored { get; } = new(StandingState.Valid, "This run is not stored.");

    /// <summary>For a run that was stored a moment ago, in a database that is too damaged to be searched.</summary>
    public static Standing Unread { get; } =
        new(StandingState.Suspect, "The run is stored, but the unit's other runs cannot be read. Verify the database.");

    /// <summary>The run is void. That stays so if its record is damaged too, which is the graver state.</summary>
    public bool Voided { get; init; }

    /// <summary>The ids of all causes of suspicion that QA has not cleared.</summary>
    public IReadOnlyList<string> Suspicions { get; init; } = [];

    /// <summary>QA has cleared a suspicion, and the text says why.</summary>
    public bool Cleared { get; init; }

    /// <summary>The run's numbers cannot be relied on.</summary>
    public bool InDoubt => State <= StandingState.Suspect;
}
