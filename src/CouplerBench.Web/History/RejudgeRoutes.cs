using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.History;

/// <param name="Limits">The sequence's text, to be edited.</param>
/// <param name="Shown">Names the results on the page; null if there are none.</param>
public sealed record RejudgeView(RunFilter Filter, string? Limits, IReadOnlyList<Block> Blocks, string? Shown);

/// <summary>Trying other limits on stored units, and keeping what was shown.</summary>
internal static class RejudgeRoutes
{
    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/rejudge", Right.Read, Form),
            WebRoute.Post(
                "/rejudge",
                Right.Read,
                request => Page(request, Preview(request, ReevaluatorOf(request))),
                Form
            ),
            WebRoute.Post("/rejudge/store", Right.Judge, Store, Form),
        ];

    /// <summary>Version 1.1 sent the file in the field that now filters by a sequence's name.</summary>
    private static bool NamesFile(SiteRequest request) =>
        Path.GetExtension(request.Given("sequence"))?.ToLowerInvariant() is ".yaml" or ".yml";

    private static RunFilter FilterOf(SiteRequest request) =>
        NamesFile(request) ? request.Filter with { Sequence = null } : request.Filter;

    private static Reevaluator ReevaluatorOf(SiteRequest request)
    {
        string? file = request.Given(NamesFile(request) ? "sequence" : "limits-from");
        var chosen = file is null ? null : request.Site.Sequences?.Text(file);
        var text = new SourceText("edited.yaml", (request.Field("limits") ?? "").ReplaceLineEndings("\n"));
        return new Reevaluator(request.Workspace, chosen ?? text, edited: chosen is null) { By = request.Author };
    }

    private static Rejudgement Preview(SiteRequest request, Reevaluator reevaluator) =>
        reevaluator.Preview(FilterOf(request), request.Context.RequestAborted);

    private static IResult Form(SiteRequest request)
    {
        var filter = FilterOf(request);
        string? limits =
            request.Field("limits") ?? Reevaluator.NewestWithLimits(request.Workspace, filter)?.Sequence?.Text;
        return Pages.Of<RejudgePage>(request, new RejudgeView(filter, limits, [], null));
    }

    private static IResult Page(SiteRequest request, Rejudgement result)
    {
        Block[] blocks = [new Paragraph("Nothing was stored.", Tone.Quiet), .. result.Blocks()];
        return Pages.Of<RejudgePage>(
            request,
            new RejudgeView(FilterOf(request), request.Field("limits"), blocks, result.Shown)
        );
    }

    private static IResult Store(SiteRequest request)
    {
        _ = request.RequiredAuthor;
        var reevaluator = ReevaluatorOf(request);
        var result = Preview(request, reevaluator);
        if ((request.Given("shown") ?? result.Shown) != result.Shown)
        {
            request.Context.Response.StatusCode = StatusCodes.Status409Conflict;
            request.Problems =
            [
                new Paragraph(
                    "The limits or the units have changed since the results were shown. Read these, and store again.",
                    Tone.Bad
                ),
            ];
            return Page(request, result);
        }

        reevaluator.Keep(result);
        var selection = request.FilterFields.Where(field =>
            field.Key is "serial" or "part" or "lot" or "search" or "station" or "stage"
        );
        return Results.Redirect($"/runs{QueryString.Create(selection).Add("kind", RunKind.Reevaluated.Word())}");
    }
}
