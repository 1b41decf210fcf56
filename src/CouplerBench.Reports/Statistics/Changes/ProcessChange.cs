using CouplerBench.Core.Judging;

namespace CouplerBench.Reports.Statistics.Changes;

public enum ChangeKind
{
    Step,
    Ramp,

    /// <summary>A group reads differently from the units that were tested in between.</summary>
    Group,
}

public enum ChangeCourse
{
    /// <summary>It lasts to the latest unit.</summary>
    Ongoing,
    Ended,

    /// <summary>A ramp has ended, and the value has stayed where that left it.</summary>
    Settled,
}

/// <summary>A change in one check's values that is more than chance would give.</summary>
/// <param name="From">The value that it is a change from.</param>
/// <param name="First">The index of the first unit that it bears on.</param>
public sealed record ProcessChange(ChangeKind Kind, double From, double Size, int First, int Last, ChangeCourse Course)
{
    // A change that takes less of the distance to the limit is not worth a reader's time.
    private const double LeastShare = 0.04;
    private const double LeastSize = 0.005;

    /// <summary>Null unless it is a group's.</summary>
    public (Grouping By, string Name)? Group { get; init; }

    public double To => From + Size;

    /// <summary>A move as a share of the distance from the limit, before or after it, whichever is less.</summary>
    public static double ShareOfRoom(double from, double to, Limit limit) =>
        Math.Abs(to - from) / Math.Max(LeastSize, Math.Min(Math.Abs(from - limit.Value), Math.Abs(to - limit.Value)));

    public static bool Matters(double from, double to, Limit limit) =>
        Math.Abs(to - from) >= LeastSize && ShareOfRoom(from, to, limit) >= LeastShare;

    public bool IsTowards(Limit limit) => Judge.Clearance(limit, To) < Judge.Clearance(limit, From);
}
