namespace CouplerBench.Core.Maintenance;

/// <param name="Damaged">What could not be saved as it was.</param>
public sealed record SalvageResult(long Runs, long Remarks, long Certificates, IReadOnlyList<string> Damaged);
