using CouplerBench.Core.Runs;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Imports;

/// <summary>What a file says of how it was measured, which must travel with whatever is made of it.</summary>
public static class FileHistory
{
    /// <summary>Whether the analyzer corrected the data; null if the file does not tell.</summary>
    public static bool? WasCorrected(Network file) =>
        StatedCorrection.Of(file) is { } state ? state != CorrectionState.Off : null;

    /// <param name="calibrated">Our calibration has replaced what the analyzer said of its own.</param>
    public static IEnumerable<string> Comments(Network file, bool calibrated) =>
        file.Comments.Where(line =>
            line.StartsWith("CouplerBench ", StringComparison.Ordinal)
            || line.StartsWith("Corrected by CouplerBench", StringComparison.Ordinal)
            || line.StartsWith("SIMULATED", StringComparison.Ordinal)
            || (!calibrated && StatedCorrection.IsIn(line))
        );
}
