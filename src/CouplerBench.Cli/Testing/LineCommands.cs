using CouplerBench.Cli.History;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Testing;

internal static class LineCommands
{
    public static Verb Resume() =>
        new Verb("resume", "Let a stopped station go on", "--reason \"Cable replaced\"", ResumeStation)
            .Value("reason", "TEXT", "Why it may", required: true)
            .Value("serial", "TEXT", "Only allow this unit one more test; otherwise every unit gets one")
            .Value("part", "TEXT", "Its part, if several have that serial")
            .Author();

    public static Verb Label() =>
        new Verb("label", "Write or reprint a unit's label", "last --format pdf --out label.pdf", WriteLabel)
            .Operand("RUN", HistoryCommands.RunHelp)
            .Value("format", "FORMAT", "zpl or pdf; otherwise as the file's name ends")
            .Value("out", "FILE", "The file to write")
            .Flag("force", "Replace that file if it exists")
            .Flag("print", "Send it to the bench file's printer")
            .Database();

    private static int ResumeStation(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        string? station = call.Value("bench") is null ? null : call.Bench.Station;
        string reason = call.Value("reason")!;
        var (remark, freed) = call.Value("serial") is { } serial
            ? workspace.Stops.AllowRetest(serial, call.Value("part"), reason, call.Author)
            : workspace.Stops.Resume(station, reason, call.Author);
        call.Terminal.Show([
            .. RunReport.Remarks([remark]),
            .. freed.Select(run => new Paragraph($"{$"{run.Part} {run.Serial}".Trim()} may be tested once more.")),
        ]);
        return ExitCode.Pass;
    }

    private static int WriteLabel(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        var (run, printer, path) = (
            workspace.Runs.Load(call.Operand("RUN")!).Run,
            call.Bench.Printer,
            call.Value("out")
        );
        if (call.Flag("print") ? printer is null : path is null)
        {
            throw new InputException("Give --out FILE, or --print with a bench file that has a `printer`.");
        }

        // A run that can have no label is bad input, and no fault of the printer.
        _ = PaperRule.Word(run);
        var format = call.Word<LabelFormat>("format")
            ?? (path?.EndsWith(".pdf", StringComparison.OrdinalIgnoreCase) == true ? LabelFormat.Pdf : LabelFormat.Zpl);
        if (path is not null)
        {
            workspace.Labels.Make(run.Id, format, call.Author, (_, label) =>
                OutputFile.Write(path, call.Flag("force"), file => file.Write(label))
            );
            call.ShowWritten(path);
        }

        call.Terminal.Tell(StandingText.Notes(run));
        if (!call.Flag("print"))
        {
            return ExitCode.Pass;
        }

        if (workspace.Labels.TryPrint(run, call.Author, call.Abort) is { } fault)
        {
            call.Terminal.Problem(fault);
            return ExitCode.Error;
        }

        call.Terminal.Tell($"The label of {PlainText.Quote(run.Serial)} was sent to the printer.");
        return ExitCode.Pass;
    }
}
