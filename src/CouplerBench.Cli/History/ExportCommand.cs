using CouplerBench.Cli.Shell;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.History;

internal static class ExportCommand
{
    private enum Grouping
    {
        Unit,
    }

    public static Verb Create() =>
        new Verb("export", "Write runs for other programs, or as a report", "last --format html --out report.html", Run)
            .Operand("RUN", $"{HistoryCommands.RunHelp}; otherwise the filtered runs", least: 0)
            .Value("format", "FORMAT", string.Join(", ", Keyword.All<ExportFormat>()), required: true)
            .Value("out", "PATH", "The file; for several runs as Touchstone or tables, a folder", required: true)
            .Value("by", "unit", "csv, xlsx: a row for each unit, and a column for each check")
            .Value("frequencies", "LIST", "table: only these, interpolated where they were not swept")
            .Value("quantity", "NAME", "table: two columns, of frequency and this quantity")
            .Value("port", "PORT", "table: that quantity's port")
            .Value("path", "PORT,PORT", "touchstone: one path as a two-port, like P1,P3")
            .Flag("traces", "csv: traces instead of checks. xlsx: both. json: the raw traces too")
            .Flag("force", "Replace a file that exists")
            .Filters()
            .Database();

    private static int Run(Invocation call)
    {
        var (reference, filter) = Selection.Of(call);
        var (path, force, format) = (call.Value("out")!, call.Flag("force"), call.Word<ExportFormat>("format")!.Value);
        using var workspace = call.OpenWorkspace();
        var service = new ExportService(
            workspace,
            format,
            call.Flag("traces"),
            byUnit: call.Word<Grouping>("by") is not null,
            new ExportChoice(call.Value("frequencies"), call.Value("quantity"), call.Value("port"), call.Value("path"))
            {
                AsWorkbook = path.EndsWith(".xlsx", StringComparison.OrdinalIgnoreCase),
            }
        );
        void Save(Export export, bool intoFolder)
        {
            string file = path;
            if (export.Record is { } record)
            {
                file = intoFolder ? Path.Combine(path, service.Exporter.FileName(record)) : path;
                service.Exporter.RequireFittingName(file, record);
            }

            OutputFile.Write(file, force, export.Write);
            call.Terminal.Result(file);
        }

        if (reference is not null)
        {
            Save(service.One(reference), Directory.Exists(path) || Path.EndsInDirectorySeparator(path));
            return ExitCode.Pass;
        }

        foreach (var export in service.Many(filter, call.Terminal.Warn, count => ShowProgress(call, count)))
        {
            Save(export, intoFolder: true);
        }

        return ExitCode.Pass;
    }

    private static void ShowProgress(Invocation call, int runs)
    {
        call.Abort.ThrowIfCancellationRequested();
        call.Terminal.Status($"Exporting… {runs / 100 * 100} runs");
    }
}
