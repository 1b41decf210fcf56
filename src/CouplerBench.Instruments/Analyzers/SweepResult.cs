using System.Numerics;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>From best to worst.</summary>
public enum CorrectionState
{
    On,
    Interpolated,
    Unknown,
    Off,
}

/// <summary>What the analyzer says of its error correction.</summary>
public sealed record Calibration(CorrectionState State, string? Name, string? Type, string? Date);

/// <summary>Checked traces in the order asked for, and the analyzer's state as read back after the sweep.</summary>
public sealed record SweepResult(
    IReadOnlyList<Complex[]> Traces,
    SweepSettings Actual,
    Calibration Calibration,
    double? ImpedanceOhm,
    IReadOnlyList<string> Warnings
);
