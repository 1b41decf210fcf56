using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Json;
using CouplerBench.Sequencing.Runs;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Cli.History;

internal static class ReevaluateCommand
{
    public static Verb Create() =>
        new Verb(
            "reevaluate",
            "Judge stored traces against other limits",
            "last --sequence sequences/dual-30db.yaml",
            Run
        )
            .Operand(
                "RUN",
                $"{HistoryCommands.RunHelp}; otherwise each unit's latest measurement among the filtered runs",
                least: 0
            )
            .Value("sequence", "FILE", "The sequence with the other limits", required: true)
            .Flag("store", "Keep each result as a linked run")
            .Value("operator", "NAME", "Who judges")
            .Filters()
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var sequence = SequenceFile.Read(call.Value("sequence")!);
        var (reference, filter) = Selection.Of(call);
        using var database = call.OpenDatabase();
        var store = call.Flag("store") ? database.Store : null;
        RunRecord Judge(string run)
        {
            var record = Reevaluation.Of(
                database.History.Load(run),
                sequence,
                call.Bench,
                call.Value("operator"),
                call.Clock
            );
            store?.Finish(record);
            return record;
        }

        if (reference is null)
        {
            var measured = database
                .History.Runs(filter)
                .Where(run => run is { Completed: true, Voided: false, Kind: not RunKind.Reevaluated });
            return Many(call, Units(call, measured, sequence), Judge);
        }

        var result = Judge(reference);
        RunCommand.Present(call, result);
        call.Terminal.Tell(
            store is null ? "Nothing was stored; --store keeps the result." : $"Run {result.Run.ShortId}",
            Tone.Quiet
        );
        return ExitCode.Of(result.Run.Verdict);
    }

    /// <summary>
    /// Each unit's latest run, oldest first. Simulated units count only where there are no real ones.
    /// </summary>
    private static List<Run> Units(Invocation call, IEnumerable<Run> newestFirst, Sequence sequence)
    {
        var units = newestFirst.DistinctBy(run => (run.Part, run.Serial, run.Simulated)).Reverse().ToList();
        if (units.Exists(run => !run.Simulated) && units.RemoveAll(run => run.Simulated) is > 0 and var simulated)
        {
            call.Terminal.Warn($"{PlainText.Count(simulated, "simulated unit")} stayed out.");
        }

        if (units.Count(run => Reevaluation.IsOtherPart(run, sequence)) is > 0 and var others)
        {
            call.Terminal.Warn(
                $"The limits are those of {sequence.Part}, "
                    + $"which is not the part of {PlainText.Count(others, "unit")}. --part selects one."
            );
        }

        return units;
    }

    private static int Many(Invocation call, List<Run> runs, Func<string, RunRecord> judge)
    {
        var rows = new List<Row>();
        int exit = runs.Count > 0 ? ExitCode.Pass : throw new InputException("No finished measurement matches.");
        foreach (var run in runs)
        {
            call.Abort.ThrowIfCancellationRequested();
            string[] before =
            [
                run.ShortId,
                RunReport.Subject(run) + (run.Simulated ? " (simulated)" : ""),
                run.Verdict.Word(),
            ];
            try
            {
                var record = judge(run.Id);
                exit = ExitCode.Graver(exit, ExitCode.Of(record.Run.Verdict));
                rows.Add(new Row([.. before, record.Run.Verdict.Word()], Words.ToneOf(record.Run.Verdict)));
                if (call.Json)
                {
                    call.Terminal.ShowJson(json => json.WriteRecord(record));
                }
            }
            catch (InputException error)
            {
                call.Terminal.Problem(error.Message);
                exit = ExitCode.Graver(exit, ExitCode.BadInput);
                rows.Add(new Row([.. before, "cannot be judged"], Tone.Caution));
            }

            call.Terminal.Progress("Judging", rows.Count, runs.Count);
        }

        int passing = rows.Count(row => row.Tone == Tone.Good);
        string summary =
            $"{passing} of {PlainText.Count(runs.Count, "unit")} would pass "
            + $"({Words.Percent((double)passing / runs.Count)}); "
            + $"{runs.Count(run => run.Verdict == Verdict.Pass)} did.";
        if (call.Json)
        {
            call.Terminal.Tell(summary);
        }
        else
        {
            call.Terminal.Show([new Table(["Run", "Unit", "Was", "Would be"], rows), new Paragraph(summary)]);
        }

        return exit;
    }
}
