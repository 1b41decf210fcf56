using System.Text;
using CouplerBench.Cli.History;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Operations;
using CouplerBench.Operations.History;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Testing;

internal static class RunCommand
{
    public static Verb Run() =>
        new Verb("run", "Test units", "sequences/dual-30db.yaml --vna sim --serial A1 --yes", RunUnits)
            .Operand("SEQUENCE", "The sequence file")
            .Part()
            .Values("serial", "TEXT", "A unit to test; repeatable. With none, it asks unit after unit")
            .Purpose("production")
            .Testing();

    public static Verb Rerun() =>
        new Verb("rerun", "Measure a unit again with the sequence stored in its run", "last --vna sim --yes", RunAgain)
            .Operand("RUN", HistoryCommands.RunHelp)
            .Purpose("that of the stored run")
            .Testing();

    /// <summary>The end of a unit: what a person reads, with the verdict last, or what a program reads.</summary>
    public static void Present(Invocation call, RunRecord record, IEnumerable<Block>? more = null)
    {
        var run = record.Run;
        foreach (string warning in run.Warnings)
        {
            call.Terminal.Warn(warning);
        }

        if (run.Error is { } error)
        {
            call.Terminal.Problem(error);
        }

        if (call.Json)
        {
            call.Terminal.ShowJson(new RunRecordJson(record));
        }
        else
        {
            call.Terminal.Show([
                .. RunReport.Results(record),
                .. more ?? [],
                .. run.Error is null ? RunReport.Reasons(record) : [],
                RunReport.Banner(run),
            ]);
        }
    }

    /// <summary>Presents a run that was just measured and stored, and gives its exit code.</summary>
    public static int Conclude(Invocation call, RunRecord record, IEnumerable<Block>? more = null)
    {
        Present(call, record, more);
        call.Terminal.Tell($"Run {record.Run.ShortId}\n", Tone.Quiet);
        return ExitCode.Worse(ExitCode.Of(record.Run.Verdict), WriteReport(call, record));
    }

    private static int RunUnits(Invocation call)
    {
        Workspace.WarmUp();
        var source = new SingleSequence(call.Operand("SEQUENCE")!);
        var (serials, lot, name) = (call.Values("serial"), call.Value("lot"), call.Value("operator"));
        var purpose = call.Word<Purpose>("purpose") ?? Purpose.Production;
        bool asksPart = source.Parts.Count > 1 && serials.Count == 0;
        string? part = call.Value("part") ?? (asksPart ? call.Terminal.AskFresh("Part:", call.Abort) : null);
        var first = source.Read(null, part);
        Preflight.ValidateLabels(first, lot, name, serials);

        using var station = new TerminalStation(call, first, RunKind.Measured, source);
        station.Send(new ChooseJob(first.Source.Name, part, name, lot) { Purpose = purpose });
        var commands =
            serials.Count > 0 ? serials.Select(serial => new TestUnit(serial, station.By)) : Scans(call, station);
        int? exit = null;
        foreach (var command in commands)
        {
            call.Abort.ThrowIfCancellationRequested();
            exit = Send(call, station, command) is { } outcome ? ExitCode.Worse(exit ?? outcome, outcome) : exit;
            if (exit == ExitCode.Aborted)
            {
                break;
            }
        }

        // A script that forgot its serial must not read success.
        if (exit is null && !call.Terminal.Interactive)
        {
            throw new InputException(
                "No unit was tested. Give --serial, or one serial on each line of standard input."
            );
        }

        return exit ?? ExitCode.Pass;
    }

    private static int RunAgain(Invocation call)
    {
        var purpose = call.Word<Purpose>("purpose");
        Rerun rerun;
        using (var workspace = call.OpenWorkspace())
        {
            rerun = workspace.Runs.ToRerun(call.Operand("RUN")!);
        }

        using var station = new TerminalStation(call, rerun.Sequence, RunKind.Measured);
        var result = station.Send(new RerunUnit(rerun, call.Value("lot"), station.By, purpose))!;
        return Conclude(call, result, rerun.Original);
    }

    private static IEnumerable<StationCommand> Scans(Invocation call, TerminalStation station)
    {
        var terminal = call.Terminal;
        string prompt = terminal.Interactive ? "Serial (or `quit`):" : "Serial:";
        while (terminal.AskFresh(prompt, call.Abort)?.Trim() is { } text)
        {
            if (terminal.Interactive && text.ToLowerInvariant() is "quit" or "exit")
            {
                yield break;
            }

            yield return new Scan(text, station.State.PromptId, station.By);
        }
    }

    /// <summary>The unit's exit code; null if the command tested none.</summary>
    private static int? Send(Invocation call, TerminalStation station, StationCommand command)
    {
        var before = station.State;
        try
        {
            if (station.Send(command) is { } result)
            {
                return Conclude(call, result, original: null);
            }

            if (station.State is { Notice: { } notice } && station.State.PromptId != before.PromptId)
            {
                call.Terminal.Tell(PlainText.Printable(notice), Tone.Caution);
            }

            return null;
        }
        catch (InputException error) when (call.Terminal.Interactive && command is Scan)
        {
            // A person scans again. Piped input would now be out of step with the prompts, so there it ends the run.
            call.Terminal.Problem(error.Message);
            return null;
        }
        catch (NotReadyException error) when (call.Terminal.Interactive && error.Hold is { IsOfOneUnit: true })
        {
            call.Terminal.Problem(error.Message);
            return ExitCode.Error;
        }
    }

    private static int Conclude(Invocation call, WorkResult result, RunRecord? original)
    {
        var record = result.Record!;
        var change = original is not null && record.Run.Completed ? new Comparison(original, record).Report() : null;
        int exit = Conclude(call, record, change);
        if (result.Label?.GetAwaiter().GetResult() is { } fault)
        {
            call.Terminal.Warn($"{fault} Print it again with `couplerbench label {record.Run.ShortId} --print`.");
        }

        if (record.Run.Verdict == Verdict.Fail && result.Hold is { } hold)
        {
            call.Terminal.Warn(hold.Reason);
        }

        return exit;
    }

    private static int WriteReport(Invocation call, RunRecord record)
    {
        try
        {
            if (call.Value("report") is { } folder)
            {
                OutputFile.Write(Path.Combine(folder, OutputFile.NameFor(record.Run, "html")), replace: false, file =>
                    file.Write(Encoding.UTF8.GetBytes(Exporter.HtmlOf(record)))
                );
            }

            return ExitCode.Pass;
        }
        catch (StorageException error)
        {
            call.Terminal.Problem(error.Message);
            return ExitCode.Error;
        }
    }
}
