using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Judging;

/// <summary>A stretch of frequencies without a point, between two that have one.</summary>
public sealed record Gap(double FromHz, double ToHz)
{
    internal Band Band => new(FromHz, ToHz);

    internal double WidthWithin(Band band) => Math.Max(0, Math.Min(ToHz, band.ToHz) - Math.Max(FromHz, band.FromHz));

    internal bool Surrounds(double hz) => hz > FromHz && hz < ToHz && !Band.IsAt(hz, FromHz) && !Band.IsAt(hz, ToHz);
}

/// <summary>The gaps of a sweep, in ascending order.</summary>
public sealed record Gaps(IReadOnlyList<Gap> All)
{
    public static Gaps None { get; } = new([]);

    /// <summary>The limit names no band, and so follows its sweep. A stored check does not keep this.</summary>
    public bool FollowSweep { get; init; }

    /// <summary>A gap is a step that is more than twice the larger step beside it.</summary>
    public static Gaps In(double[] axisHz) =>
        new([
            .. from to in Enumerable.Range(1, axisHz.Length > 2 ? axisHz.Length - 1 : 0)
            where axisHz[to] - axisHz[to - 1] > (2 + 1e-6) * StepBeside(axisHz, to)
            select new Gap(axisHz[to - 1], axisHz[to]),
        ]);

    /// <summary>Nothing is measured around a single frequency either, however near the next one lies.</summary>
    public static Gaps Of(SweepSettings sweep)
    {
        var segments = sweep.Segments ?? [];
        var aroundSingles = segments
            .Zip(segments.Skip(1))
            .Where(pair =>
                Math.Min(pair.First.Points, pair.Second.Points) == 1 && pair.First.StopHz < pair.Second.StartHz
            )
            .Select(pair => new Gap(pair.First.StopHz, pair.Second.StartHz));
        return new([.. In(sweep.CreateAxis()).All.Union(aroundSingles).OrderBy(gap => gap.FromHz)]);
    }

    public bool Surround(double hz) => All.Any(gap => gap.Surrounds(hz));

    /// <summary>What they leave of a band that holds them all.</summary>
    public IEnumerable<(double FromHz, double ToHz)> Stretches(double fromHz, double toHz) =>
        All.Select(gap => gap.ToHz).Prepend(fromHz).Zip(All.Select(gap => gap.FromHz).Append(toHz));

    public bool Equals(Gaps? other) => other is not null && All.SequenceEqual(other.All);

    public override int GetHashCode() => All.Count;

    /// <summary>The larger of the two steps beside the one that ends at this point.</summary>
    internal static double StepBeside(double[] axisHz, int to) =>
        Math.Max(
            to > 1 ? axisHz[to - 1] - axisHz[to - 2] : 0,
            to + 1 < axisHz.Length ? axisHz[to + 1] - axisHz[to] : 0
        );
}
