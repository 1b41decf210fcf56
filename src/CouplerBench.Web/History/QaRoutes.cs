using CouplerBench.Core.Accounts;
using CouplerBench.Core.Line;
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
            WebRoute.Post("/rejudge", Right.Read, request => Rejudge(request, store: false), RejudgeForm),
            WebRoute.Post("/rejudge/store", Right.Judge, request => Rejudge(request, store: true), RejudgeForm),
            WebRoute.Get("/gauge", Right.Read, Gauge) with
            {
                FormPage = GaugeForm,
            },
        ];

    public static GaugeSummary GaugeResult(SiteRequest request) =>
        request.Workspace.Statistics.Gauge(request.Filter, WantsSimulated(request), request.Context.RequestAborted);

    public static ProductionSummary Production(SiteRequest request) =>
        request.Workspace.Statistics.Production(
            request.Filter,
            WantsSimulated(request),
            byStation: request.Field("by") == "station",
            request.Context.RequestAborted
        );

    public static Comparison Compared(SiteRequest request)
    {
        if (request.Given("first") is not { } first || request.Given("second") is not { } second)
        {
            throw new InputException("Name two runs, as first and second.");
        }

        return request.Workspace.Runs.Compare(first, second);
    }

    public static IResult GaugeForm(SiteRequest request) => Pages.Of<GaugePage>(request, new GaugeView(null, null, []));

    private static bool WantsSimulated(SiteRequest request) => request.Given("simulated") is not (null or "false");

    private static IResult Statistics(SiteRequest request)
    {
        List<Block> blocks =
        [
            .. Production(request).Blocks(),
            .. request.Filter.Lot is null
                ? [new Paragraph("Name a lot to see all of its traces over their limits.", Tone.Quiet)]
                : request.Workspace.Statistics.Traces(request.Filter, WantsSimulated(request)),
        ];
        return Pages.Of<StatisticsPage>(request, blocks);
    }

    private static IResult Compare(SiteRequest request)
    {
        var comparison = Compared(request);
        return Pages.Report(request, comparison.Title, comparison.Report());
    }

    private static IResult RejudgeForm(SiteRequest request)
    {
        string? limits = request.Field("limits") ?? Reevaluator.NewestLimits(request.Workspace, request.Filter)?.Text;
        return Pages.Of<RejudgePage>(request, new RejudgeView(limits, [], Judged: false));
    }

    private static IResult Rejudge(SiteRequest request, bool store)
    {
        var site = request.Site;
        string? file = request.Given("sequence");
        var limits =
            file is not null && site.Sequences is { } folder
                ? folder.Text(file)
                : new SourceText("edited.yaml", (request.Field("limits") ?? "").ReplaceLineEndings("\n"));
        var reevaluator = new Reevaluator(request.Workspace, limits, edited: file is null || site.Sequences is null)
        {
            By = store ? request.RequiredAuthor : null,
            Store = store,
        };

        List<Problem> problems = [];
        var units = reevaluator
            .Units(request.Filter, problems.Add)
            .ConvertAll(run =>
            {
                request.Context.RequestAborted.ThrowIfCancellationRequested();
                return reevaluator.TryJudge(run, _ => { }, problems.Add);
            });
        if (units.TrueForAll(unit => unit.WouldBe is null))
        {
            throw new InputException(problems[^1]);
        }

        List<Block> blocks =
        [
            new Paragraph(ReevaluationReport.Summary(units), Tone.Caution),
            new Paragraph(
                store ? "Each result is stored as a run that is linked to its original." : "Nothing was stored.",
                Tone.Quiet
            ),
            .. problems.DistinctBy(problem => $"{problem}").Take(10).Select(problem => Paragraph.Of(problem, Tone.Bad)),
            ReevaluationReport.Table(units),
        ];
        return Pages.Of<RejudgePage>(request, new RejudgeView(request.Field("limits"), blocks, Judged: !store));
    }

    /// <summary>With a plan it shows the progress and then the result; with a lot alone, that lot's result.</summary>
    private static IResult Gauge(SiteRequest request)
    {
        if (request.Given("lot") is not { } lot)
        {
            return GaugeForm(request);
        }

        var plan =
            (request.Given("serials") ?? request.Given("operators")) is null ? null : GaugePlan.Parse(request.Field);
        var (runs, next, summary) = request.Workspace.Statistics.Progress(lot, plan);
        var result = summary?.Blocks() ?? [];
        return Pages.Of<GaugePage>(
            request,
            new GaugeView(plan, next, [.. result, .. plan is null ? [] : new[] { GaugeReport.Progress(plan, runs) }])
        );
    }
}
