using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Calibrating;

internal static class CheckStandardCommand
{
    private const string NoReason = "No reason was given.";

    public static Verb Create() =>
        new Verb(
            "check-standard",
            "Measure the check standard, and compare it with its reference",
            "--accept --reason \"First reference\" --bench calibrated-bench.yaml --vna sim --yes",
            Run
        )
            .Flag("accept", "Make this measurement the reference")
            .Value("reason", "TEXT", "Why it is accepted")
            .Part()
            .Testing();

    public static void TellOfUnitsAtRisk(Invocation call, Run ofBench)
    {
        if (!ofBench.Completed || !BenchCheck.FindsFault(ofBench))
        {
            return;
        }

        using var workspace = call.WorkspaceOptions.Open();
        if (workspace.Units.AtRisk(new RunFilter()).Count() is > 0 and var count)
        {
            call.Terminal.Tell(
                $"{PlainText.Count(count, "unit")} must be tested again; see `couplerbench runs --suspect`."
            );
        }
    }

    private static int Run(Invocation call)
    {
        var sequence = CheckStandardSequence.Read(call.Bench, call.Value("part"));
        using var station = new TerminalStation(call, sequence, RunKind.Check);
        string? reason = call.Flag("accept") ? Reason(call) : null;
        var by = reason is null ? station.By : station.By with { Name = call.Author };
        var record = station.Send(new CheckBench(by, reason, call.Value("part")))!.Record!;
        int exit = RunCommand.Conclude(call, record);
        if (!BenchCheck.Counts(record.Run))
        {
            return exit;
        }

        string outcome =
            reason is not null && BenchCheck.IsGood(record.Run) ? "This measurement is now the reference."
            : exit == ExitCode.Pass ? "The bench is proven."
            : "No unit can be tested until a check passes.";
        call.Terminal.Tell(outcome);
        TellOfUnitsAtRisk(call, record.Run);
        return exit;
    }

    private static string Reason(Invocation call) =>
        (
            call.Value("reason")
            ?? (
                call.Terminal.Interactive && !call.Flag("yes")
                    ? call.Terminal.AskFresh("Why is a new reference accepted?", call.Abort)
                    : null
            )
        )
            is { } reason
        && !string.IsNullOrWhiteSpace(reason)
            ? reason
            : NoReason;
}
