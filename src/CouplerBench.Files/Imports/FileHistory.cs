using CouplerBench.Core.Runs;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Imports;

/// <summary>What a file says of how it was measured, which must travel with whatever is made of it.</summary>
public static class FileHistory
{
    private const string Mark = "Corrected by CouplerBench";

    /// <summary>Whether the analyzer or this program corrected the data; null if the file does not tell.</summary>
    public static bool? WasCorrected(Network file) =>
        StatedCorrection.Of(file) is { } state ? state != CorrectionState.Off
        : file.Comments.Any(line => line.StartsWith(Mark, StringComparison.Ordinal)) ? true
        : null;

    /// <summary>An analyzer that drives only one port may fill the other's place with a copy.</summary>
    public static bool CopiesS11(Network file) =>
        file.Ports == 2
        && file.Parameters.TryGetValue(new(1, 1), out var first)
        && file.Parameters.TryGetValue(new(2, 2), out var second)
        && first.AsSpan().SequenceEqual(second)
        && first.AsSpan().ContainsAnyExcept(first[0]);

    /// <summary>The comments for a file that is made from this one, with the files that were used for it.</summary>
    /// <param name="calibrated">Our calibration has replaced what the analyzer said of its own.</param>
    public static IEnumerable<string> Continued(Network file, IEnumerable<string?> used, bool calibrated) =>
        Carried(file, calibrated).Prepend($"{Mark} with {string.Join(", ", used)}");

    private static IEnumerable<string> Carried(Network file, bool calibrated) =>
        file.Comments.Where(line =>
            line.StartsWith("CouplerBench ", StringComparison.Ordinal)
            || line.StartsWith(Mark, StringComparison.Ordinal)
            || line.StartsWith("SIMULATED", StringComparison.Ordinal)
            || (!calibrated && StatedCorrection.IsIn(line))
        );
}
