using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Standings;

/// <summary>
/// Decides how a unit stands, and with it what each of its runs is worth. This is the one place that does.
/// </summary>
public static class UnitRule
{
    /// <param name="runs">Every run of the unit, in any order.</param>
    /// <param name="stages">Those of a sequence that is about to be run; otherwise the unit's latest run names
    /// them.</param>
    public static Unit Assess(
        UnitKey key,
        IEnumerable<Run> runs,
        StandingRecords records,
        IReadOnlyList<string>? stages = null
    )
    {
        var order = new UnitOrder([.. runs.Select(run => run with { Standing = RunDoubt.Of(run, records) })], records);
        var contenders = Contenders(order.LatestFirst);
        var ofProduction = contenders.FindAll(run => PurposeOf(run) == Purpose.Production);
        stages ??= StagesOf(ofProduction, order.LatestFirst);
        var service = Latest(contenders) is { } latest && PurposeOf(latest) == Purpose.Service ? latest : null;
        var failedService = service is null
            ? contenders.Find(run => PurposeOf(run) == Purpose.Service && run.Verdict == Verdict.Fail)
            : null;
        var production = Production(ofProduction, stages, failedService, order);

        Run WithStanding(Run run)
        {
            var decider = service ?? Leader(ofProduction, StageOf(run, stages), stages);
            bool superseded =
                decider is not null
                && run is { Completed: true, Standing.InDoubt: false }
                && PurposeOf(run) != Purpose.Study
                && order.IsAfter(decider, run);
            string text = $"Run {run.ShortId} is superseded: the later run {decider?.ShortId} decides for the unit.";
            return superseded ? run with { Standing = new(StandingState.Superseded, text, decider!.Id) } : run;
        }

        var assessed = order.LatestFirst.ConvertAll(WithStanding);
        production = production.ConvertAll(stage => stage with { Run = assessed.Find(run => run.Id == stage.Run?.Id) });
        var unit = new Unit(
            key,
            service is null ? production : [new(service.Basis.Stage, service)],
            production,
            assessed
        );
        return unit with { Caveat = Caveats.Of(unit, ofProduction, records) };
    }

    /// <summary>An altered run counts as judged, so that an earlier pass never speaks in its place.</summary>
    private static bool IsJudged(Run run) => run.Judged || run.Standing.State == StandingState.Altered;

    /// <summary>What an altered run says of its purpose cannot be trusted.</summary>
    private static Purpose PurposeOf(Run run) => run.Altered ? Purpose.Production : run.Basis.Purpose;

    /// <summary>An altered run whose stage is lost stands for the first, so that all must be tested again.</summary>
    private static string? StageOf(Run run, IReadOnlyList<string> stages) =>
        run.Standing.State == StandingState.Altered && !stages.Contains(run.Basis.Stage)
            ? stages is [var first, ..] ? first : null
            : run.Basis.Stage;

    /// <summary>The runs that may decide, the latest first.</summary>
    private static List<Run> Contenders(List<Run> latestFirst)
    {
        var counting = latestFirst.FindAll(run =>
            !run.Standing.Voided && PurposeOf(run) != Purpose.Study && (run.Completed || IsJudged(run))
        );

        // A run with refuted evidence clears no suspicion.
        bool HidesSuspicion(Run run, int index) =>
            run.Basis.HasRefutedEvidence
            && counting
                .Skip(index + 1)
                .FirstOrDefault(earlier => earlier.Basis.Stage == run.Basis.Stage && !earlier.Basis.HasRefutedEvidence)
                is { Standing.InDoubt: true };
        return [.. counting.Where((run, index) => !HidesSuspicion(run, index))];
    }

    /// <summary>A run without limits never displaces a judged one.</summary>
    private static Run? Latest(IEnumerable<Run> latestFirst) =>
        latestFirst.FirstOrDefault(IsJudged) ?? latestFirst.FirstOrDefault();

    private static Run? Leader(List<Run> production, string? stage, IReadOnlyList<string> stages) =>
        Latest(production.Where(run => StageOf(run, stages) == stage));

    private static IReadOnlyList<string> StagesOf(List<Run> production, List<Run> all)
    {
        var latest =
            production.Find(run => run.Judged || run.Basis.Stages.Count > 0)
            ?? production.Find(run => run.Completed)
            ?? all.Find(run => run.Basis.Stages.Count > 0);
        return latest?.Basis.Stages ?? [];
    }

    /// <summary>
    /// A stage that is repeated must be followed by the later ones again, and a failed service test by all of them.
    /// </summary>
    private static List<StageResult> Production(
        List<Run> production,
        IReadOnlyList<string> stages,
        Run? failedService,
        UnitOrder order
    )
    {
        var leaders =
            stages.DefaultIfEmpty().Select(stage => new StageResult(stage, Leader(production, stage, stages))).ToList();
        bool FollowsEarlierStages(Run? run, int index) =>
            run is null
            || (
                (failedService is null || !order.HasLaterData(failedService, run))
                && leaders.Take(index).All(earlier => earlier.Run is null || order.HasLaterData(run, earlier.Run))
            );
        return
        [
            .. leaders.Select((stage, index) =>
                FollowsEarlierStages(stage.Run, index) ? stage : stage with { Run = null }
            ),
        ];
    }
}
