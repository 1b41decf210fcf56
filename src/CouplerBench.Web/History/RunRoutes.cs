using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;
using Microsoft.AspNetCore.Http.Extensions;

namespace CouplerBench.Web.History;

/// <param name="Older">The address of the next page, if there is one.</param>
public sealed record RunList(IReadOnlyList<Run> Runs, string? Older)
{
    /// <summary>The address of the unit whose serial was searched for.</summary>
    public string? UnitPage { get; init; }
}

/// <param name="History">The runs of its unit that this database holds.</param>
public sealed record RunView(RunRecord Record, IReadOnlyList<Run> History, IReadOnlyList<RegisterLine> Certificates);

/// <summary>Finding runs, reading one, remarking on it and taking it away as a file.</summary>
internal static class RunRoutes
{
    private const int PageSize = 50;
    private const int LargestPage = 1000;

    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/runs", Right.Read, Search),
            WebRoute.Get("/runs/{id}", Right.Read, RunPage),
            WebRoute.Get("/runs/{id}/download/{format}", Right.Read, Download),
            WebRoute.Get("/runs/{id}/label", Right.Read, Label),
            WebRoute.Post("/runs/{id}/note", Right.Note, AddNote, RunPage),
            WebRoute.Post("/runs/{id}/void", Right.Judge, Void, RunPage),
            WebRoute.Post("/runs/{id}/clear", Right.Judge, Clear, RunPage),
            WebRoute.Get("/export", Right.Read, Export),
        ];

    public static RunList Page(SiteRequest request)
    {
        var (filter, http) = (request.Filter, request.Context.Request);
        int size = Math.Min(filter.Limit ?? PageSize, LargestPage);
        var runs =
            request.Workspace.Runs.List(filter with { Limit = size + 1, After = request.Given("after") }).ToList();
        if (runs.Count <= size)
        {
            return new RunList(runs, null);
        }

        var query = new QueryBuilder(http.Query.Where(field => field.Key != "after"))
        {
            { "after", runs[size - 1].Id },
        };
        return new RunList(runs[..size], $"{http.Path}{query}");
    }

    public static IResult RunPage(SiteRequest request)
    {
        var (record, workspace) = (request.LoadRun(), request.Workspace);
        var run = record.Run;
        var history = run.Unit?.Runs.Where(other => !other.FromPlant).Select(other => other with { Unit = run.Unit });
        var certificates = workspace.Register.OfUnit(run.Part, run.Serial);
        return Pages.Of<RunPage>(request, new RunView(record, [.. history?.Take(PageSize) ?? []], [.. certificates]));
    }

    /// <summary>The search button leads from a whole serial to its unit. A link keeps to the list.</summary>
    private static IResult Search(SiteRequest request)
    {
        string? unit = UnitRoutes.AddressOfSearched(request);
        return unit is not null && request.Field("go") is not null
            ? Results.Redirect(unit)
            : Pages.Of<RunsPage>(request, Page(request) with { UnitPage = unit });
    }

    private static IResult AddNote(SiteRequest request) =>
        Shown(
            request.Workspace.Runs.AddNote(request.InPath("id"), request.Field("text") ?? "", request.RequiredAuthor)
        );

    private static IResult Void(SiteRequest request) =>
        Shown(request.Workspace.Runs.Void(request.InPath("id"), request.Field("reason") ?? "", request.RequiredAuthor));

    private static IResult Clear(SiteRequest request) =>
        Shown(
            request.Workspace.Runs.Clear(request.InPath("id"), request.Field("reason") ?? "", request.RequiredAuthor)
        );

    private static IResult Shown(RemarkAdded added) => Results.Redirect($"/runs/{added.Run.Id}");

    private static IResult Download(SiteRequest request)
    {
        var format = Keyword.Parse<ExportFormat>(request.InPath("format"), "format");
        // The run's page offers a quantity and its port as one choice.
        string[] channel = request.Given("quantity")?.Split(' ') ?? [];
        var choice = new ExportChoice(
            request.Given("frequencies"),
            channel.ElementAtOrDefault(0),
            channel.ElementAtOrDefault(1) ?? request.Given("port"),
            request.Given("path")
        )
        {
            AsWorkbook = request.Given("as") == "xlsx",
        };
        var service = new ExportService(request.Workspace, format, traces: format != ExportFormat.Csv, choice: choice);
        var export = service.One(request.InPath("id"));
        return Results.File(
            Pages.Bytes(export.Write),
            service.Exporter.ContentType,
            service.Exporter.FileName(export.Record!)
        );
    }

    private static IResult Label(SiteRequest request)
    {
        var run = request.LoadRun().Run;
        byte[] label = [];
        request.Workspace.Labels.Make(run.Id, LabelFormat.Pdf, request.Author, (_, made) => label = made);
        return Results.File(label, "application/pdf", $"label-{OutputFile.NameFor(run, "pdf")}");
    }

    private static IResult Export(SiteRequest request)
    {
        var (filter, format) = (request.Filter, Keyword.Parse<ExportFormat>(request.Field("format") ?? "", "format"));
        var service = new ExportService(
            request.Workspace,
            format,
            traces: request.Field("traces") is not null,
            byUnit: request.Field("by") == "unit"
        );
        List<string> warnings = [];
        var exports = service.Many(filter, warnings.Add).ToList();

        // A browser shows nothing beside a download, so what was left out is said before it.
        if (warnings.Count > 0 && request.Field("anyway") is null)
        {
            var anyway = new Paragraph(
                "The export holds the rest.",
                Link: $"/export{request.Context.Request.QueryString.Add("anyway", "on")}"
            );
            return Pages.Report(
                request,
                "Not every run is in this export",
                [.. warnings.Select(text => new Paragraph(text, Tone.Caution)), anyway]
            );
        }

        string holds =
            format == ExportFormat.Datasheet ? "datasheets"
            : request.Field("by") == "unit" ? "units"
            : request.Field("traces") is not null || service.Exporter.NeedsFileForEachRun ? "traces"
            : "runs";
        string name = OutputFile.NameFor(filter, holds);
        return service.Exporter.NeedsFileForEachRun
            ? Pages.Zip(
                $"{name}.zip",
                exports.Select(export => (service.Exporter.FileName(export.Record!), export.Write))
            )
            : Results.File(
                Pages.Bytes(exports[0].Write),
                service.Exporter.ContentType,
                $"{name}.{service.Exporter.Extension}"
            );
    }
}
