using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;
using CouplerBench.Web.History;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Stations;

/// <summary>The station's page, its stream of changes, and what its keys do.</summary>
/// <param name="station">Null where only the history is served.</param>
internal sealed class StationRoutes(Station? station, Authenticator authenticator)
{
    // A page that hears nothing for longer than this knows that the server is gone.
    private static readonly TimeSpan Heartbeat = TimeSpan.FromSeconds(2);

    private Station Station => station!;

    public IEnumerable<WebRoute> All(CancellationToken stopping) =>
        station is null
            ? [WebRoute.Get("/", Right.Read, NoStation)]
            :
            [
                WebRoute.Get("/", Right.Read, Home),
                WebRoute.Get("/station/setup", Right.Test, SetupPage),
                Form("/station/setup", Right.Test, station, JobOf, SetupPage),
                Form("/station/study", Right.Test, station, StudyOf, GaugeRoutes.Form),
                WebRoute.Get("/station/photo", Right.Read, Photo),
                new(HttpMethods.Get, "/station/events", Right.Read, request => StreamAsync(request, stopping)),
                new(HttpMethods.Post, "/station/enter", Right.Test, EnterAsync),
                Key("retest", request => new Retest(request.Field("prompt"), RequesterOf(request))),
                Key("mend", request => new ApplyRemedy(RequesterOf(request))),
                Key("stop", _ => new StopWork()),
                Key("reprint", _ => new PrintLabel()),
                Form("/runs/{id}/rerun", Right.Test, station, RerunOf, RunRoutes.RunPage),
                Form("/runs/{id}/print", Right.Test, station, LabelOf, RunRoutes.RunPage),
            ];

    /// <summary>A form that sends a command and leads to the station, or is shown again with the problem.</summary>
    public static WebRoute Form(
        string path,
        Right right,
        Station station,
        Func<SiteRequest, StationCommand> command,
        Func<SiteRequest, IResult> formPage
    )
    {
        async Task<IResult> SendAsync(SiteRequest request)
        {
            await station.SendAsync(command(request));
            if (right == Right.Judge)
            {
                await Authenticator.HandBackAsync(request);
            }

            return Results.Redirect("/");
        }

        return new WebRoute(HttpMethods.Post, path, right, SendAsync) { FormPage = formPage };
    }

    public static ChooseJob JobOf(SiteRequest request) =>
        new(
            request.Field("sequence"),
            request.Given("part"),
            request.User.Name ?? request.Field("operator"),
            request.Field("lot")
        )
        {
            Purpose = Keyword.Parse<Purpose>(request.Given("purpose") ?? Purpose.Production.Word(), "purpose"),
        };

    private static ChooseJob StudyOf(SiteRequest request) =>
        JobOf(request) with
        {
            Study = GaugeRoutes.SavedPlan(request),
        };

    private static RerunUnit RerunOf(SiteRequest request) =>
        new(
            request.Workspace.Runs.ToRerun(request.InPath("id")),
            Lot: null,
            new Requester(request.Author),
            request.Given("purpose") is { } purpose ? Keyword.Parse<Purpose>(purpose, "purpose") : null
        );

    private static PrintLabel LabelOf(SiteRequest request) => new(request.LoadRun().Run);

    private static Requester RequesterOf(SiteRequest request) => new(request.User.Name);

    private static IResult NoStation(SiteRequest request) =>
        Pages.Report(
            request,
            "No station here",
            [
                new Paragraph(
                    "This server shows the history only. Units are tested at a station, which is started with its own "
                        + "database, a folder of sequences and an analyzer."
                ),
            ]
        );

    private WebRoute Key(string name, Func<SiteRequest, StationCommand> command) =>
        new(HttpMethods.Post, $"/station/{name}", Right.Test, request => PressAsync(request, () => command(request)));

    private async Task<IResult> PressAsync(SiteRequest request, Func<StationCommand> command)
    {
        // The operator goes on with their job, though QA has walked away without deciding anything.
        bool handsBack = request.User.Lender is { } lender && lender.Name == Station.State.Job?.Operator;
        if (handsBack)
        {
            await Authenticator.HandBackAsync(request);
        }

        try
        {
            await Station.SendAsync(command());
        }
        catch (Exception error) when (error is IProblemSource && Station.State.Refusal is not null)
        {
            // The screen says why already. A failed request would read as a lost connection.
        }

        return handsBack ? Results.StatusCode(StatusCodes.Status205ResetContent) : Results.NoContent();
    }

    private IResult Home(SiteRequest request) =>
        !Station.State.IsBlank ? Pages.Of<StationPage>(request, Station.State)
        : request.May(Right.Test) ? SetupPage(request)
        : Results.Redirect("/runs");

    private IResult SetupPage(SiteRequest request) => Pages.Of<SetupPage>(request, Station.State);

    /// <summary>A badge that is scanned between units hands the station over to its wearer.</summary>
    private async Task<IResult> EnterAsync(SiteRequest request)
    {
        string text = request.Given("text") ?? "";
        if (
            request.User.Name is not null
            && Station.State is { Activity: null, Job: not null }
            && Authenticator.BadgeHolder(request, text) is { Name: { } name } wearer
        )
        {
            await Station.SendAsync(new ChangeOperator(name));
            await Authenticator.SignInAsync(request, wearer);
            return Results.StatusCode(StatusCodes.Status205ResetContent);
        }

        return await PressAsync(request, () => new Scan(text, request.Field("prompt"), RequesterOf(request)));
    }

    /// <summary>A photo's address changes with its content, so a browser may keep it.</summary>
    private IResult Photo(SiteRequest request)
    {
        request.Context.Response.Headers.CacheControl = "private, max-age=3600";
        return Station.State.Activity?.Sequence.Photo is { } photo
            ? Results.Bytes(Convert.FromBase64String(photo.Text), new Photo("", photo.Text).MediaType)
            : Results.NotFound();
    }

    /// <summary>Only the newest state is ever rendered, so a slow page skips sweeps and never falls behind.</summary>
    private async Task<IResult> StreamAsync(SiteRequest request, CancellationToken stopping)
    {
        var response = request.Context.Response;
        using var ended = CancellationTokenSource.CreateLinkedTokenSource(request.Context.RequestAborted, stopping);
        request.Dispose();
        response.ContentType = "text/event-stream";
        await response.WriteAsync("retry: 1000\n\n", CancellationToken.None);
        StationState? sent = null;
        while (!ended.IsCancellationRequested && authenticator.IsStillSignedIn(request.User))
        {
            var (state, changed) = Station.Watch();
            string message = state == sent ? "event: alive\ndata:\n\n" : await EventOfAsync(state);
            await response.WriteAsync(message, CancellationToken.None);
            sent = state;
            await Task.WhenAny(changed, Task.Delay(Heartbeat, ended.Token));
        }

        return Results.Empty;
    }

    private static async Task<string> EventOfAsync(StationState state)
    {
        string html = await HtmlReport.RenderAsync<StationPanel>(new() { [nameof(StationPanel.Model)] = state });
        return $"{string.Concat(TextEncoding.Lines(html).Select(line => $"data: {line}\n"))}\n";
    }
}
