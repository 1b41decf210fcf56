using CouplerBench.Core.Judging;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics.Changes;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Statistics;

/// <summary>Something that QA should look at.</summary>
/// <param name="Check">The check that it points at.</param>
public sealed record Concern(string Text, CheckStatistics? Check, Tone Tone);

/// <summary>
/// Finds what needs attention in a population: what has changed, what that cost, and what is not capable.
/// </summary>
public static class Attention
{
    // Fails are rare events, so a few in a row must not read as a falling yield.
    private const int LeastFails = 4;

    public static List<Concern> Of(Population population)
    {
        var changes = Changes(population)
            .Select(each => new Concern(
                ChangeText.Of(each.Change, each.Check, population.NameOf(each.Check.Key)),
                each.Check,
                Tone.Caution
            ));

        // Units that wait for a later stage would read as a falling yield, so each stage speaks for itself.
        var yields = population.Stages.Count == 0
            ? OfYield(population, "First-pass yield")
            : population.Stages.SelectMany(stage => OfYield(stage.Population, $"First-pass yield in {stage.Name}"));

        // A two-sided limit gives two checks of one value, of which the nearer speaks for both.
        var checks = population
            .Checks.OrderBy(check => check.Ppk)
            .Select(check => OfCapability(check, population.NameOf(check.Key)))
            .OfType<Concern>()
            .DistinctBy(concern => WithoutSide(concern.Check!.Key));
        return [.. changes, .. yields, .. checks];
    }

    /// <summary>
    /// The gravest first. Between two limits, a change is told against the one that it moves towards.
    /// </summary>
    public static IEnumerable<(CheckStatistics Check, ProcessChange Change)> Changes(Population population) =>
        from check in population.Checks
        from change in check.Changes
        where change.IsTowards(check.Limit) || !population.Checks.Any(other => IsToldBy(other, check, change))
        orderby change.IsTowards(check.Limit) descending, ProcessChange.ShareOfRoom(
            change.From,
            change.To,
            check.Limit
        ) descending
        select (check, change);

    private static bool IsToldBy(CheckStatistics other, CheckStatistics check, ProcessChange change) =>
        other != check
        && WithoutSide(other.Key) == WithoutSide(check.Key)
        && other.Changes.Any(each =>
            each.IsTowards(other.Limit) && each.First <= change.Last && change.First <= each.Last
        );

    private static CheckKey WithoutSide(CheckKey key) =>
        key with
        {
            Definition = null,
            Limit = key.Limit with { Side = default, Value = 0 },
        };

    private static IEnumerable<Concern> OfYield(Population population, string name)
    {
        var runs = population.Yields.Select(unit => unit.First).ToList();
        int[] failsBefore = new int[runs.Count + 1];
        foreach (var (i, unit) in population.Yields.Index())
        {
            failsBefore[i + 1] = failsBefore[i] + (unit.PassedFirst ? 0 : 1);
        }

        int Fails((int Start, int End) piece) => failsBefore[piece.End] - failsBefore[piece.Start];
        double Yield((int Start, int End) piece) => 1 - ((double)Fails(piece) / (piece.End - piece.Start));
        static double Deviance(double share) => share is 0 ? 0 : -2 * share * Math.Log(share);
        if (failsBefore[^1] < LeastFails)
        {
            yield break;
        }

        var (pieces, _) = new Partition(runs).Best(
            (start, end) => (end - start) * (Deviance(Yield((start, end))) + Deviance(1 - Yield((start, end))))
        );
        foreach (var (i, piece) in pieces.Index().Where(each => Fails(each.Item) >= LeastFails))
        {
            // The first stretch has nothing before it, and is held to the next.
            var other = pieces[i > 0 ? i - 1 : Math.Min(1, pieces.Count - 1)];
            if (Yield(piece) < Yield(other))
            {
                var (from, to) = (ReportText.Percent(Yield(other), 0), ReportText.Percent(Yield(piece), 0));
                var (cause, misses) = CommonestMiss(population, piece.Start..piece.End);
                string text =
                    $"{name} {(i > 0 ? $"fell from {from} to {to}" : $"was {to}, against {from} later,")}"
                    + $"{ChangeText.InLots(runs, piece.Start, piece.End - 1)}, "
                    + $"{ChangeText.When(runs, piece.Start, piece.End - 1)}."
                    + ChangeText.Coinciding(runs, piece.Start, piece.End - 1)
                    + (
                        misses > 0
                            ? $" The commonest miss is {population.NameOf(cause.Key)}, on "
                                + $"{PlainText.Count(misses, "unit")}."
                            : ""
                    );
                yield return new Concern(text, misses > 0 ? cause : null, Tone.Bad);
            }
        }
    }

    private static (CheckStatistics Check, int Misses) CommonestMiss(Population population, Range units)
    {
        var tests = population.Yields.Take(units).SelectMany(unit => unit.FirstTests).ToList();
        int Misses(CheckStatistics check) =>
            tests.Count(run =>
                (run.Part, run.Basis.Stage) == (check.Key.Part, check.Key.Stage)
                && run.Checks.Any(each => each.Limit == check.Limit && each.Verdict != CheckVerdict.Pass)
            );

        return population.Checks.Select(check => (check, Misses(check))).DefaultIfEmpty().MaxBy(each => each.Item2);
    }

    private static Concern? OfCapability(CheckStatistics check, string name)
    {
        bool beyond =
            check.Chart.Signals.Any(signal => signal.Rule == 1 && signal.Index == check.Runs.Count - 1)
            && ProcessChange.Matters(check.Chart.Mean, check.Chart.Values[^1], check.Limit);
        string? text =
            check.Ppk < CheckStatistics.Capable
                ? $"runs too close to its limit: its Ppk is {Formats.Fixed(check.Ppk, 2)}"
                    + $"{(check.Provisional ? ", provisionally" : "")}, below the usual {CheckStatistics.Capable}"
            : check.Failures > 0 ? $"failed on {PlainText.Count(check.Failures, "unit")}"
            : beyond && !check.Provisional && check.Changes.Count == 0
                ? "is beyond its control limits on the latest unit"
            : null;
        return text is null
            ? null
            : new Concern($"{name} {text}.", check, check.Ppk < CheckStatistics.Incapable ? Tone.Bad : Tone.Caution);
    }
}
