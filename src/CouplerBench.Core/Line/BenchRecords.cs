using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;

namespace CouplerBench.Core.Line;

/// <summary>The newest stored calibration of one analyzer and sweep.</summary>
/// <param name="Run">Null if there is none.</param>
/// <param name="Calibration">Null too if its record is damaged.</param>
public sealed record LatestCalibration(Run? Run, StoredCalibration? Calibration)
{
    public static LatestCalibration None { get; } = new(null, null);
}

/// <summary>What the store knows of a bench, as far as that decides whether it may test.</summary>
public sealed record BenchRecords
{
    /// <summary>For the sequence that is to be run.</summary>
    public LatestCalibration Calibration { get; init; } = LatestCalibration.None;

    /// <summary>For the check standard's sequence; null if it was not looked up.</summary>
    public LatestCalibration? CalibrationForCheck { get; init; }

    /// <summary>The latest check that counts.</summary>
    public Run? LastCheck { get; init; }

    /// <summary>
    /// The checks that count and the calibrations that came after <see cref="Calibration"/>, newest first.
    /// </summary>
    public IEnumerable<Run> SinceCalibration { get; init; } = [];

    /// <summary>The runs that count for the stop rule since the last resume, newest first.</summary>
    public IReadOnlyList<Run> LatestRuns { get; init; } = [];

    /// <summary>The tests that the next unit has used up, newest first.</summary>
    public IReadOnlyList<Run> TestsOfUnit { get; init; } = [];

    /// <summary>
    /// The stages that the next unit must have passed, as they stand. Those that may be unknown are left out.
    /// </summary>
    public IReadOnlyList<StageResult> EarlierStages { get; init; } = [];

    /// <summary>The position of the run after which the station was last resumed.</summary>
    public long ResumedAfter { get; init; }
}
