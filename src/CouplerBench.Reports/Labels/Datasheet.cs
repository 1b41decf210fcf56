using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Pdf;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using PdfSharp.Pdf;

namespace CouplerBench.Reports.Labels;

/// <summary>The page that is packed with a unit.</summary>
internal static class Datasheet
{
    private const int MostPlots = 4;
    private const double SmallestScale = 0.25;

    public static void Write(Stream output, IEnumerable<RunRecord> records) =>
        output.Write(PdfFile.Write("Test data sheet", document =>
            {
                foreach (var record in records)
                {
                    AddPage(document, record, Blocks(record));
                }
            }));

    /// <summary>A long list of checks is printed smaller, until it all fits on the one page.</summary>
    private static void AddPage(PdfDocument document, RunRecord record, List<Block> blocks)
    {
        var lab = BenchFile.Restore(record.Bench).Lab;
        void LayOut(PdfDocument target, double scale)
        {
            using var flow = new PdfFlow(target, PdfSharp.PageSize.A4, scale) { Text = { Spells = true } };
            if (lab?.Name is { } name)
            {
                flow.Letterhead(
                    name,
                    string.Join(", ", new[] { lab.Address, lab.City, lab.Country }.OfType<string>()),
                    logo: null
                );
            }

            flow.Title("Test data sheet");
            flow.Add(blocks);
        }

        bool Fits(double scale)
        {
            using var trial = new PdfDocument();
            LayOut(trial, scale);
            return trial.PageCount == 1;
        }

        double fitting = 1;
        while (fitting > SmallestScale && !Fits(fitting))
        {
            fitting *= 0.92;
        }

        LayOut(document, fitting);
    }

    private static List<Block> Blocks(RunRecord record)
    {
        var run = record.Run;
        string status = PaperRule.Word(run);
        var limits = run.Checks.Select(check => check.Limit).ToList();
        var judged = record.Traces.Where(trace =>
            limits.Count == 0
            || trace.Channel.Quantity == Quantity.Directivity
            || limits.Exists(limit => limit.Question is null && limit.JudgedTrace == trace.Channel)
        );
        Block[] results =
        [
            run.Checks.Count > 0
                ? RunReport.Checks(run.Checks, run.PortNames, record.Findings)
                : RunReport.Quantities(record),
            .. TracePlot
                .ByQuantity(record.FrequencyHz, judged, limits, run.PortNames)
                .Take(MostPlots)
                .Select(figure => figure with { Narrow = true }),
            new Paragraph(
                $"{ReportText.Definition(run.Definition, run.PortNames)} {ReportText.Rule(run.Rule)} This sheet is "
                    + $"no calibration "
                    + "certificate.",
                Tone.Quiet
            ),
        ];
        return
        [
            .. run.Simulated ? [new Paragraph(ReportText.Simulated, Tone.Bad)] : Array.Empty<Block>(),
            new Paragraph($"Result: {status}", status == "PASS" ? Tone.Good : Tone.Bad),
            .. StandingText.Notes(run),
            Facts.Of(
                ("Part", run.Part),
                ("Serial number", PlainText.Reversible(run.Serial)),
                ("Lot", run.Lot),
                (
                    "Tested",
                    $"{Formats.Local(run.Started)}, "
                        + $"on {run.Station}{(run.Operator is null ? "" : $", by {run.Operator}")}"
                ),
                ("Procedure", run.Revision is null ? run.SequenceName : $"{run.SequenceName}, revision {run.Revision}"),
                ("Stage", run.Basis.Stage),
                ("Ports", ReportText.PortLegend(run.PortNames)),
                ("Record", $"Run {run.Id}")
            ),
            .. results,
            .. record
                .Findings.Where(finding => finding.Effect > Effect.Note)
                .Select(finding => new Paragraph(finding.Text, Tone.Caution)),
        ];
    }
}
