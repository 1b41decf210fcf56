using CouplerBench.Core.Problems;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Units;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Statistics;

/// <summary>Yield, Pareto, capability and stations, as blocks.</summary>
public static class StatisticsReport
{
    private const int MostSerialsNamed = 8;

    public static IEnumerable<Block> Of(Population population)
    {
        List<Block> blocks =
        [
            .. population.Simulated ? [new Paragraph(ReportText.Simulated, Tone.Caution)] : Array.Empty<Block>(),
        ];
        var concerns = Attention.Of(population);
        if (population.Units > 0)
        {
            blocks.Add(new Heading("What needs attention"));
            blocks.AddRange(
                concerns
                    .Select(each => new Paragraph(
                        each.Text,
                        each.Tone,
                        each.Check is { Runs.Count: > 1 } check ? $"#{Anchor(check, population)}" : null
                    ))
                    .DefaultIfEmpty(new Paragraph(AllClear(population), Tone.Good))
            );
            blocks.Add(new Heading("Yield"));
        }

        blocks.Add(
            Facts.Of(
                ("Units judged", $"{population.Units}"),
                (
                    "First-pass yield",
                    population.Units == 0
                        ? null
                        : $"{ReportText.Percent(population.FirstPassYield)} ({population.PassedFirst} passed "
                            + "their first test)"
                ),
                (
                    "Final yield",
                    population.Units == 0
                        ? null
                        : $"{ReportText.Percent(population.FinalYield)} "
                            + $"({population.PassedFinally} passed their latest)"
                ),
                (
                    "Inconclusive",
                    population.InconclusiveFirst == 0
                        ? null
                        : $"{PlainText.Count(population.InconclusiveFirst, "unit")} at the first test, "
                            + "counted as not passed"
                ),
                ("Never judged", PlainText.Count(population.NeverJudged, "unit")),
                ("Status now", population.Statuses.Count == 0 ? null : UnitReport.Tally(population.Statuses))
            )
        );
        blocks.AddRange(Warnings(population).Select(warning => Paragraph.Of(warning, Tone.Caution)));
        blocks.AddRange(population.Stages.Count == 0 ? [] : [YieldTable("Stage", population.Stages)]);
        blocks.AddRange(ByLot(population));
        if (population.Pareto.ToList() is { Count: > 0 } pareto)
        {
            var rows = pareto.Select(
                (check, i) =>
                    new Row([
                        $"{i + 1}",
                        population.NameOf(check.Key),
                        $"{check.Failures}",
                        ReportText.Percent((double)check.Failures / population.Units),
                    ])
            );
            blocks.Add(new Heading("Failed checks"));
            blocks.Add(
                new Table([Column.Number("Rank"), "Check", Column.Number("Units"), Column.Number("Of all")], [.. rows])
            );
            blocks.Add(ProcessPlots.Pareto(pareto.ConvertAll(check => check.Failures)));
        }

        if (population.Checks.Count > 0)
        {
            blocks.AddRange([new Heading("Capability"), Capability(population)]);
        }

        return
        [
            .. blocks,
            .. concerns
                .Select(each => each.Check)
                .OfType<CheckStatistics>()
                .Union(population.Checks)
                .Where(check => check.Runs.Count > 1)
                .SelectMany(check => Charts(check, population)),
        ];
    }

    public static IEnumerable<Problem> Warnings(Population population)
    {
        if (population.OnlyVerdict is { } verdict)
        {
            yield return $"Only runs with the verdict {verdict.Word()} are selected, so these are not the yields of "
                + $"their lots.";
        }
        if (population.Altered > 0)
        {
            yield return $"{PlainText.Count(population.Altered, "run")} stayed out as altered or damaged. "
                + $"{Remedy.Verify.Advice()}";
        }

        if (population.Yields.Count(unit => unit.FirstTests.Any(run => run.Standing.InDoubt)) is > 0 and var suspect)
        {
            yield return $"The readings of {PlainText.Count(suspect, "suspect unit")} stayed out. "
                + "Such a unit counts as not passed until it is tested again.";
        }

        if (population.MixedLimits)
        {
            yield return "These units were held to different limits. "
                + "The yields cover them all; each limit's statistics are kept apart.";
        }

        if (population is { Units: 0, LeftOutAsOtherKind: > 0, Simulated: false })
        {
            yield return $"{PlainText.Count(population.LeftOutAsOtherKind, "simulated run")} stayed out. "
                + $"{Remedy.SelectSimulated.Advice()}";
        }
    }

    public static IEnumerable<Block> Of(GroupComparison comparison)
    {
        static Row Line(GroupCheck each) =>
            new(
                [
                    (each.Check.Key.Stage is { } stage ? $"{stage}: " : "") + ReportText.Name(each.Check.Limit),
                    each.Group,
                    $"{each.Check.Runs.Count}",
                    Formats.Fixed(each.Check.Chart.Mean, 3),
                    Formats.Fixed(each.Check.Chart.SigmaOverall, 3),
                    Formats.Signed(each.Offset, 3),
                    Formats.Fixed(each.P, 3),
                    each.Differs ? "reads differently" : "",
                ],
                each.Differs ? Tone.Bad : Tone.Plain
            );
        return
        [
            new Heading($"By {comparison.By.Word()}"),
            YieldTable($"{comparison.By}", comparison.Groups),
            new Table(
                ["Check", $"{comparison.By}", .. Numbers("n", "Mean", "σ", "Against the rest", "p"), "Finding"],
                [.. comparison.Checks.Select(Line)]
            ),
            new Paragraph(
                "p is from Welch's t-test; below 0.01, against the rest and against most of them singly, is marked. "
                    + "A station or an operator that tests other lots can differ for that reason alone.",
                Tone.Quiet
            ),
        ];
    }

