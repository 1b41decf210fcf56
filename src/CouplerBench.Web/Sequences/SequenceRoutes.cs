using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Operations.History;
using CouplerBench.Operations.Releases;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Sequences;

/// <param name="Shown">The hash of the content that the page shows; null if it cannot be released.</param>
public sealed record ReleaseView(string File, IReadOnlyList<Block> Blocks, string? Shown);

/// <summary>The revisions of each sequence, how any two differ, and releasing the next.</summary>
internal static class SequenceRoutes
{
    // Judging more would keep the page waiting. Re-judge takes any number.
    private const int MostRuns = 500;

    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/sequences", Right.Read, List),
            WebRoute.Get("/sequences/compare", Right.Read, Compare),
            WebRoute.Get("/sequences/release", Right.Read, Preview),
            WebRoute.Post("/sequences/release", Right.Judge, Release, Preview),
        ];

    private static IResult List(SiteRequest request) =>
        Pages.Of<SequencesPage>(request, request.Workspace.Releases.Revisions(request.Site.Sequences));

    private static IResult Compare(SiteRequest request) =>
        Pages.Report(
            request,
            "How two revisions differ",
            Difference(request, request.Field("first") ?? "", request.Field("second") ?? "")
        );

    private static List<Block> Difference(SiteRequest request, string first, string second)
    {
        var (releases, folder) = (request.Workspace.Releases, request.Site.Sequences);
        var (before, after) = (releases.ContentOf(first, folder), releases.ContentOf(second, folder));
        var lines = TextDifference.Lines(before.Content.Text, after.Content.Text);
        return
        [
            new Heading($"From {before.Title} to {after.Title}"),
            lines.Count == 0
                ? new Paragraph("They measure and judge the same.")
                : new Listing(string.Join('\n', lines)),
        ];
    }

    private static SourceText SourceOf(SiteRequest request) =>
        request.Site.Sequences?.Text(request.Given("file"))
        ?? throw new InputException("This server has no folder of sequences.");

    private static IResult Preview(SiteRequest request)
    {
        var (source, file) = (SourceOf(request), request.Given("file")!);
        var releaser = new SequenceReleaser(source);
        var sequence = releaser.Revisions[0];
        List<Block> blocks =
        [
            Facts.Of(("Sequence", sequence.Name), ("Revision", sequence.Revision), ("Hash", sequence.Hash)),
        ];
        string? shown = null;
        try
        {
            releaser.RequireReleasable();
            shown = releaser.IsReleased ? null : releaser.Identity;
            blocks.AddRange(releaser.IsReleased ? [new Paragraph("It is released.", Tone.Good)] : []);
        }
        catch (InputException error)
        {
            blocks.Add(Paragraph.Of(Problem.Of(error), Tone.Bad));
        }

        var last = request.Site.Sequences!.Releases.Read().FindLast(release => release.Name == sequence.Name);
        blocks.AddRange(
            last is null
                ? [new Heading("Content"), new Listing(releaser.Content.Text)]
                : OrWhyNot(() => Difference(request, last.Hash, file))
        );
        blocks.Add(new Heading("What it would make of the stored units"));
        blocks.AddRange(OrWhyNot(() => Effect(request, source, sequence)));
        return Pages.Of<ReleasePage>(request, new ReleaseView(file, blocks, shown));
    }

    private static IEnumerable<Block> Effect(SiteRequest request, SourceText source, Sequence sequence)
    {
        var filter = sequence is { Part: { } part, PartRow: null }
            ? new RunFilter { Part = part, Limit = MostRuns }
            : new RunFilter { Sequence = sequence.Name, Limit = MostRuns };
        var result = new Reevaluator(request.Workspace, source).Preview(filter, request.Context.RequestAborted);
        return
        [
            new Paragraph(
                $"These are the units of the newest {MostRuns} runs at most. A release changes no stored verdict.",
                Tone.Quiet
            ),
            .. result.Blocks(),
        ];
    }

    private static List<Block> OrWhyNot(Func<IEnumerable<Block>> blocks)
    {
        try
        {
            return [.. blocks()];
        }
        catch (InputException error)
        {
            return [Paragraph.Of(Problem.Of(error), Tone.Caution)];
        }
    }

    private static IResult Release(SiteRequest request)
    {
        var releaser = new SequenceReleaser(SourceOf(request));
        if (request.Given("shown") != releaser.Identity)
        {
            throw new InputException(
                "The file has changed since it was shown, so nothing was released. This is what it holds now."
            );
        }

        releaser.Release(request.Field("reason") ?? "", request.RequiredAuthor, request.Site.Clock);
        return Results.Redirect("/sequences");
    }
}
