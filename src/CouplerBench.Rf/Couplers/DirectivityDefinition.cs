namespace CouplerBench.Rf.Couplers;

/// <summary>The three meanings that datasheets give to directivity.</summary>
public enum DirectivityDefinition
{
    /// <summary>Isolation less coupling at one coupled port, with the coupler reversed in between.</summary>
    Reversed,

    /// <summary>P1→P4 less P1→P3, reported at P4.</summary>
    SidePorts,

    /// <summary><see cref="Reversed"/> less the insertion loss.</summary>
    LossCorrected,
}
