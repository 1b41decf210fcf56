using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;
using CouplerBench.Web.Stations;

namespace CouplerBench.Web.Benches;

/// <param name="Station">Null where only the history is served.</param>
public sealed record BenchView(
    StationState? Station,
    IReadOnlyList<Block> Checks,
    IReadOnlyList<Run> Suspects,
    IReadOnlyList<Run> Calibrations
);

/// <summary>The bench's own record, and the acts that let it test: calibrate, check, accept and resume.</summary>
internal static class BenchRoutes
{
    private const int MostChecks = 100;
    private const int MostCalibrations = 20;

    public static IEnumerable<WebRoute> All(Station? station)
    {
        IResult Page(SiteRequest request) => BenchPage(request, station?.State);
        WebRoute Act(string name, Right right, Func<SiteRequest, StationCommand> command) =>
            StationRoutes.Form($"/bench/{name}", right, station, command, Page);

        yield return WebRoute.Get("/bench", Right.Read, Page);
        if (station is not null)
        {
            yield return Act("calibrate", Right.Test, request =>
                new Calibrate(
                    new Requester(request.Author),
                    request.Given("only") is not null && station.State.Job is { } job ? [job.Sequence] : null
                )
            );
            yield return Act("check", Right.Test, request => new CheckBench(new Requester(request.Author)));
            yield return Act("accept", Right.Judge, request =>
                new CheckBench(new Requester(request.RequiredAuthor), Reason(request))
            );
            yield return Act("resume", Right.Judge, request => Resume(request, station.State));
        }
    }

    /// <summary>
    /// A page frees one thing at a time: the unit that it names, or the station, or the unit that waits.
    /// </summary>
    private static Refresh Resume(SiteRequest request, StationState state)
    {
        var (stops, reason, author) = (request.Workspace.Stops, Reason(request), request.RequiredAuthor);
        if (request.Given("serial") is null && state.Due.Contains(Remedy.Resume))
        {
            stops.Restart(reason, author);
            return new Refresh();
        }

        string serial = request.Given("serial")
            ?? state.WaitingUnit
            ?? throw new InputException("The station is not stopped. To allow a unit one more test, give its serial.");
        stops.AllowRetest(serial, request.Given("part"), reason, author);
        return new Refresh();
    }

    private static string Reason(SiteRequest request) =>
        request.Given("reason") ?? throw new InputException("Give the reason, which is stored with your name.");

    private static IResult BenchPage(SiteRequest request, StationState? station)
    {
        var workspace = request.Workspace;
        var checks = workspace.BenchChecks.Checks(new RunFilter { Limit = MostChecks }).ToList();
        return Pages.Of<BenchPage>(
            request,
            new BenchView(
                station,
                checks.Count == 0 ? [] : [.. BenchCheckReport.History(checks)],
                [.. workspace.Units.AtRisk(new RunFilter())],
                [.. workspace.Runs.List(new RunFilter { Kind = RunKind.Calibration, Limit = MostCalibrations })]
            )
        );
    }
}
