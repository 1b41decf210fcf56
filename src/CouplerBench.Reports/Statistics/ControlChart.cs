using MathNet.Numerics.Statistics;

namespace CouplerBench.Reports.Statistics;

/// <summary>One of Nelson's rules, at the point that completes its pattern.</summary>
public sealed record Signal(int Rule, int Index)
{
    public string Meaning =>
        Rule switch
        {
            1 => "a point beyond 3σ",
            2 => "9 in a row on one side",
            3 => "6 in a row rising or falling",
            4 => "14 in a row zigzagging",
            5 => "2 of 3 beyond 2σ",
            6 => "4 of 5 beyond 1σ",
            7 => "15 in a row within 1σ",
            _ => "8 in a row outside 1σ",
        };
}

/// <summary>An individuals and moving-range chart. What needs two values is NaN with fewer.</summary>
public sealed class ControlChart
{
    // The tabulated constants for ranges of two, as rounded in the textbooks.
    internal const double D2 = 1.128;
    private const double D4 = 3.267;

    public ControlChart(IReadOnlyList<double> values)
    {
        Values = values;
        MovingRanges = [.. values.Zip(values.Skip(1), (a, b) => Math.Abs(b - a))];
        Mean = values.Mean();
        MeanMovingRange = MovingRanges.Mean();
        SigmaOverall = values.StandardDeviation();
        Signals = SigmaWithin > 0 ? [.. FindSignals()] : [];
    }

    public IReadOnlyList<double> Values { get; }

    public IReadOnlyList<double> MovingRanges { get; }

    public double Mean { get; }

    public double MeanMovingRange { get; }

    public double SigmaOverall { get; }

    public double SigmaWithin => MeanMovingRange / D2;

    public double Lcl => Mean - (3 * SigmaWithin);

    public double Ucl => Mean + (3 * SigmaWithin);

    public double MovingRangeUcl => D4 * MeanMovingRange;

    public IReadOnlyList<Signal> Signals { get; }

    /// <summary>The points whose step from the one before is beyond the moving-range limit.</summary>
    public IEnumerable<int> MovingRangeSignals =>
        Enumerable.Range(1, MovingRanges.Count).Where(i => MovingRanges[i - 1] > MovingRangeUcl);

    private static bool OnOneSide(ArraySegment<double> z, int count, double beyond) =>
        Math.Abs(z[^1]) > beyond && z.Count(value => value * Math.Sign(z[^1]) > beyond) >= count;

    private static IEnumerable<int> Steps(ArraySegment<double> z) => z.Zip(z.Skip(1), (a, b) => Math.Sign(b - a));

    private IEnumerable<Signal> FindSignals()
    {
        (int Points, Func<ArraySegment<double>, bool> Holds)[] rules =
        [
            (1, z => OnOneSide(z, 1, beyond: 3)),
            (9, z => OnOneSide(z, 9, beyond: 0)),
            (6, z => Math.Abs(Steps(z).Sum()) == 5),
            (14, z => Steps(z).Zip(Steps(z).Skip(1), (a, b) => a * b).All(turn => turn < 0)),
            (3, z => OnOneSide(z, 2, beyond: 2)),
            (5, z => OnOneSide(z, 4, beyond: 1)),
            (15, z => z.All(value => Math.Abs(value) < 1)),
            (8, z => z.All(value => Math.Abs(value) > 1) && z.Min() < 0 && z.Max() > 0),
        ];
        double[] scores = [.. Values.Select(value => (value - Mean) / SigmaWithin)];
        return from index in Enumerable.Range(0, scores.Length)
               from rule in rules.Index()
               where
                   index + 1 >= rule.Item.Points
                   && rule.Item.Holds(new ArraySegment<double>(scores, index + 1 - rule.Item.Points, rule.Item.Points))
               select new Signal(rule.Index + 1, index);
    }
}
