using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Storage.Runs;

namespace CouplerBench.Operations.BenchChecks;

/// <summary>Finds the runs that a failed check puts in doubt. It reads the checks once.</summary>
internal sealed class SuspectFinder(RunHistory history)
{
    private List<SuspectPeriod> Periods =>
        field ??= SuspectPeriod.Among(new BenchCheckService(history).Checks(new RunFilter()));

    /// <summary>The check that puts a run in doubt, or null. A re-evaluation shares the fate of its data.</summary>
    public Run? FailedCheckAfter(Run run) =>
        run is { Kind: RunKind.Reevaluated, Parent: { } parent }
            ? FailedCheckAfter(history.Load(parent).Run)
            : Periods.Find(period => period.Holds(run))?.Failed;

    /// <summary>Each unit that has not been tested again since, by its latest run, newest first.</summary>
    public IEnumerable<Run> Units(RunFilter filter)
    {
        var atRisk = Periods
            .SelectMany(period =>
                history
                    .Runs(new RunFilter { Station = period.Failed.Station, After = period.Failed.Id })
                    .TakeWhile(run => run.Position > period.Good.Position)
                    .Where(run => IsTest(run) && period.Holds(run) && Latest(run).Id == run.Id)
            )
            .ToDictionary(run => run.Id);
        var chosen =
            filter with { Limit = null } == new RunFilter() ? RunOrder.NewestFirst(atRisk.Values)
            : atRisk.Count == 0 ? []
            : history.Runs(filter with { Limit = null }).Where(run => atRisk.ContainsKey(run.Id));
        return chosen.Take(filter.Limit ?? int.MaxValue);
    }

    private static bool IsTest(Run run) => run is { Kind: RunKind.Measured, Completed: true, Voided: false };

    private Run Latest(Run run) =>
        history
            .Runs(new RunFilter { Serial = run.Serial })
            .First(other => IsTest(other) && (other.Part, other.Simulated) == (run.Part, run.Simulated));
}
