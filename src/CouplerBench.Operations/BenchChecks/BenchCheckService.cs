using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Storage.Runs;

namespace CouplerBench.Operations.BenchChecks;

/// <summary>Reads the stored checks of the benches.</summary>
public sealed class BenchCheckService
{
    private readonly RunHistory _history;

    internal BenchCheckService(RunHistory history) => _history = history;

    /// <summary>Those that count, newest first.</summary>
    public IEnumerable<BenchCheck> Checks(RunFilter filter)
    {
        var references = _history.Remarks(RemarkKind.Reference).Select(remark => remark.RunId).ToHashSet();
        return _history
            .Runs(filter with { Kind = RunKind.Check })
            .Where(BenchCheck.Counts)
            .Select(run => new BenchCheck(run, references.Contains(run.Id)));
    }

    /// <summary>The units that were tested between a good check and a failed one, and not since.</summary>
    public IEnumerable<Run> UnitsAtRisk(RunFilter filter) => new SuspectFinder(_history).Units(filter);

    /// <summary>The check that puts a run in doubt, or null.</summary>
    public Run? FailedCheckAfter(Run run) => new SuspectFinder(_history).FailedCheckAfter(run);

    /// <summary>An older reference was replaced for a reason, so it never stands in for a damaged one.</summary>
    internal RunRecord? Reference(string station, bool simulated, string serial)
    {
        var latest = _history
            .Remarks(RemarkKind.Reference)
            .Reverse()
            .Select(remark => _history.Load(remark.RunId))
            .FirstOrDefault(record =>
                record.Run is { Voided: false } run
                && (run.Station, run.Simulated, run.Serial) == (station, simulated, serial)
            );
        return latest is { Run.Altered: false } ? latest : null;
    }
}
