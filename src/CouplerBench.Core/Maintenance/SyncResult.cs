using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Maintenance;

/// <param name="Conflicts">What the server has not taken from this station, in this sync or an earlier one.</param>
public sealed record SyncResult(long Runs, long Remarks, long Certificates, IReadOnlyList<Problem> Conflicts);
