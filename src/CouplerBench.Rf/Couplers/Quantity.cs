namespace CouplerBench.Rf.Couplers;

/// <summary>What can be said of a coupler. Losses are positive dB.</summary>
public enum Quantity
{
    /// <summary>P1→P3, or P2→P4.</summary>
    Coupling,

    /// <summary>P2→P3, or P1→P4.</summary>
    Isolation,

    /// <summary>Isolation less coupling.</summary>
    Directivity,

    /// <summary>Half the spread of coupling over a band.</summary>
    CouplingFlatness,

    /// <summary>P1→P2.</summary>
    InsertionLoss,

    /// <summary>The absolute difference of the two couplings.</summary>
    Tracking,

    /// <summary>A port's reflection, in positive dB.</summary>
    ReturnLoss,

    /// <summary>A port's reflection, as a standing wave ratio.</summary>
    Vswr,
}
