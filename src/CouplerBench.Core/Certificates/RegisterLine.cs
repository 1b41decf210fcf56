using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;

namespace CouplerBench.Core.Certificates;

/// <summary>A certificate, and whether it still stands.</summary>
/// <param name="Doubt">What has become of its run since; null if nothing.</param>
public sealed record RegisterLine(RegisterEntry Entry, string? Doubt)
{
    public bool IsValid => Entry.SupersededBy is null && Doubt is null;

    public string Standing => Entry.SupersededBy is { } later ? $"replaced by {later}" : Doubt ?? "valid";

    /// <param name="run">Null if it cannot be found.</param>
    public static RegisterLine Of(RegisterEntry entry, Run? run) => new(entry, PaperRule.DoubtOfCertificate(run));
}
