using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Runs;

/// <summary>The history of a check standard.</summary>
public static class BenchCheckReport
{
    public const string Meaning =
        "En is a trace's largest distance from the reference, "
        + "as a share of what the bench's repeatability and noise allow. Above 1, the check fails.";

    /// <param name="newestFirst">The checks that count.</param>
    public static IEnumerable<Block> History(IReadOnlyList<Run> newestFirst)
    {
        Row Line(Run run) =>
            new(
                [
                    run.ShortId,
                    Formats.Local(run.Started),
                    run.Station + (run.Simulated ? " (simulated)" : ""),
                    PlainText.Reversible(run.Serial),
                    run.Operator ?? "",
                    Worst(run) is { } check ? Formats.Fixed(check.Worst, 2) : "",
                    Worst(run) is { } worst ? ReportText.Title(worst.Channel) : "",
                    string.Join(
                        ", ",
                        [run.Verdict.Word() + (run.Marks.IsReference ? ", reference" : ""), .. StandingText.Marks(run)]
                    ),
                ],
                StandingText.ToneOf(run),
                $"/runs/{run.Id}"
            );

        return
        [
            .. newestFirst
                .Where(run => run.Checks.Count > 0)
                .GroupBy(run => (run.Station, run.Simulated))
                .Select(bench => Chart([.. bench.Reverse()])),
            new Paragraph(Meaning, Tone.Quiet),
            new Table(
                ["Check", "Time", "Station", "Standard", "Operator", Column.Number("En"), "Worst trace", "Result"],
                [.. newestFirst.Select(Line)]
            ),
        ];
    }

    /// <summary>A control chart of each check's worst En.</summary>
    public static Figure Chart(IReadOnlyList<Run> oldestFirst) =>
        TimePlot.Of(
            $"Check standard on {oldestFirst[0].Station}",
            "En",
            oldestFirst,
            [.. oldestFirst.Select(run => Worst(run)!.Worst)],
            [],
            [new("Limit", 1, IsLimit: true)],
            oldestFirst.Index().Where(each => each.Item.Verdict == Verdict.Fail).Select(each => each.Index)
        );

    private static Check? Worst(Run run) => run.Checks.MaxBy(check => check.Worst);
}
