using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Files.Json;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.History;

internal static class HistoryCommands
{
    public const string RunHelp = "A run's id, a unique start of it, or last";

    private const int RowsInATable = 1000;

    public static Verb Runs() =>
        new Verb("runs", "List runs, newest first", "--serial A1 --limit 10", List)
            .Flag("suspect", "Only the suspect runs that still decide for their units")
            .Filters()
            .Database()
            .Json();

    public static Verb Show() =>
        new Verb("show", "Show one run", "last --budget", ShowRun)
            .Operand("RUN", RunHelp)
            .Flag("budget", "List the terms of the uncertainty")
            .Flag("sequence", "Print only the sequence that it was run with")
            .Database()
            .Json();

    public static Verb Compare() =>
        new Verb("compare", "Show what differs between two runs", "last last", CompareRuns)
            .Operand("RUN", "The two runs, the earlier first", least: 2, most: 2)
            .Value("out", "FILE", "An overlay plot (.svg), or the whole comparison (.html)")
            .Flag("force", "Replace that file if it exists")
            .Database()
            .Json();

    public static Verb Note() =>
        new Verb("note", "Add a remark to a run", "last \"Returned by the customer\"", call =>
            Remark(
                call,
                runs => runs.AddNote(call.Operand("RUN")!, string.Join(' ', call.Operands("TEXT")), call.Author)
            )
        )
            .Operand("RUN", RunHelp)
            .Operands("TEXT", "The remark", least: 1)
            .Author();

    public static Verb Void() =>
        new Verb("void", "Take a run out of statistics and certificates", "last --reason \"Wrong serial\"", call =>
            Remark(call, runs => runs.Void(call.Operand("RUN")!, call.Value("reason")!, call.Author))
        )
            .Operand("RUN", RunHelp)
            .Value("reason", "TEXT", "Why", required: true)
            .Author();

    public static void Present(Invocation call, RemarkAdded added)
    {
        call.Terminal.Show([
            new Paragraph($"Run {added.Run.ShortId}, {RunReport.Subject(added.Run)}"),
            .. RunReport.Remarks([added.Remark]),
        ]);
        added.Warnings.ToList().ForEach(call.Terminal.Warn);
    }

    private static int List(Invocation call)
    {
        var filter = call.Filter;
        using var workspace = call.OpenWorkspace();
        bool any = false;
        var found = call.Flag("suspect")
            ? workspace.Units.AtRisk(filter)
            : workspace.Runs.List(filter);
        foreach (var runs in found.Chunk(RowsInATable))
        {
            call.Abort.ThrowIfCancellationRequested();
            any = true;
            if (call.Json)
            {
                Array.ForEach(runs, run => call.Terminal.ShowJson(new RunJson(run)));
            }
            else
            {
                call.Terminal.Show([RunReport.List(runs)]);
            }
        }

        if (!any)
        {
            call.Terminal.Tell($"No run in {call.DatabaseLocation} matches.");
        }

        return ExitCode.Pass;
    }

    private static int ShowRun(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        var record = workspace.Runs.Load(call.Operand("RUN")!);
        var run = record.Run;
        if (call.Json)
        {
            call.Terminal.ShowJson(new RunRecordJson(record));
        }
        else if (call.Flag("sequence"))
        {
            call.Terminal.Result(
                record.Sequence?.Text.TrimEnd()
                    ?? throw new InputException($"Run {run.ShortId} was imported without a sequence.")
            );
        }
        else
        {
            var budgets = call.Flag("budget")
                ? RunReport
                    .Budgets(record)
                    .DefaultIfEmpty(new Paragraph("This run has no uncertainty budget.", Tone.Caution))
                : [];
            var certificates = workspace
                .Register.Current(run)
                .Select(line => line.Entry)
                .Select(issued => new Paragraph(
                    $"Certificate {issued.Number} was issued at {Formats.Local(issued.Issued)}."
                ));
            call.Terminal.Show([
                .. RunCircumstances.Of(record),
                .. RunReport.Results(record),
                .. budgets,
                .. certificates,
                .. RunReport.Warnings(record),
                .. RunReport.Remarks(record.Remarks),
                .. RunReport.Reasons(record),
                RunReport.Banner(run),
            ]);
        }

        return ExitCode.Pass;
    }

    private static int CompareRuns(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        var comparison = workspace.Runs.Compare(call.Operands("RUN")[0], call.Operands("RUN")[1]);
        if (call.Value("out") is { } path)
        {
            byte[] content = Encoding.UTF8.GetBytes(comparison.AsFile(path));
            OutputFile.Write(path, call.Flag("force"), file => file.Write(content));
        }

        call.Show(comparison.ToJson, comparison.Report);
        return ExitCode.Pass;
    }

    private static int Remark(Invocation call, Func<RunService, RemarkAdded> add)
    {
        using var workspace = call.OpenWorkspace();
        Present(call, add(workspace.Runs));
        return ExitCode.Pass;
    }
}
