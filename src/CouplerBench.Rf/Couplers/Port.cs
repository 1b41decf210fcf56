namespace CouplerBench.Rf.Couplers;

/// <summary>A coupler's ports by role, whatever its maker numbers them.</summary>
public enum Port
{
    /// <summary>Main input.</summary>
    P1 = 1,

    /// <summary>Main output.</summary>
    P2,

    /// <summary>Coupled forward.</summary>
    P3,

    /// <summary>Coupled reflected; a three-port coupler has none.</summary>
    P4,
}
