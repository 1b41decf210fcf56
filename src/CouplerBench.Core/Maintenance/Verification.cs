namespace CouplerBench.Core.Maintenance;

/// <summary>The outcome of checking a database against its hash chain and its format.</summary>
/// <param name="Problems">What was found altered, the records first and in their order.</param>
/// <param name="Head">
/// The newest entry's hash. Kept elsewhere, it shows later that nothing up to here was cut off or rewritten.
/// </param>
/// <param name="Conflicts">What stations sent and the plant's database did not take.</param>
public sealed record Verification(
    long Entries,
    IReadOnlyList<string> Problems,
    string? Head,
    IReadOnlyList<string> Conflicts
)
{
    public IReadOnlySet<string> DamagedKeys { get; init; } = new HashSet<string>();
}
