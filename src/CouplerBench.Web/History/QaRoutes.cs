using CouplerBench.Core.Accounts;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <summary>What QA reads of many runs: statistics and comparisons.</summary>
internal static class QaRoutes
{
    public static IEnumerable<WebRoute> All =>
        [WebRoute.Get("/statistics", Right.Read, Statistics), WebRoute.Get("/compare", Right.Read, Compare)];

    public static GaugeSummary GaugeResult(SiteRequest request) =>
        request.Workspace.Gauges.Result(request.Filter, WantsSimulated(request), request.Context.RequestAborted);

    public static ProductionSummary Production(SiteRequest request) =>
        request.Workspace.Statistics.Production(
            request.Filter,
            WantsSimulated(request),
            request.Given("by") is { } by ? Keyword.Parse<Grouping>(by, "grouping") : null,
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
        var comparison = Compared(request).OlderFirst();
        return Pages.Report(request, comparison.Title, comparison.Report());
    }
}
