namespace CouplerBench.Core.Runs;

/// <summary>
/// From mildest to gravest, as far as <see cref="Aborted"/>; the last two belong to runs that have not finished.
/// </summary>
public enum Verdict
{
    /// <summary>There were no limits.</summary>
    Measured,
    Pass,
    Inconclusive,
    Fail,
    Error,
    Aborted,

    /// <summary>The run's process died.</summary>
    Interrupted,
    Running,
}

public enum RunKind
{
    Measured,
    Imported,
    Reevaluated,

    /// <summary>Of the bench's check standard.</summary>
    Check,

    /// <summary>Holds the raw sweeps of a kit's standards.</summary>
    Calibration,
}
