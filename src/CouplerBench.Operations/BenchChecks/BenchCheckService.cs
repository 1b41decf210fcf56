using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;

namespace CouplerBench.Operations.BenchChecks;

/// <summary>Reads the stored checks of the benches.</summary>
public sealed class BenchCheckService
{
    private readonly Workspace _workspace;

    internal BenchCheckService(Workspace workspace) => _workspace = workspace;

    /// <summary>Those that count, newest first.</summary>
    public IEnumerable<Run> Checks(RunFilter filter) =>
        _workspace.Runs.List(filter with { Kind = RunKind.Check }).Where(BenchCheck.Counts);

    /// <summary>An older reference was replaced for a reason, so it never stands in for one that is in doubt.</summary>
    internal RunRecord? Reference(string station, bool simulated, string serial)
    {
        var latest = _workspace
            .History.Remarks(RemarkKind.Reference)
            .Reverse()
            .Select(remark => _workspace.Runs.Load(remark.RunId))
            .FirstOrDefault(record =>
                record.Run is { Standing.Voided: false } run
                && (run.Station, run.Simulated, run.Serial) == (station, simulated, serial)
            );
        return latest is { Run.Standing.InDoubt: false } ? latest : null;
    }
}
