using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.History;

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
public sealed record GaugeProgress(GaugePlan? Plan, IReadOnlyList<Run> Runs, GaugeRound? Next, GaugeSummary? Result);

/// <summary>Plans gauge studies, and works out those that are finished.</summary>
public sealed class GaugeService(Workspace workspace)
{
    public List<GaugePlan> Plans => workspace.Database.GaugePlans.All();

    /// <exception cref="InputException">A study of that name has begun with another plan.</exception>
    public void Save(GaugePlan plan)
    {
        if (PlanOf(plan.Lot) is { } earlier && !earlier.IsSameAs(plan) && RunsOf(plan.Lot).Exists(GaugePlan.IsTrial))
        {
            throw new InputException(
                $"The study {PlainText.Quote(plan.Lot)} has begun with another plan. Give this one a new name."
            );
        }

        if (
            RunsOf(plan.Lot).Find(run => run.Basis is { Purpose: not Purpose.Study, SequenceHash: not null })
                is { } other
            && PlanOf(plan.Lot) is null
        )
        {
            throw new InputException(
                $"{PlainText.Quote(other.Lot!)} is a lot of units that were tested. Give the study a name of its own."
            );
        }

        workspace.Database.GaugePlans.Save(plan);
    }

    /// <summary>Null for a lot that was measured without a plan.</summary>
    public GaugePlan? PlanOf(string lot) =>
        Plans.Find(plan => plan.Lot.Equals(lot, StringComparison.OrdinalIgnoreCase))
        ?? workspace
            .History.Runs(new RunFilter { Lot = lot })
            .Where(run => run is { Kind: RunKind.Measured, Completed: true, Basis.Purpose: Purpose.Study })
            .Take(1)
            .Select(run => workspace.History.Load(run.Id).Detail.Study)
            .FirstOrDefault();

    /// <exception cref="InputException">The runs do not fill a study, or not the one that was planned.</exception>
    public GaugeSummary Result(RunFilter filter, bool simulated, CancellationToken abort)
    {
        if (filter.Lot is { } lot && PlanOf(lot) is { } plan && plan.Next(RunsOf(lot)) is { } next)
        {
            throw new InputException($"The study is not finished. {next.Instruction(plan.Trials)}");
        }

        var runs = workspace.Runs.List(filter).TakeWhile(_ => !abort.IsCancellationRequested).ToList();
        abort.ThrowIfCancellationRequested();
        return new(GaugeStudy.OfRuns(runs, simulated), simulated);
    }

    /// <param name="tried">A plan to show in place of the stored one.</param>
    public GaugeProgress Progress(string lot, GaugePlan? tried)
    {
        var (plan, runs) = (tried ?? PlanOf(lot), RunsOf(lot));
        if (plan?.Next(runs) is { } next)
        {
            return new GaugeProgress(plan, runs, next, null);
        }

        bool simulated = runs.Count > 0 && runs.TrueForAll(run => run.Simulated);
        return new GaugeProgress(plan, runs, null, new GaugeSummary(GaugeStudy.OfRuns(runs, simulated), simulated));
    }

    private List<Run> RunsOf(string lot) => [.. workspace.Runs.List(new RunFilter { Lot = lot })];
}
