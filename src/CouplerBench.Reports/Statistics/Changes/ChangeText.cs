using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Statistics.Changes;

/// <summary>Says of a change which, how much, which way, where, when, and whether it has ended.</summary>
internal static class ChangeText
{
    public static string Of(ProcessChange change, CheckStatistics check, string name)
    {
        bool ongoing = change.Course == ChangeCourse.Ongoing;
        string verb = change.Kind == ChangeKind.Ramp ? (ongoing ? "has drifted" : "drifted") : (ongoing ? "is" : "was");
        string size = ReportText.WithUnit(check.Limit.Unit, Formats.Fixed(Math.Abs(change.Size), 2));
        string where = change.Group is var (by, group)
            ? $" {(by == Grouping.Lot ? "in" : "with")} {by.Word()} {group} than otherwise"
            : InLots(check.Runs, change.First, change.Last);
        string course = change.Course switch
        {
            ChangeCourse.Ongoing => "It is still going on.",
            ChangeCourse.Settled => "The drift has ended, and the value has stayed there.",
            _ => "It has ended.",
        };
        return $"{name} {verb} {size} {(change.Size < 0 ? "lower" : "higher")}{where}, "
            + $"{(change.IsTowards(check.Limit) ? "towards" : "away from")} its limit, "
            + $"{When(check.Runs, change.First, change.Last)}. "
            + $"{course}{(change.Group is null ? Coinciding(check.Runs, change.First, change.Last) : "")}";
    }

    /// <summary>The lots that lie mostly in a stretch of units, or that make up much of it.</summary>
    public static List<string> LotsOf(IReadOnlyList<Run> runs, int first, int last)
    {
        var sizes = runs.Select(run => run.Lot ?? "")
            .CountBy(lot => lot, StringComparer.OrdinalIgnoreCase)
            .ToDictionary(StringComparer.OrdinalIgnoreCase);
        var inside = runs.Take(first..(last + 1))
            .Select(run => run.Lot)
            .OfType<string>()
            .CountBy(lot => lot, StringComparer.OrdinalIgnoreCase);
        return
        [
            .. inside
                .Where(lot => 2 * lot.Value > sizes[lot.Key] || lot.Value > 0.4 * (last - first + 1))
                .Select(lot => lot.Key),
        ];
    }

    public static string InLots(IReadOnlyList<Run> runs, int first, int last) =>
        LotsOf(runs, first, last) switch
        {
            [] => "",
            [var only] => $" in lot {only}",
            [var start, ..] when last == runs.Count - 1 => $" from lot {start} on",
            [var start, .., var end] => $" from lot {start} to lot {end}",
        };

    public static string When(IReadOnlyList<Run> runs, int first, int last) =>
        last == runs.Count - 1
            ? $"since {Formats.Local(runs[first].Started)}"
            : $"from {Formats.Local(runs[first].Started)} to {Formats.Local(runs[last].Started)}";

    /// <summary>
    /// Whatever else changed within two units of where it began, or else of where the first stretch ended.
    /// </summary>
    public static string Coinciding(IReadOnlyList<Run> runs, int first, int last)
    {
        var (edge, inside) = first > 0 ? (first, Math.Min(last, first + 2)) : (last + 1, Math.Max(0, last - 2));
        var events = (
            from grouping in Enum.GetValues<Grouping>()
            let boundaries = grouping.Boundaries(runs)
            where grouping != Grouping.Lot && boundaries.Count * Partition.ShortestPiece < runs.Count
            where boundaries.Exists(place => Math.Abs(place - edge) <= 2) && grouping.NameOf(runs[inside]) is not null
            select $"{grouping.Word()} {grouping.NameOf(runs[inside])}"
        ).ToList();
        return events.Count > 0 ? $" It coincides with {PlainText.List(events)}." : "";
    }
}
