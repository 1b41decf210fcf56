using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;

namespace CouplerBench.Reports.Statistics.Changes;

/// <summary>
/// Finds any number of steps, ramps and groups that differ in one check. docs/method.md gives the method.
/// </summary>
internal sealed class ChangeFinder(IReadOnlyList<Run> runs, Limit limit)
{
    private const int MostGroups = 3;
    private const int LeastTurns = 4;
    private const double PriceOfGroup = 18;

    // Two values are the same level while they are within so many standard errors.
    private const double SameWithin = 3.5;

    private readonly Partition _partition = new(runs);

    public List<ProcessChange> In(IReadOnlyList<double> values)
    {
        if (values.Count < 2 * Partition.ShortestPiece)
        {
            return [];
        }

        var (series, changes) = (new Series(values, _partition), new List<ProcessChange>());
        while (changes.Count < MostGroups && BestGroup(series) is var (change, rest))
        {
            changes.Add(change);
            series = rest;
        }

        return [.. changes, .. InTime(series.Fit(series.Sigma).Pieces, series.Sigma)];
    }

    private static bool Same(double a, double b, double sigma, Piece one, Piece other) =>
        Math.Abs(a - b) <= SameWithin * sigma * double.Hypot(one.Error, other.Error);

    /// <summary>
    /// A ramp is known better where it starts or ends on a level, which has no slope to be wrong about.
    /// </summary>
    private static ProcessChange Ramp(Piece ramp, Piece? before, Piece? after, double sigma)
    {
        double? start =
            before is { IsRamp: false } && Same(before.Mean, ramp.First, sigma, before, ramp) ? before.Mean : null;
        double? end = after is { IsRamp: false } && Same(after.Mean, ramp.Last, sigma, after, ramp) ? after.Mean : null;
        double size = (start, end) switch
        {
            ({ } from, { } to) when Math.Sign(to - from) == Math.Sign(ramp.Rise) => to - from,
            ({ } from, _) => (1.5 * (ramp.Mean - from)) + (ramp.Rise / 4),
            (_, { } to) => (1.5 * (to - ramp.Mean)) + (ramp.Rise / 4),
            _ => ramp.Rise,
        };
        return new(
            ChangeKind.Ramp,
            start ?? ramp.First,
            size,
            ramp.Start,
            ramp.End - 1,
            end is null ? ChangeCourse.Ended : ChangeCourse.Settled
        );
    }

    private static bool IsApart(Piece ramp, Piece? before, Piece usual, double sigma) =>
        !Same(ramp.First, (before ?? usual).Last, sigma, ramp, before ?? usual)
        && Math.Abs(ramp.Mean - usual.Mean) > Math.Abs(ramp.Rise);

    private IEnumerable<ProcessChange> InTime(List<Piece> pieces, double sigma)
    {
        var usual = Usual(pieces, sigma);
        ProcessChange? last = null;
        foreach (var (i, piece) in pieces.Index())
        {
            var (before, after) = (pieces.ElementAtOrDefault(i - 1), pieces.ElementAtOrDefault(i + 1));
            bool isExplained = last is { Course: ChangeCourse.Settled };
            last =
                piece.IsRamp ? Ramp(piece, before ?? usual, after, sigma)
                : isExplained || Same(piece.Mean, usual!.Mean, sigma, piece, usual) ? null
                : new(
                    ChangeKind.Step,
                    usual.Mean,
                    piece.Mean - usual.Mean,
                    piece.Start,
                    piece.End - 1,
                    ChangeCourse.Ended
                );
            if (last is not null)
            {
                yield return after is null ? last with { Course = ChangeCourse.Ongoing } : last;
            }

            // A ramp may begin with a jump, which may be the larger change of the two.
            if (last is { Kind: ChangeKind.Ramp } && usual is not null && IsApart(piece, before, usual, sigma))
            {
                var course = after is null ? ChangeCourse.Ongoing : ChangeCourse.Ended;
                yield return new(
                    ChangeKind.Step,
                    usual.Mean,
                    piece.Mean - usual.Mean,
                    piece.Start,
                    piece.End - 1,
                    course
                );
            }
        }
    }

