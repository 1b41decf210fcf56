namespace CouplerBench.Core.Runs;

/// <summary>From best to worst.</summary>
public enum CorrectionState
{
    On,
    Interpolated,
    Unknown,
    Off,
}

/// <summary>What the analyzer says of its error correction.</summary>
public sealed record Calibration(CorrectionState State, string? Name, string? Type, string? Date)
{
    /// <summary>A response or a one-path calibration. Its state is unknown, as version 1.0 had it.</summary>
    public bool Partial { get; init; }

    /// <summary>The analyzer says that it is full, covers these ports and is not interpolated.</summary>
    public bool Confirmed { get; init; }

    /// <summary>The stored calibration, if it is the program's own.</summary>
    public string? RunId { get; init; }

    public static Calibration? Worst(IEnumerable<Calibration?> all) =>
        all.MaxBy(each =>
            (each?.State == CorrectionState.Off, each?.Partial == true, each?.State, each?.Confirmed != true)
        );
}
