using System.Text;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Exports;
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

    /// <summary>A row for each frequency of one run.</summary>
    Table,
}

/// <summary>Some runs, both as a list shows them and whole. Each sequence may be read more than once.</summary>
/// <param name="Selection">The filter that chose them, in words.</param>
public sealed record ExportedRuns(string Selection, IEnumerable<Run> Runs, IEnumerable<RunRecord> Records)
{
    /// <summary>Their units, where the export has a row or a page for each.</summary>
    public IReadOnlyList<LotEntry> Units { get; init; } = [];
}

/// <summary>Writes stored runs in another program's format, holding one run at a time.</summary>
/// <param name="Traces">For CSV, traces instead of checks; for XLSX, as well; for JSON, the raw ones too.</param>
public sealed record Exporter(ExportFormat Format, bool Traces = false)
{
    private const int MostUnitsListed = 1000;

    /// <summary>A sheet has a row for each unit, and a column for each check.</summary>
    public bool ByUnit { get; init; }

    public ExportChoice Choice { get; init; } = new();

    public bool NeedsFileForEachRun => Format is ExportFormat.Touchstone or ExportFormat.Table;

    private ExportFormat Container =>
        Format != ExportFormat.Table ? Format
        : Choice.AsWorkbook ? ExportFormat.Xlsx
        : ExportFormat.Csv;

    public string ContentType =>
        Container switch
        {
            ExportFormat.Csv => "text/csv",
            ExportFormat.Xlsx => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
            ExportFormat.Json => "application/json",
            ExportFormat.Junit => "application/xml",
            ExportFormat.Html => "text/html",
            ExportFormat.Datasheet => "application/pdf",
            _ => "text/plain",
        };

    public static string HtmlOf(RunRecord record) =>
        HtmlReport.Render($"Test report: {RunReport.Subject(record.Run)}", RunReport.Full(record));

    public string Extension =>
        Format switch
        {
            ExportFormat.Junit => "xml",
            ExportFormat.Datasheet => "pdf",
            _ => Container.Word(),
        };

    public string FileName(RunRecord record) =>
        OutputFile.NameFor(
            record.Run,
            ExtensionFor(record)
        );

    /// <summary>Other programs take the number of ports from a Touchstone file's name.</summary>
    public void RequireFittingName(string path, RunRecord record)
    {
        if (
            Format == ExportFormat.Touchstone
            && TouchstoneHeader.PortsFromName(path) is { } ports
            && $"s{ports}p" != ExtensionFor(record)
        )
        {
            string holds = Choice.Path is null ? "all of the coupler's ports" : "two ports";
            throw new InputException($"{Phrase.File(path)} would hold {holds}. Name it .{ExtensionFor(record)}.");
        }
    }

    public void WriteRun(Stream output, RunRecord record)
    {
        switch (Format)
        {
            case ExportFormat.Html:
                output.Write(Encoding.UTF8.GetBytes(HtmlOf(record)));
                break;
            case ExportFormat.Touchstone:
                TouchstoneExport.Write(output, record, Choice.PathOn(record.Run.PortNames));
                break;
            case ExportFormat.Table when Choice.AsWorkbook:
                new CorrectionTable(record, Choice).WriteXlsx(output);
                break;
            case ExportFormat.Table:
                new CorrectionTable(record, Choice).WriteCsv(output);
                break;
            default:
                LotEntry[] own = record.Run.Unit is { } unit ? [new(unit, [record.Run])] : [];
                WriteRuns(output, new ExportedRuns("", [record.Run], [record]) { Units = own });
                break;
        }
    }

    /// <summary>Any format but those that need a file for each run.</summary>
    public void WriteRuns(Stream output, ExportedRuns exported)
    {
        var (selection, runs, records) = exported;
        Sheet Results() => ByUnit ? Sheet.Units(exported.Units) : Sheet.Checks(runs);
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
                Datasheet.Write(output, records);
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
        bool simulated = runs.Count > 0 && runs.TrueForAll(run => run.Simulated);
        var population = new Population(runs, simulated, wholeUnits: true);
        var listed = runs.Take(MostUnitsListed + 1).ToList();
        return
        [
            .. StatisticsReport.Of(population),
            new Heading(listed.Count > MostUnitsListed ? $"The newest {MostUnitsListed} runs" : "Runs"),
            RunReport.List(listed.Take(MostUnitsListed)),
        ];
    }

    private string ExtensionFor(RunRecord record) =>
        Format == ExportFormat.Touchstone
            ? TouchstoneExport.Extension(record, Choice.PathOn(record.Run.PortNames))
            : Extension;

    private void WriteJson(Stream output, IEnumerable<RunRecord> records)
    {
        foreach (var record in records)
        {
            JsonOutput.Line<object>(output, Traces ? new RawRunJson(record) : new RunRecordJson(record));
        }
    }
}
