using System.Text;
using CouplerBench.Cli.History;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Files.Yaml;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Cli.Testing;

internal static class RunCommand
{
    public static Verb Run() =>
        new Verb("run", "Test units", "sequences/dual-30db.yaml --vna sim --serial A1 --yes", RunUnits)
            .Operand("SEQUENCE", "The sequence file")
            .Part()
            .Values("serial", "TEXT", "A unit to test; repeatable. With none, it asks unit after unit")
            .Testing();

    public static Verb Rerun() =>
        new Verb("rerun", "Measure a unit again with the sequence stored in its run", "last --vna sim --yes", RerunUnit)
            .Operand("RUN", HistoryCommands.RunHelp)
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
            call.Terminal.ShowJson(json => json.WriteRecord(record));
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
        return ExitCode.Graver(ExitCode.Of(record.Run.Verdict), WriteReport(call, record));
    }

    private static int RunUnits(Invocation call)
    {
        Database.WarmUp();
        var scans = new UnitScans(call, YamlFile.ReadText(call.Operand("SEQUENCE")!));
        return Test(call, scans.First, scans.Units(), parent: null);
    }

    private static int RerunUnit(Invocation call)
    {
        Rerun rerun;
        using (var database = call.OpenDatabase())
        {
            rerun = Operations.Testing.Rerun.Of(database, call.Operand("RUN")!);
        }

        var run = rerun.Original.Run;
        var labels = new RunLabels(run.Serial, call.Value("lot") ?? run.Lot, call.Value("operator"), run.Id);
        return Test(call, rerun.Sequence, [(rerun.Sequence, labels)], rerun.Original);
    }

    private static int Test(
        Invocation call,
        Sequence first,
        IEnumerable<(Sequence Sequence, RunLabels Labels)> units,
        RunRecord? parent
    )
    {
        using var bench = new TerminalBench(call, first);
        int? exit = null;
        foreach (var (sequence, labels) in units)
        {
            call.Abort.ThrowIfCancellationRequested();
            bench.Use(sequence);
            string part = sequence.PartRow is null ? "" : $", part {sequence.Part}";
            string simulated = bench.Session.Simulated ? " (SIMULATED)" : "";
            call.Terminal.Tell(PlainText.Printable($"Testing {labels.Serial} with {sequence.Name}{part}{simulated}"));
            int outcome = TestOne(call, bench, labels, parent);
            exit = ExitCode.Graver(exit ?? ExitCode.Pass, outcome);
            if (outcome == ExitCode.Aborted)
            {
                break;
            }
        }

        // A script that forgot its serial must not read success.
        return exit
            ?? (
                call.Terminal.Interactive
                    ? ExitCode.Pass
                    : throw new InputException(
                        "No unit was tested. Give --serial, or one serial on each line of standard input."
                    )
            );
    }

    private static int TestOne(Invocation call, TerminalBench bench, RunLabels labels, RunRecord? parent)
    {
        RunRecord record;
        try
        {
            record = bench.Session.Test(labels, bench.Operator.Of(labels.Serial), call.Abort);
        }
        catch (BarredException barred) when (barred.OnlyThisUnit && call.Terminal.Interactive)
        {
            call.Terminal.Problem(barred.Message);
            return ExitCode.Error;
        }

        int exit = Conclude(
            call,
            record,
            parent is not null && record.Run.Completed ? new Comparison(parent, record).Report() : null
        );
        if (
            record.Run.Verdict == Verdict.Pass
            && call.Bench.Printer is { } printer
            && Labelling.TryPrint(bench.Database.History, record.Run, printer, call.Abort) is { } fault
        )
        {
            call.Terminal.Warn($"{fault} Print it again with `couplerbench label {record.Run.ShortId} --print`.");
        }

        if (record.Run.Verdict == Verdict.Fail && bench.Session.Standing().Stop is { } stop)
        {
            call.Terminal.Warn(stop);
        }

        if (call.Terminal.Interactive)
        {
            bench.Database.Settle();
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
                    file.Write(Encoding.UTF8.GetBytes(Exporter.HtmlOf(record, [])))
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
