using CouplerBench.Cli.Shell;
using CouplerBench.Cli.Testing;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;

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
            .Purpose("that of each stored run")
            .Filters()
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var sequence = SequenceFile.ReadText(call.Value("sequence")!);
        var (reference, filter) = Selection.Of(call);
        using var workspace = call.OpenWorkspace();
        var reevaluator = new Reevaluator(workspace, sequence)
        {
            By = call.Value("operator"),
            Store = call.Flag("store"),
            Purpose = call.Word<Purpose>("purpose"),
        };
        if (reference is null)
        {
            return Many(call, reevaluator, reevaluator.Units(filter, call.Terminal.Warn));
        }

        var result = reevaluator.Judge(reference);
        RunCommand.Present(call, result);
        call.Terminal.Tell(
            reevaluator.Store ? $"Run {result.Run.ShortId}" : "Nothing was stored; --store keeps the result.",
            Tone.Quiet
        );
        return ExitCode.Of(result.Run.Verdict);
    }

    private static int Many(Invocation call, Reevaluator reevaluator, List<Run> runs)
    {
        void Show(RunRecord record)
        {
            if (call.Json)
            {
                call.Terminal.ShowJson(new RunRecordJson(record));
            }
        }

        var units = new List<ReevaluatedUnit>();
        foreach (var run in runs)
        {
            call.Abort.ThrowIfCancellationRequested();
            units.Add(reevaluator.TryJudge(run, Show, call.Terminal.Problem));

            call.Terminal.Progress("Judging", units.Count, runs.Count);
        }

        if (call.Json)
        {
            call.Terminal.Tell(ReevaluationReport.Summary(units));
        }
        else
        {
            call.Terminal.Show([ReevaluationReport.Table(units), new Paragraph(ReevaluationReport.Summary(units))]);
        }

        return units
            .Select(unit => unit.WouldBe is { } verdict ? ExitCode.Of(verdict) : ExitCode.BadInput)
            .Aggregate(ExitCode.Worse);
    }
}
