using CouplerBench.Core.Accounts;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Imports;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Calculator;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;

namespace CouplerBench.Web.Analysis;

public sealed record CalculatorView(Func<string, string?> Field, IReadOnlyList<Block> Answer);

/// <summary>The calculator, for figures, a run or a dropped file.</summary>
internal static class CalculatorRoutes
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
}
