using CouplerBench.Cli.Shell;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Runs;

namespace CouplerBench.Cli.History;

internal static class ExportCommand
{
    public static Verb Create() =>
        new Verb("export", "Write runs for other programs, or as a report", "last --format html --out report.html", Run)
            .Operand("RUN", $"{HistoryCommands.RunHelp}; otherwise the filtered runs", least: 0)
            .Value("format", "FORMAT", string.Join(", ", Keyword.All<ExportFormat>()), required: true)
            .Value("out", "PATH", "The file; for several runs as Touchstone, a folder", required: true)
            .Flag("traces", "csv: traces instead of checks. xlsx: both. json: the raw traces too")
            .Flag("force", "Replace a file that exists")
            .Filters()
            .Database();

    private static int Run(Invocation call)
    {
        var (reference, filter) = Selection.Of(call);
        var (path, force, format) = (call.Value("out")!, call.Flag("force"), call.Word<ExportFormat>("format")!.Value);
        using var database = call.OpenDatabase();
        var exporter = new Exporter(database.History, format, call.Flag("traces"));
        void WriteOne(RunRecord record, bool intoFolder)
        {
            string file = intoFolder ? Path.Combine(path, exporter.FileName(record)) : path;
            exporter.RequireFittingName(file, record);
            OutputFile.Write(file, force, output => exporter.WriteRun(output, record));
            call.Terminal.Result(file);
        }

        if (reference is not null)
        {
            WriteOne(database.History.Load(reference), Directory.Exists(path) || Path.EndsInDirectorySeparator(path));
            return ExitCode.Pass;
        }

        var runs = Watched(call, database.History.Runs(filter));
        if (!runs.Any())
        {
            throw new InputException($"No run in {call.DatabaseLocation} matches, so nothing was written.");
        }

        if (format != ExportFormat.Touchstone)
        {
            OutputFile.Write(path, force, output => exporter.WriteRuns(output, runs, $"{filter}"));
            call.Terminal.Result(path);
            return ExitCode.Pass;
        }

        foreach (var run in runs)
        {
            if (run.Completed)
            {
                WriteOne(database.History.Load(run.Id), intoFolder: true);
            }
            else
            {
                call.Terminal.Warn($"Run {run.ShortId} ended as {run.Verdict.Word()}, and was left out.");
            }
        }

        return ExitCode.Pass;
    }

    private static IEnumerable<Run> Watched(Invocation call, IEnumerable<Run> runs) =>
        runs.Select(
            (run, index) =>
            {
                call.Abort.ThrowIfCancellationRequested();
                call.Terminal.Status($"Exporting… {index / 100 * 100} runs");
                return run;
            }
        );
}
