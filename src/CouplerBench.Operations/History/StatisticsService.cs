using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics;

namespace CouplerBench.Operations.History;

/// <summary>Yield and capability.</summary>
/// <param name="Stations">Null unless the stations are compared.</param>
public sealed record ProductionSummary(Population Population, StationComparison? Stations)
{
    public IEnumerable<Block> Blocks() =>
        [.. StatisticsReport.Of(Population), .. Stations is null ? [] : StatisticsReport.Of(Stations)];
}

/// <summary>A gauge R&amp;R of each check.</summary>
public sealed record GaugeSummary(IReadOnlyList<(CheckKey Key, GaugeStudy Study)> Studies, bool Simulated)
{
    public IEnumerable<Block> Blocks()
    {
        Block[] notice = Simulated ? [new Paragraph(ReportText.Simulated, Tone.Caution)] : [];
        return [.. notice, .. Studies.SelectMany(each => GaugeReport.Of(each.Key, each.Study))];
    }
}

/// <summary>How far a gauge study has got.</summary>
/// <param name="Next">Null once it is complete, and then its result is known.</param>
public sealed record GaugeProgress(IReadOnlyList<Run> Runs, GaugeRound? Next, GaugeSummary? Result);

/// <summary>Works out statistics. With <c>simulated</c>, simulated runs are counted instead of real ones.</summary>
public sealed class StatisticsService(Workspace workspace)
{
    private const int MostCalibrations = 500;

    public ProductionSummary Production(RunFilter filter, bool simulated, bool byStation, CancellationToken abort)
    {
        var runs = Runs(filter, abort);
        var population = new Population(runs, simulated, wholeUnits: filter is { Stage: null, Station: null })
        {
            Calibrations =
                workspace.History.Runs(new RunFilter { Kind = RunKind.Calibration, Limit = MostCalibrations }),
        };
        return new ProductionSummary(population, byStation ? new StationComparison(runs, simulated) : null);
    }

    public GaugeSummary Gauge(RunFilter filter, bool simulated, CancellationToken abort) =>
        new(GaugeStudy.OfRuns(Runs(filter, abort), simulated), simulated);

    /// <param name="plan">Without one, the lot is taken to be a finished study.</param>
    public GaugeProgress Progress(string lot, GaugePlan? plan)
    {
        var runs = workspace.Runs.List(new RunFilter { Lot = lot }).ToList();
        if (plan?.Next(runs) is { } next)
        {
            return new GaugeProgress(runs, next, null);
        }

        bool simulated = runs.Count > 0 && runs.TrueForAll(run => run.Simulated);
        return new GaugeProgress(runs, null, new GaugeSummary(GaugeStudy.OfRuns(runs, simulated), simulated));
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
