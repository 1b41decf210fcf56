using CouplerBench.Cli.Shell;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Reports.Units;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.History;

internal static class UnitCommands
{
    public static Verb Unit() =>
        new Verb("unit", "Show how a unit stands, and all that happened to it", "A1", Show)
            .Operand("SERIAL", "The unit's serial")
            .Value("part", "TEXT", "Only this part, where several have that serial")
            .Database()
            .Json();

    public static Verb Clear() =>
        new Verb(
            "clear",
            "Lift the suspicion from a run",
            "--lot L1 --reason \"The check standard had been dropped\"",
            Lift
        )
            .Operand("RUN", $"{HistoryCommands.RunHelp}; otherwise the filtered runs of the units at risk", least: 0)
            .Value("reason", "TEXT", "Why the suspicion does not hold", required: true)
            .Filters()
            .Author();

    private static int Show(Invocation call)
    {
        using var workspace = call.OpenWorkspace();
        string serial = PlainText.Unescape(call.Operand("SERIAL")!.Trim());
        foreach (var history in workspace.Units.Find(serial, call.Filter.Part))
        {
            call.Show(
                () => new UnitJson(history.Unit),
                () => [new Heading(RunReport.Subject(history.Unit.Key)), .. UnitReport.Of(history)]
            );
        }

        return ExitCode.Pass;
    }

    private static int Lift(Invocation call)
    {
        var (reference, filter) = Selection.Of(call);
        if (reference is null && filter == new RunFilter())
        {
            throw new InputException("Give a run, or filters such as --lot for many.");
        }

        using var workspace = call.OpenWorkspace();
        List<string> runs = reference is null ? [.. workspace.Units.AtRisk(filter).Select(run => run.Id)] : [reference];
        if (runs.Count == 0)
        {
            call.Terminal.Tell("No unit at risk matches, so nothing was cleared.");
        }

        // A later stage may be suspect only through an earlier one, so the newest is cleared first.
        runs.ForEach(run =>
            HistoryCommands.Present(call, workspace.Runs.Clear(run, call.Value("reason")!, call.Author))
        );
        return ExitCode.Pass;
    }
}
