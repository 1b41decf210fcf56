using System.Text;
using CouplerBench.Core.Checks;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using CouplerBench.Reports.Labels;
using CouplerBench.Reports.Runs;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Files.Touchstone;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Exports;

public enum ExportFormat
{
    Csv,
    Xlsx,
    Json,
    Touchstone,
    Junit,
    Html,

    /// <summary>A PDF with one page for each unit.</summary>
    Datasheet,
}

/// <summary>Writes stored runs in another program's format, holding one run at a time.</summary>
/// <param name="Traces">For CSV, traces instead of checks; for XLSX, as well; for JSON, the raw ones too.</param>
public sealed record Exporter(IRunHistory History, ExportFormat Format, bool Traces = false)
{
    private readonly SuspectRuns _suspects = new(History);

    private const int MostUnitsListed = 1000;

    /// <summary>A sheet has a row for each run that it is given, and a column for each check.</summary>
    public bool ByUnit { get; init; }

    public string ContentType =>
        Format switch
        {
            ExportFormat.Csv => "text/csv",
            ExportFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            ExportFormat.Json => "application/json",
            ExportFormat.Junit => "application/xml",
            ExportFormat.Html => "text/html",
            ExportFormat.Datasheet => "application/pdf",
            _ => "text/plain",
        };

    public static string HtmlOf(RunRecord record, IReadOnlyList<Remark> remarks) =>
        HtmlReport.Render($"Test report: {RunReport.Subject(record.Run)}", RunReport.Full(record, remarks));

    public string Extension =>
        Format switch
        {
            ExportFormat.Junit => "xml",
            ExportFormat.Datasheet => "pdf",
            _ => Format.Word(),
        };

    public string FileName(RunRecord record) =>
        OutputFile.NameFor(
            record.Run,
            Format == ExportFormat.Touchstone ? TouchstoneExport.Extension(record) : Extension
        );

    /// <summary>Other programs take the number of ports from a Touchstone file's name.</summary>
    public void RequireFittingName(string path, RunRecord record)
    {
        if (
            Format == ExportFormat.Touchstone
            && TouchstoneHeader.PortsFromName(path) is { } ports
            && $"s{ports}p" != TouchstoneExport.Extension(record)
        )
        {
            throw new InputException(
                $"{Phrase.File(path)} would hold all of the coupler's ports. Name it "
                    + $".{TouchstoneExport.Extension(record)}."
            );
        }
    }

    public void WriteRun(Stream output, RunRecord record)
    {
        switch (Format)
        {
            case ExportFormat.Html:
                output.Write(Encoding.UTF8.GetBytes(HtmlOf(record, History.Remarks(record.Run.Id))));
                break;
            case ExportFormat.Touchstone:
                TouchstoneExport.Write(output, WithSuspicion(record));
                break;
            case ExportFormat.Json:
                WriteJson(output, [record]);
                break;
            default:
                WriteRuns(output, [record.Run], "");
                break;
        }
    }

    /// <summary>Any format but Touchstone, which needs a file for each run.</summary>
    /// <param name="runs">May be read more than once.</param>
    public void WriteRuns(Stream output, IEnumerable<Run> runs, string selection)
    {
        var records = runs.Select(run => History.Load(run.Id));
        Sheet Results() => ByUnit ? Sheet.Units([.. runs]) : Sheet.Checks(runs);
        switch (Format)
        {
            case ExportFormat.Csv:
                var sheet = Traces ? Sheet.Traces(records) : Results();
                Csv.Write(output, sheet.Header, sheet.Rows);
                break;
            case ExportFormat.Xlsx:
                Sheet
                    .WriteXlsxAsync(output, Traces ? [Results(), Sheet.Traces(records)] : [Results()])
                    .GetAwaiter()
                    .GetResult();
                break;
            case ExportFormat.Datasheet:
                Datasheet.Write(output, records, new UnitStatus(History));
                break;
            case ExportFormat.Junit:
                JUnit.Write(output, runs);
                break;
            case ExportFormat.Html:
                output.Write(
                    Encoding.UTF8.GetBytes(HtmlReport.Render($"Production report: {selection}", Lot([.. runs])))
                );
                break;
            default:
                WriteJson(output, records);
                break;
        }
    }

    private static IEnumerable<Block> Lot(List<Run> runs)
    {
        // A selection that holds only simulated runs is reported on, and says so.
        var population = new Population(runs, simulated: runs.Count > 0 && runs.TrueForAll(run => run.Simulated));
        var listed = runs.Take(MostUnitsListed + 1).ToList();
        return
        [
            .. StatisticsReport.Of(population),
            new Heading(listed.Count > MostUnitsListed ? $"The newest {MostUnitsListed} runs" : "Runs"),
            RunReport.List(listed.Take(MostUnitsListed)),
        ];
    }

    private void WriteJson(Stream output, IEnumerable<RunRecord> records)
    {
        foreach (var record in records)
        {
            JsonWriting.Line(output, json =>
            {
                json.WriteRecord(record, History.Remarks(record.Run.Id));
                if (Traces)
                {
                    json.WriteRawData(record);
                }
            });
        }
    }

    /// <summary>Otherwise an import of the file would clear a unit that a failed check has put in doubt.</summary>
    private RunRecord WithSuspicion(RunRecord record) =>
        record.WithFindings([
            .. record.Findings,
            .. FindingCode.ExportInDoubt.FoundIf(
                _suspects.FailedCheckAfter(record.Run) is null
                    ? null
                    : "The file is the export of a suspect run: its bench did not pass the next check."
            ),
        ]);
}
