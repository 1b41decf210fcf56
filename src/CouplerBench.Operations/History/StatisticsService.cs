using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics;

namespace CouplerBench.Operations.History;

/// <summary>Yield and capability.</summary>
/// <param name="Groups">Null unless groups are compared.</param>
public sealed record ProductionSummary(Population Population, GroupComparison? Groups)
{
    public IEnumerable<Block> Blocks() =>
        [.. StatisticsReport.Of(Population), .. Groups is null ? [] : StatisticsReport.Of(Groups)];
}

/// <summary>Works out statistics. With <c>simulated</c>, simulated runs are counted instead of real ones.</summary>
public sealed class StatisticsService(Workspace workspace)
{
    private const int MostCalibrations = 500;

    public ProductionSummary Production(RunFilter filter, bool simulated, Grouping? by, CancellationToken abort)
    {
        var runs = Runs(filter, abort);
        var population = new Population(runs, simulated, wholeUnits: filter is { Stage: null, Station: null })
        {
            OnlyVerdict = filter.Verdict,
            Calibrations = workspace.History.Runs(
                new RunFilter { Kind = RunKind.Calibration, Limit = MostCalibrations }
            ),
        };
        return new ProductionSummary(
            population,
            by is { } grouping ? new GroupComparison(runs, simulated, grouping) : null
        );
    }

    /// <summary>Each unit's latest traces over their limits.</summary>
    public IEnumerable<Block> Traces(RunFilter filter, bool simulated)
    {
        var selected = workspace.Runs.List(filter).Where(run => run.Simulated == simulated);
        var runs = LotEntry.Among(selected, _ => { })
            .SelectMany(unit => unit.Runs)
            .Where(run => !run.FromPlant)
            .Reverse()
            .ToList();
        return LotTraces.Of(runs.Select(run => workspace.History.Load(run.Id)), runs.Count);
    }

    private IEnumerable<Run> Runs(RunFilter filter, CancellationToken abort)
    {
        foreach (var run in workspace.Runs.List(filter))
        {
            abort.ThrowIfCancellationRequested();
            yield return run;
        }
    }
}
