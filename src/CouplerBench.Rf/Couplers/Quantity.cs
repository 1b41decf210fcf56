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

    /// <summary>The absolute difference of P1→P3 and P1→P2, the two outputs of a hybrid.</summary>
    AmplitudeBalance,

    /// <summary>The angle between P1→P3 and P1→P2, from 0 to 180 degrees.</summary>
    PhaseDifference,

    /// <summary>The loss of P1→P2 and P1→P3 together: insertion loss without the coupled power.</summary>
    ExcessLoss,

    /// <summary>Coupling less the loss of the main line in the same direction.</summary>
    OutputCoupling,

    /// <summary>P3→P4.</summary>
    CrossCoupling,

    /// <summary>What a load on P2 sees when P3 levels the source, |S22 − S21·S32/S31|, as a return loss.</summary>
    SourceMatch,
}