    private static string AllClear(Population population) =>
        "Nothing: no yield falls, no check runs close to its limit, and no change is large enough to matter."
        + (
            population.Checks.Any(check => check.Chart.Signals.Count > 0)
                ? " The signals under the charts are too small against the limits, or too few to be more than chance."
                : ""
        );

    private static Table YieldTable(string title, IEnumerable<(string Name, Population Population)> groups)
    {
        var rows = groups.Select(each => new Row([
            each.Name,
            $"{each.Population.Units}",
            ReportText.Percent(each.Population.FirstPassYield),
            ReportText.Percent(each.Population.FinalYield),
        ]));
        return new Table([title, .. Numbers("Units", "First-pass yield", "Final yield")], [.. rows]);
    }

    private static IEnumerable<Column> Numbers(params string[] titles) => titles.Select(Column.Number);

    private static string Anchor(CheckStatistics check, Population population) =>
        $"check-{population.Checks.TakeWhile(other => other != check).Count() + 1}";

    private static IEnumerable<Block> ByLot(Population population)
    {
        const int MostLots = 20;
        var rows = population
            .Yields.Where(unit => unit.First.Lot is not null)
            .GroupBy(unit => unit.First.Lot!, StringComparer.OrdinalIgnoreCase)
            .TakeLast(MostLots)
            .Select(lot => new Row(
                [
                    lot.Key,
                    Formats.Local(lot.First().First.Started),
                    $"{lot.Count()}",
                    ReportText.Percent(lot.Average(unit => unit.PassedFirst ? 1.0 : 0)),
                ],
                Link: $"/statistics?lot={Uri.EscapeDataString(lot.Key)}{(population.Simulated ? "&simulated=on" : "")}"
            ))
            .ToList();
        return rows.Count == 0 ? [] : [new Table(["Lot", "First unit", .. Numbers("Units", "First-pass yield")], rows)];
    }

    private static Table Capability(Population population)
    {
        Row Line(CheckStatistics check)
        {
            var (grade, tone) =
                check.Ppk < CheckStatistics.Incapable ? ("not capable", Tone.Bad)
                : check.Ppk < CheckStatistics.Capable ? ("marginal", Tone.Caution)
                : (double.IsNaN(check.Ppk) ? "no spread to go by" : "capable", Tone.Plain);
            return new(
                [
                    population.NameOf(check.Key),
                    $"{check.Runs.Count}",
                    .. new[] { check.Chart.Mean, check.Chart.SigmaWithin, check.Chart.SigmaOverall }.Select(value =>
                        Formats.Fixed(value, 3)
                    ),
                    Formats.Fixed(check.Cpk, 2),
                    Formats.Fixed(check.Ppk, 2),
                    check.Provisional
                        ? $"{grade}; provisional: under {CheckStatistics.UnitsForCapability} units"
                        : grade,
                ],
                tone,
                check.Runs.Count > 1 ? $"#{Anchor(check, population)}" : null
            );
        }

        return new Table(
            ["Check", .. Numbers("n", "Mean", "σ within", "σ overall", "Cpk", "Ppk"), "Finding"],
            [.. population.Checks.Where(check => check.Runs.Count > 0).Select(Line)]
        );
    }

    private static IEnumerable<Block> Charts(CheckStatistics check, Population population)
    {
        var chart = check.Chart;
        string Serials(IEnumerable<int> indexes) =>
            indexes.ToList() is var all && all.Count > MostSerialsNamed
                ? $"{string.Join(", ", all.TakeLast(MostSerialsNamed).Select(i => check.Runs[i].Serial))} and "
                    + $"{all.Count - MostSerialsNamed} earlier"
                : string.Join(", ", all.Select(i => check.Runs[i].Serial));
        var signals = chart
            .Signals.GroupBy(signal => signal.Rule)
            .OrderBy(rule => rule.Key)
            .Select(rule =>
                $"Nelson rule {rule.Key}, {rule.First().Meaning}: {Serials(rule.Select(signal => signal.Index))}."
            )
            .Concat(
                chart.MovingRangeSignals.Any()
                    ? [$"A step beyond the moving-range limit: {Serials(chart.MovingRangeSignals)}."]
                    : []
            );
        return
        [
            new Heading(population.NameOf(check.Key), Anchor(check, population)),
            new Paragraph(
                $"Control limits {Formats.Fixed(chart.Lcl, 3)} to {Formats.Fixed(chart.Ucl, 3)}; "
                    + $"moving range up to {Formats.Fixed(chart.MovingRangeUcl, 3)}."
            ),
            signals.Any()
                ? new Paragraph(string.Join(' ', signals), Tone.Caution)
                : new Paragraph("No signals.", Tone.Quiet),
            ProcessPlots.Individuals(check, population.Milestones),
            ProcessPlots.MovingRange(check),
            ProcessPlots.Histogram(check),
        ];
    }
}
