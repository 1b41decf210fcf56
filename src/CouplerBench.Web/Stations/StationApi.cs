using CouplerBench.Core.Accounts;
using CouplerBench.Core.Problems;
using CouplerBench.Operations.Stations;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Stations;

/// <summary>
/// The station for a handler or a robot. Each answer is the station's state, once it waits for something.
/// </summary>
internal sealed class StationApi(Station station)
{
    // Shorter than the usual timeouts of HTTP clients. After it, the state says that the station is still busy.
    private static readonly TimeSpan LongestWait = TimeSpan.FromSeconds(20);

    public IEnumerable<WebRoute> All =>
        [
            ApiRoute.Get("/api/station", "The station's state", [], _ => new StationJson(station.State)),
            ApiRoute.List("/api/sequences", "The sequences in the station's folder", [], request =>
                request.Site.Sequences!.Choices.Select(each => new SequenceJson(each.File, each.Parts, each.Usable))
            ),
            Post(
                "job",
                "Choose the sequence, or let the part choose it",
                ["sequence", "part", "operator", "lot", "purpose"],
                StationRoutes.JobOf
            ),
            Post("units", "Start a unit", ["serial"], request =>
                new TestUnit(request.Field("serial") ?? "", Machine(request))
            ),
            Post("check", "Measure the check standard", [], request => new CheckBench(Machine(request))),
            Post("calibrate", "Calibrate for every sequence", [], request => new Calibrate(Machine(request))),
            Post("confirm", "Confirm or answer the step that `prompt` names", ["prompt", "text"], request =>
                new AnswerPrompt(request.Given("text") ?? "", request.Field("prompt"))
            ),
            Post("stop", "Abort the unit under test", [], _ => new StopWork()),
        ];

    private static Requester Machine(SiteRequest request) => new(request.User.Name, IsMachine: true);

    private WebRoute Post(string name, string summary, string[] fields, Func<SiteRequest, StationCommand> command) =>
        ApiRoute.Post($"/api/station/{name}", Right.Test, summary, fields, request =>
            SendAsync(command(request), request.Context.RequestAborted)
        );

    private async Task<StationJson> SendAsync(StationCommand command, CancellationToken abort)
    {
        await station.SendAsync(command);
        bool Settled(StationState state) =>
            command is StopWork ? state.Activity is null : state.Awaiting != Awaiting.Nothing;
        var patience = Task.Delay(LongestWait, abort);
        var (state, changed) = station.Watch();
        while (!Settled(state) && await Task.WhenAny(changed, patience) == changed)
        {
            (state, changed) = station.Watch();
        }

        if (state.Refusal is { } refusal && command is not StopWork)
        {
            throw new NotReadyException(StationText.Of(refusal));
        }

        return new StationJson(state);
    }
}
