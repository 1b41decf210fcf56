using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using SpreadCheetah;
using SpreadCheetah.Worksheets;

namespace CouplerBench.Reports.Exports;

/// <summary>Rows for a spreadsheet, made as they are written.</summary>
internal sealed partial record Sheet(string Name, string[] Header, IEnumerable<object?[]> Rows)
{
    private const int RowsInAWorksheet = 1_048_575;

    /// <summary>One row for each check. A run without checks still gets a row.</summary>
    public static Sheet Checks(IEnumerable<Run> runs) =>
        new(
            "Checks",
            [
                "run_id",
                "started",
                "serial",
                "part",
                "lot",
                "operator",
                "station",
                "kind",
                "simulated",
                "voided",
                "run_verdict",
                "directivity_definition",
                "decision_rule",
                "quantity",
                "port",
                "side",
                "limit",
                "from_hz",
                "to_hz",
                "worst",
                "at_hz",
                "low",
                "high",
                "margin",
                "verdict",
                "error",
                "qualifier",
                .. StandingHeader,
            ],
            from run in runs
            from check in run.Checks.DefaultIfEmpty()
            select (object?[])
                [
                run.Id,
                Formats.Timestamp(run.Started),
                run.Serial,
                run.Part,
                run.Lot,
                run.Operator,
                run.Station,
                run.Kind.Word(),
                YesNo(run.Simulated),
                YesNo(run.Standing.Voided),
                run.Verdict.Word(),
                run.Definition.Word(),
                run.Rule.Word(),
                check?.Limit.QuantityWord,
                check?.Channel.Port?.Word(),
                check?.Limit.Side.Word(),
                check?.Limit.Value,
                check?.Limit.FromHz,
                check?.Limit.ToHz,
                check?.Worst,
                check?.AtHz,
                check?.Low,
                check?.High,
                check?.Margin,
                check?.Verdict.Word(),
                run.Error,
                check?.Limit.Qualifier,
                .. StandingCells(run),
                ]
        );

    /// <summary>One row for each unit, and one column for each check's worst value.</summary>
    public static Sheet Units(IReadOnlyList<LotEntry> units)
    {
        var columns = units
            .SelectMany(unit => unit.Runs)
            .SelectMany(run => run.Checks.Select(check => (run.Basis.Stage, check.Limit)))
            .Distinct()
            .ToList();
        bool caveats = units.Any(entry => entry.Unit.Caveat is not null);

        object?[] Row(LotEntry entry, Run run) =>
            [
                run.Serial,
                run.Part,
                run.Lot,
                run.Verdict.Word(),
                Formats.Timestamp(run.Started),
                run.Operator,
                run.Station,
                YesNo(run.Simulated),
                run.Id,
                .. columns.Select(column => Reading(entry, column.Stage, column.Limit)),
                entry.Unit.Status.Word(),
                run.Standing.State.Word(),
                .. caveats ? [entry.Unit.Caveat] : Array.Empty<string?>(),
            ];

        // Programs may read the checks by their position, so later columns follow them.
        string[] header =
        [
            "serial",
            "part",
            "lot",
            "verdict",
            "started",
            "operator",
            "station",
            "simulated",
            "run_id",
            .. columns.Select(column =>
                (column.Stage is null ? "" : $"{column.Stage}: ") + ReportText.Name(column.Limit)
            ),
            "status",
            "standing",
            .. caveats ? ["note"] : Array.Empty<string>(),
        ];
        return new("Units", header, units.Select(entry => Row(entry, entry.Main)));
    }

    public static Sheet Traces(IEnumerable<RunRecord> records) =>
        new(
            "Traces",
            [
                "run_id",
                "serial",
                "simulated",
                "voided",
                "quantity",
                "port",
                "frequency_hz",
                "value",
                "low",
                "high",
                "unit",
                .. StandingHeader,
            ],
            from record in records
            from trace in record.Traces
            from i in Enumerable.Range(0, record.FrequencyHz.Length)
            select (object?[])
                [
                record.Run.Id,
                record.Run.Serial,
                YesNo(record.Run.Simulated),
                YesNo(record.Run.Standing.Voided),
                trace.Channel.Quantity.Word(),
                trace.Channel.Port?.Word(),
                record.FrequencyHz[i],
                trace.Values[i],
                trace.Low?[i],
                trace.High?[i],
                trace.Channel.Unit,
                .. StandingCells(record.Run),
                ]
        );

    /// <summary>
    /// Text goes into text cells, which no spreadsheet evaluates. Rows beyond one worksheet go on in the next.
    /// </summary>
    public static async Task WriteXlsxAsync(Stream output, IEnumerable<Sheet> sheets)
    {
        await using var workbook = await Spreadsheet.CreateNewAsync(output);
        foreach (var sheet in sheets)
        {
            await StartAsync(workbook, sheet, sheet.Name);
            long written = 0;
            foreach (object?[] row in sheet.Rows)
            {
                if (written > 0 && written % RowsInAWorksheet == 0)
                {
                    await StartAsync(workbook, sheet, $"{sheet.Name} {(written / RowsInAWorksheet) + 1}");
                }

                await workbook.AddRowAsync(Array.ConvertAll(row, Cell));
                written++;
            }
        }

        await workbook.FinishAsync();
    }

    private static string[] StandingHeader => ["standing", "status", "stage", "purpose"];

    private static object?[] StandingCells(Run run) =>
        [run.Standing.State.Word(), run.Unit?.Status.Word(), run.Basis.Stage, run.Basis.Purpose.Word()];

    private static object? Reading(LotEntry entry, string? stage, Limit limit)
    {
        var check = entry
            .Runs.Where(run => run.Basis.Stage == stage)
            .SelectMany(run => run.Checks)
            .FirstOrDefault(each => each.Limit == limit);
        return check?.Limit.Question?.Expected is null ? check?.Worst : ReportText.Value(check);
    }

    private static string YesNo(bool value) => value ? "yes" : "no";

    private static DataCell Cell(object? cell) =>
        cell switch
        {
            string text => new DataCell(SpreadsheetEscape().Replace(PlainText.Reversible(text), "_x005F_")),
            double number when double.IsFinite(number) => new DataCell(number),
            _ => default,
        };

    private static async Task StartAsync(Spreadsheet workbook, Sheet sheet, string name)
    {
        var options = new WorksheetOptions { FrozenRows = 1 };
        foreach (var (index, title) in sheet.Header.Index())
        {
            options.Column(index + 1).Width = title is "run_id" or "started" or "part" or "quantity"
                ? 24
                : Math.Max(12, title.Length + 2);
        }

        await workbook.StartWorksheetAsync(name, options);
        await workbook.AddHeaderRowAsync(
            sheet.Header,
            workbook.AddStyle(new SpreadCheetah.Styling.Style { Font = { Bold = true } })
        );
    }

    // A spreadsheet reads _x0041_ as the letter A, unless the first underscore is itself written in that way.
    [GeneratedRegex("_(?=x[0-9A-Fa-f]{4}_)")]
    private static partial Regex SpreadsheetEscape();
}
