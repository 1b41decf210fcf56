using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Operations.Certificates;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Units;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <summary>What the pages read, as the same JSON that the commands print.</summary>
internal static class HistoryApi
{
    public static IEnumerable<WebRoute> All =>
        [
            ApiRoute.List(
                "/api/runs",
                "Runs, newest first. The Link header names the next page",
                [.. RunFilter.Names, "after"],
                Runs
            ),
            ApiRoute.Get("/api/runs/{id}", "One run, with its traces and remarks", [], request =>
                new RunRecordJson(request.LoadRun())
            ),
            ApiRoute.List("/api/units", "How the units of the filtered runs stand", RunFilter.Names, request =>
                UnitRoutes.Units(request).Select(unit => new UnitJson(unit))
            ),
            ApiRoute.List(
                "/api/suspects",
                "The suspect runs that still decide for their units",
                RunFilter.Names,
                Suspects
            ),
            ApiRoute.Get(
                "/api/statistics",
                "Yield, capability, and what needs attention",
                [.. RunFilter.Names, "simulated", "by"],
                Statistics
            ),
            ApiRoute.Get(
                "/api/gauge",
                "A gauge study of the filtered runs",
                [.. RunFilter.Names, "simulated"],
                request => new GaugeJson(QaRoutes.GaugeResult(request).Studies)
            ),
            ApiRoute.Get("/api/compare", "What differs between two runs", ["first", "second"], request =>
                QaRoutes.Compared(request).ToJson()
            ),
            ApiRoute.List("/api/certificates", "The register, newest first", ["search"], request =>
                request.Workspace.Register.Search(request.Field("search")).Select(line => new CertificateJson(line))
            ),
            ApiRoute.List("/api/drafts", "Certificates that wait for approval", [], request =>
                request.Workspace.Drafts.Open().Select(draft => new DraftJson(draft))
            ),
        ];

    private static IEnumerable<RunJson> Runs(SiteRequest request)
    {
        var (runs, older) = RunRoutes.Page(request);
        if (older is not null)
        {
            request.Context.Response.Headers.Link = $"<{older}>; rel=\"next\"";
        }

        return runs.Select(run => new RunJson(run));
    }

    private static IEnumerable<RunJson> Suspects(SiteRequest request) =>
        request.Workspace.Units.AtRisk(request.Filter).Select(run => new RunJson(run));

    private static StatisticsJson Statistics(SiteRequest request)
    {
        var (population, stations) = QaRoutes.Production(request);
        return new StatisticsJson(population, stations);
    }
}

internal sealed class DraftJson(Draft draft)
{
    public string Id => draft.Id;

    public string Run => draft.RunId;

    public string? PreparedBy => draft.Order.PreparedBy;

    public string Prepared => Formats.Timestamp(draft.Time);

    public string? Customer => draft.Order.Customer;

    public string? Amends => draft.Order.Amends;
}
