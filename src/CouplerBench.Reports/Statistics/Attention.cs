using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Statistics;

/// <summary>Something that QA should look at, in one sentence.</summary>
/// <param name="Check">The check that it points at.</param>
/// <param name="Rank">The lower, the worse. For a check it is the capability that its latest units have.</param>
public sealed record Concern(string Text, CheckStatistics? Check, double Rank)
{
    public Tone Tone => Rank < CheckStatistics.Incapable ? Tone.Bad : Tone.Caution;
}

/// <summary>Finds what needs attention in a population, worst first.</summary>
public static class Attention
{
    // Fails are rare events, so a few in a row must not read as a falling yield.
    private const int LeastFails = 4;

    public static List<Concern> Of(Population population)
    {
        // A two-sided limit gives two checks of one value, of which the nearer speaks for both.
        var checks = population
            .Checks.Select(check => OfCheck(check, population))
            .OfType<Concern>()
            .OrderBy(concern => concern.Rank)
            .DistinctBy(concern =>
                concern.Check!.Key with
                {
                    Definition = null,
                    Limit = concern.Check.Limit with { Side = default, Value = 0 },
                }
            );
        // Units that wait for a later stage would read as a falling yield, so each stage speaks for itself.
        var yields = population.Stages.Count == 0
            ? OfYield(population, "First-pass yield")
            : population.Stages.SelectMany(stage => OfYield(stage.Population, $"First-pass yield in {stage.Name}"));
        return [.. yields, .. checks];
    }

    private static IEnumerable<Concern> OfYield(Population population, string name)
    {
        var runs = population.Yields.Select(unit => unit.First).ToList();
        if (
            Shift.Find([.. population.Yields.Select(unit => unit.PassedFirst ? 1.0 : 0)]) is { Change: < 0 } fall
            && (1 - fall.After) * (runs.Count - fall.Index) >= LeastFails - 0.5
        )
        {
            var later = population.Yields.Skip(fall.Index).SelectMany(unit => unit.FirstTests).ToList();
            var cause = population
                .Checks.Select(check =>
                    (
                        Check: check,
                        Fails: later.Count(run =>
                            (run.Part, run.Basis.Stage) == (check.Key.Part, check.Key.Stage)
                            && run.Checks.Any(each => each.Limit == check.Limit && each.Verdict != CheckVerdict.Pass)
                        )
                    )
                )
                .MaxBy(each => each.Fails);
            string mostly =
                cause.Fails > 0
                    ? $" The commonest miss is {population.NameOf(cause.Check.Key)}, "
                        + $"on {PlainText.Count(cause.Fails, "unit")}."
                    : "";
            yield return new Concern(
                $"{name} fell from {ReportText.Percent(fall.Before, 0)} to "
                    + $"{ReportText.Percent(fall.After, 0)} {When(runs, fall.Index, population)}.{mostly}",
                cause.Fails > 0 ? cause.Check : null,
                double.NegativeInfinity
            );
        }
    }

    private static Concern? OfCheck(CheckStatistics check, Population population)
    {
        string name = population.NameOf(check.Key);
        string capability =
            check.Ppk < CheckStatistics.Capable
                ? $"Ppk is {Formats.Fixed(check.Ppk, 2)}{(check.Provisional ? ", provisionally" : "")}, "
                    + $"below the usual {CheckStatistics.Capable}"
                : "";
        if (Shift.Find(check.Chart.Values) is { } shift && Math.Abs(shift.Change) >= 0.005)
        {
            double room = Judge.Clearance(check.Limit, shift.After);
            string way = room < Judge.Clearance(check.Limit, shift.Before) ? "towards" : "away from";
            string moved = ReportText.WithUnit(check.Limit.Unit, Formats.Fixed(Math.Abs(shift.Change), 2));
            return new Concern(
                $"{name} has drifted {moved} {way} its limit "
                    + $"{When(check.Runs, shift.Index, population)}{(capability is "" ? "" : $"; its {capability}")}.",
                check,
                Math.Min(check.Ppk, room / (3 * shift.Sigma + Math.Abs(shift.Change)))
            );
        }

        bool beyond = check.Chart.Signals.Any(signal => signal.Rule == 1 && signal.Index == check.Runs.Count - 1);
        return capability is not ""
                ? new Concern($"{name} runs too close to its limit: its {capability}.", check, check.Ppk)
            : check.Failures > 0
                ? new Concern(
                    $"{name} failed on {PlainText.Count(check.Failures, "unit")}.",
                    check,
                    CheckStatistics.Capable
                )
            : beyond && !check.Provisional
                ? new Concern($"{name} is beyond its control limits on the latest unit.", check, check.Ppk)
            : null;
    }

    /// <summary>The time of a change, and whatever else changed within two units of it.</summary>
    private static string When(IReadOnlyList<Run> runs, int index, Population population)
    {
        var (before, after) = (runs[Math.Max(0, index - 3)], runs[Math.Min(runs.Count - 1, index + 2)]);
        var events = population
            .Milestones.Where(each => each.Time > before.Started && each.Time <= after.Started)
            .Select(each => each.Name)
            .Distinct()
            .Take(3)
            .ToList();
        string since = $"since {Formats.Local(runs[index].Started)}";
        return events.Count > 0 ? $"{since}, which coincides with {PlainText.List(events)}" : since;
    }
}
