using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Imports;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Calculator;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Access;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Analysis;

public sealed record CalculatorView(Func<string, string?> Field, IReadOnlyList<Block> Answer);

/// <summary>The calculator, and the analysis of dropped files.</summary>
internal static class AnalysisRoutes
{
    private static readonly Dictionary<string, string> NotesExample = new()
    {
        ["directivity"] = "25, 40",
        ["load"] = "1.5",
        ["power"] = "100 W",
    };

    public static IEnumerable<WebRoute> All =>
        [
            WebRoute.Get("/calculator", Right.Read, Calculator),
            WebRoute.Post("/calculator", Right.Read, Calculator),
            WebRoute.Get("/calculator/answer", Right.Read, AnswerAlone),
            WebRoute.Post("/calculator/answer", Right.Read, AnswerAlone),
            WebRoute.Post("/analyze", Right.Read, request => Pages.Report(request, "Analysis", Analyse(request))),
        ];

    private static IResult Calculator(SiteRequest request)
    {
        Func<string, string?> field =
            request.Context.Request.Query.Count + request.Form.Count > 0
                ? request.Field
                : name => NotesExample.GetValueOrDefault(name);
        return Pages.Of<CalculatorPage>(request, new CalculatorView(field, Answer(request, field)));
    }

    private static IResult AnswerAlone(SiteRequest request) =>
        Pages.Of<CalculatorAnswer>(request, Answer(request, request.Field));

    /// <summary>A file that was dropped goes before a run.</summary>
    private static RunRecord? Measured(SiteRequest request)
    {
        if (request.Form.Files["files"] is not { } file)
        {
            return request.Given("run") is { } reference ? request.Workspace.Runs.Load(reference) : null;
        }

        var source = DataSource.Read(file.OpenReadStream(), Path.GetFileName(file.FileName), hash: false);
        var importer = new Importer(null, request.Site.Bench, request.Site.Clock);
        return request.Workspace.Runs.Preview(importer.Matrix(source, request.Given("ports"), new RunLabels("file")));
    }

    private static List<Block> Answer(SiteRequest request, Func<string, string?> field)
    {
        // The page has one box for the load, and a choice of what it means.
        string? Option(string name) =>
            name == (field("load-as") ?? "vswr") && field("load") is { } load ? load : field(name);
        try
        {
            var calculation = Calculation.Parse(Option, Measured(request));
            var answer = CalculatorReport.Of(calculation, steps: false).ToList();
            var working = CalculatorReport.Of(calculation, steps: true).Skip(answer.Count);
            if (calculation.Unit is { } unit)
            {
                var band = BandChart.Of(calculation);
                return
                [
                    .. CalculatorReport.Subject(unit),
                    .. answer,
                    band.Figure,
                    .. working,
                    new Heading("Across the band"),
                    band.Table,
                ];
            }
            var (directivity, vswr) = (
                Chart.Directivity(name => name == "directivity" ? field(name) : null),
                Chart.Vswr(name => name == "power" ? field(name) : null)
            );
            return
            [
                .. answer,
                directivity.Figure,
                vswr.Figure,
                .. working,
                new Heading("Directivity chart"),
                directivity.Table,
                new Heading("VSWR and return loss chart"),
                vswr.Table,
            ];
        }
        catch (InputException error)
        {
            return [new Paragraph(ReportText.Capital(error.Message), Tone.Caution)];
        }
    }

    private static List<Block> Analyse(SiteRequest request)
    {
        var (site, form, store) = (request.Site, request.Form, request.Field("store") is not null);
        if (store && !request.May(Right.Judge))
        {
            throw RightPolicies.Refusal(request.User, Right.Judge);
        }

        var sequence = request.Given("sequence") is { } name ? site.Sequences?.Read(name, request.Field("part")) : null;
        string[] answers =
            request.Given("answers")?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries)
            ?? [];
        var importer = new Importer(sequence, site.Bench, site.Clock)
        {
            IdleLoad = request.Given("idle-load") is { } load ? Spelling.Fold(load) : null,
            Answers = GivenAnswers.Of(answers, sequence),
            EarlierStagesOf = UnitService.EarlierStages(sequence, site.Workspace),
        };
        RunLabels Labels(IFormFile file) =>
            new(Path.GetFileNameWithoutExtension(file.FileName), request.Given("into-lot"), request.Author);
        DataSource? Read(IFormFile? file) =>
            file is null ? null : DataSource.Read(file.OpenReadStream(), Path.GetFileName(file.FileName), store);

        var imports = form
            .Files.GetFiles("files")
            .Select(Func<RunRecord> (file) => () => importer.Matrix(Read(file)!, request.Given("ports"), Labels(file)))
            .ToList();
        if ((form.Files["coupling"] ?? form.Files["isolation"]) is { } first)
        {
            imports.Add(() =>
                importer.Sweeps(Read(form.Files["coupling"]), Read(form.Files["isolation"]), null, null, Labels(first))
            );
        }

        if (imports.Count == 0)
        {
            throw new InputException("Choose a file to analyse.");
        }

        return [.. imports.SelectMany(import => Report(request, import, store))];
    }

    /// <summary>One bad file does not stop the rest.</summary>
    private static IEnumerable<Block> Report(SiteRequest request, Func<RunRecord> import, bool store)
    {
        try
        {
            var record = store ? request.Workspace.Runs.Store(import()) : request.Workspace.Runs.Preview(import());

            var kept = new Paragraph(
                store ? $"Kept as run {record.Run.ShortId}." : "This analysis is not stored.",
                Tone.Quiet
            );
            return
            [
                RunReport.Banner(record.Run),
                kept,
                .. RunReport.Reasons(record),
                .. RunReport.Warnings(record),
                .. RunReport.Results(record),
            ];
        }
        catch (InputException error)
        {
            return [Paragraph.Of(Problem.Of(error), Tone.Bad)];
        }
    }
}
