using CouplerBench.Core.Accounts;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <param name="Limits">The sequence's text, to be edited.</param>
public sealed record RejudgeView(string? Limits, IReadOnlyList<Block> Blocks, bool Judged);

/// <param name="Plan">Null until a study has been planned.</param>
public sealed record GaugeView(GaugePlan? Plan, GaugeRound? Next, IReadOnlyList<Block> Blocks);

/// <summary>What QA does with many runs: statistics, other limits, comparisons and gauge studies.</summary>
internal static class QaRoutes
{
    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/statistics", Right.Read, Statistics),
            WebRoute.Get("/compare", Right.Read, Compare),
            WebRoute.Get("/rejudge", Right.Read, RejudgeForm),
            WebRoute.Post("/rejudge", Right.Read, visit => Rejudge(visit, store: false), RejudgeForm),
            WebRoute.Post("/rejudge/store", Right.Judge, visit => Rejudge(visit, store: true), RejudgeForm),
            WebRoute.Get("/gauge", Right.Read, Gauge) with
            {
                FormPage = GaugeForm,
            },
        ];

    public static Summarising Summarise(Visit visit) =>
        new(visit.Database.History.Runs(visit.Filter), simulated: visit.Given("simulated") is not (null or "false"));

    public static Summary Production(Visit visit) =>
        Summarise(visit).Production(visit.Database.History, byStation: visit.Field("by") == "station");

    public static Comparison Compared(Visit visit) =>
        visit.Given("first") is { } first && visit.Given("second") is { } second
            ? Comparing.Runs(visit.Database, first, second)
            : throw new InputException("Name two runs, as first and second.");

    public static IResult GaugeForm(Visit visit) => Pages.Of<GaugePage>(visit, new GaugeView(null, null, []));

    private static IResult Statistics(Visit visit)
    {
        var history = visit.Database.History;
        var units = visit.Filter.Lot is null
            ? null
            : history.Runs(visit.Filter).Where(run => run.Simulated == visit.Given("simulated") is not null);
        List<Block> blocks =
        [
            .. Production(visit).Blocks(),
            .. units is null
                ? [new Paragraph("Name a lot to see all of its traces over their limits.", Tone.Quiet)]
                : LotTraces.Of(history, LatestRuns.Of(units)),
        ];
        return Pages.Of<StatisticsPage>(visit, blocks);
    }

    private static IResult Compare(Visit visit)
    {
        var comparison = Compared(visit);
        return Pages.Report(visit, comparison.Title, comparison.Report());
    }

    private static SourceText? StoredLimits(Visit visit) =>
        visit
            .Database.History.Runs(visit.Filter)
            .FirstOrDefault(run =>
                run is { Completed: true, Kind: RunKind.Measured or RunKind.Imported, SequenceName: not null }
            )
            is { } newest
            ? visit.Database.History.Load(newest.Id).Sequence
            : null;

    private static IResult RejudgeForm(Visit visit) =>
        Pages.Of<RejudgePage>(
            visit,
            new RejudgeView(visit.Field("limits") ?? StoredLimits(visit)?.Text, [], Judged: false)
        );

    private static IResult Rejudge(Visit visit, bool store)
    {
        var site = visit.Site;
        string? file = visit.Given("sequence");
        var limits =
            file is not null && site.Sequences is { } folder
                ? folder.Text(file)
                : new SourceText("edited.yaml", (visit.Field("limits") ?? "").ReplaceLineEndings("\n"));
        var rejudging = new Rejudging(
            visit.Database,
            limits,
            site.Bench,
            site.Clock,
            edited: file is null || site.Sequences is null
        )
        {
            By = store ? visit.RequiredAuthor : null,
            Store = store,
        };

        List<Problem> problems = [];
        var units = rejudging
            .Units(visit.Filter, problems.Add)
            .ConvertAll(run =>
            {
                visit.Context.RequestAborted.ThrowIfCancellationRequested();
                return rejudging.TryJudge(run, _ => { }, problems.Add);
            });
        if (units.TrueForAll(unit => unit.WouldBe is null))
        {
            throw new InputException(problems[^1]);
        }

        List<Block> blocks =
        [
            new Paragraph(RejudgingReport.Summary(units), Tone.Caution),
            new Paragraph(
                store ? "Each result is stored as a run that is linked to its original." : "Nothing was stored.",
                Tone.Quiet
            ),
            .. problems.DistinctBy(problem => $"{problem}").Take(10).Select(problem => Paragraph.Of(problem, Tone.Bad)),
            RejudgingReport.Table(units),
        ];
        return Pages.Of<RejudgePage>(visit, new RejudgeView(visit.Field("limits"), blocks, Judged: !store));
    }

    /// <summary>With a plan it shows the progress and then the result; with a lot alone, that lot's result.</summary>
    private static IResult Gauge(Visit visit)
    {
        if (visit.Given("lot") is not { } lot)
        {
            return GaugeForm(visit);
        }

        var plan = (visit.Given("serials") ?? visit.Given("operators")) is null ? null : GaugePlan.Parse(visit.Field);
        var runs = visit.Database.History.Runs(new RunFilter { Lot = lot }).ToList();
        var next = plan?.Next(runs);
        var result = next is null
            ? new Summarising(runs, simulated: runs.Count > 0 && runs.TrueForAll(run => run.Simulated)).Gauge().Blocks()
            : [];
        return Pages.Of<GaugePage>(
            visit,
            new GaugeView(plan, next, [.. result, .. plan is null ? [] : new[] { GaugeReport.Progress(plan, runs) }])
        );
    }
}