    /// <summary>
    /// The level that changes are told against: the first, unless that was one lot and more units were at another.
    /// </summary>
    private Piece? Usual(List<Piece> pieces, double sigma)
    {
        var level = pieces.FindAll(piece => !piece.IsRamp);
        List<Piece> Like(Piece one) => level.FindAll(other => Same(one.Mean, other.Mean, sigma, one, other));
        if (level.Count == 0)
        {
            return null;
        }

        // A level that a ramp sets out from is where the process was.
        bool startsRamp =
            pieces is [{ IsRamp: false } start, { IsRamp: true } ramp, ..]
            && Same(start.Mean, ramp.First, sigma, start, ramp);
        bool isOneLot =
            !startsRamp
            && Like(level[0]).Count == 1
            && ChangeText.LotsOf(runs, level[0].Start, level[0].End - 1).Count == 1;
        var alike = Like(isOneLot ? level.MaxBy(piece => Like(piece).Sum(each => each.Count))! : level[0]);
        int count = alike.Sum(piece => piece.Count);
        return new Piece(0, count, alike.Sum(piece => piece.Mean * piece.Count) / count, 0);
    }

    /// <summary>
    /// The group whose offset explains most, beyond what steps in time would. Null if none is worth its price.
    /// </summary>
    private (ProcessChange Change, Series Without)? BestGroup(Series series)
    {
        var groups = Interleaved().ToList();
        if (groups.Count == 0)
        {
            return null;
        }

        // Steps in time may hide a group, or may have taken its place, so it is sought with and without them.
        var pieces = series.Fit(series.Sigma).Pieces;
        double[] residuals =
        [
            .. pieces.SelectMany(piece =>
                Enumerable.Range(piece.Start, piece.Count).Select(i => series.Values[i] - piece.At(i))
            ),
        ];
        var tried =
            from values in new[] { series.Values, residuals }
            from likely in Likeliest(groups, values, series.Sigma)
            let rest = new Series(
                [.. series.Values.Select((value, i) => value - (likely.Group.Members.Contains(i) ? likely.Offset : 0))],
                _partition
            )
            let gain = series.Fit(rest.Sigma).Cost - rest.Fit(rest.Sigma).Cost
            where gain > PriceOfGroup + (2 * Math.Log(groups.Count))
            orderby Math.Round(gain) descending
            select ((ProcessChange, Series)?)(ChangeOf(likely.Group, likely.Offset, rest), rest);
        return tried.FirstOrDefault();
    }

    /// <summary>Of two groups that differ from each other, the one nearer the limit is named.</summary>
    private IEnumerable<(Group Group, double Offset)> Likeliest(List<Group> groups, double[] values, double sigma)
    {
        double total = values.Sum();
        return (
            from each in groups
            let count = each.Members.Count
            let sum = each.Members.Sum(i => values[i])
            let offset = (sum / count) - ((total - sum) / (values.Length - count))
            let strength = Math.Abs(offset) / (sigma * Math.Sqrt((1.0 / count) + (1.0 / (values.Length - count))))
            where strength > 3
            orderby Math.Round(strength, 6) descending, limit.Side == Side.Min ? offset : -offset
            select (each, offset)
        ).Take(1);
    }

    private ProcessChange ChangeOf(Group group, double offset, Series rest)
    {
        // A group that has been away for longer than ever before is taken to have ended.
        int[] members = [.. group.Members.Order()];
        bool isAway = runs.Count - members[^1] > 2 * members.Zip(members.Skip(1), (a, b) => b - a).Max();
        return new(
            ChangeKind.Group,
            rest.Values.Average(),
            offset,
            members[0],
            members[^1],
            isAway ? ChangeCourse.Ended : ChangeCourse.Ongoing
        )
        {
            Group = (group.By, group.Name),
        };
    }

    /// <summary>A group whose units follow each other is a step in time, and is found as one.</summary>
    private IEnumerable<Group> Interleaved() =>
        from grouping in Enum.GetValues<Grouping>()
        from named in Enumerable
            .Range(0, runs.Count)
            .GroupBy(i => grouping.NameOf(runs[i]), StringComparer.OrdinalIgnoreCase)
        let members = named.ToHashSet()
        where named.Key is not null && Math.Min(members.Count, runs.Count - members.Count) >= Partition.ShortestPiece
        where
            members.Count(i => i > 0 && !members.Contains(i - 1))
                + members.Count(i => i < runs.Count - 1 && !members.Contains(i + 1))
            >= LeastTurns
        select new Group(grouping, named.Key!, members);

    private sealed record Group(Grouping By, string Name, HashSet<int> Members);
}
