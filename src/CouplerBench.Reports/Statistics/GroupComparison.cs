using CouplerBench.Core.Runs;
using MathNet.Numerics.Distributions;

namespace CouplerBench.Reports.Statistics;

/// <param name="Offset">The group's mean less that of the other groups' units.</param>
/// <param name="P">The chance of so large an offset between groups that read alike, by Welch's t-test.</param>
public sealed record GroupCheck(string Group, CheckStatistics Check, double Offset, double P)
{
    /// <summary>A group must differ from most others singly too, or one bad group would mark good ones.</summary>
    public bool Differs { get; init; }
}

/// <summary>Each group's units against the others'. Here a unit counts once in each group that judged it.</summary>
public sealed class GroupComparison
{
    private const double Unlikely = 0.01;

    public GroupComparison(IEnumerable<Run> newestFirst, bool simulated, Grouping by)
    {
        By = by;
        Groups =
        [
            .. newestFirst
                .GroupBy(run => by.NameOf(run) ?? "not stated")
                .OrderBy(runs => runs.Key, StringComparer.Ordinal)
                .Select(runs => (Name: runs.Key, Population: new Population(runs, simulated, wholeUnits: false)))
                .Where(each => each.Population.Units > 0),
        ];
        Checks =
        [
            .. from each in Groups
            from check in each.Population.Checks
            group (each.Name, Check: check) by check.Key into alike
            from one in alike
            select AgainstOthers(
                one.Name,
                one.Check,
                [.. alike.Where(other => other.Name != one.Name).Select(other => other.Check.Chart)]
            ),
        ];
    }

    public Grouping By { get; }

    public IReadOnlyList<(string Name, Population Population)> Groups { get; }

    public IReadOnlyList<GroupCheck> Checks { get; }

    private static GroupCheck AgainstOthers(string name, CheckStatistics check, List<ControlChart> others)
    {
        var pooled = Compare(name, check, new ControlChart([.. others.SelectMany(other => other.Values)]));
        var singly = others.Select(other => Compare(name, check, other).P).Where(p => !double.IsNaN(p)).ToList();
        bool fromMost = singly.Count == 0 || 2 * singly.Count(p => p < Unlikely) > singly.Count;
        return pooled with { Differs = pooled.P < Unlikely && fromMost };
    }

    private static GroupCheck Compare(string name, CheckStatistics check, ControlChart others)
    {
        static double VarianceOfMean(ControlChart chart) =>
            chart.SigmaOverall * chart.SigmaOverall / chart.Values.Count;
        var (a, b) = (VarianceOfMean(check.Chart), VarianceOfMean(others));
        double offset = check.Chart.Mean - others.Mean;
        double freedom =
            (a + b) * (a + b) / ((a * a / (check.Chart.Values.Count - 1)) + (b * b / (others.Values.Count - 1)));
        double p = freedom > 0 ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(offset) / Math.Sqrt(a + b)) : double.NaN;
        return new GroupCheck(name, check, offset, p);
    }
}
