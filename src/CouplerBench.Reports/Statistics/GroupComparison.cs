using CouplerBench.Core.Runs;
using MathNet.Numerics.Distributions;

namespace CouplerBench.Reports.Statistics;

/// <param name="Offset">The station's mean less that of the other stations' units.</param>
/// <param name="P">The chance of so large an offset between benches that read alike, by Welch's t-test.</param>
public sealed record StationCheck(string Station, CheckStatistics Check, double Offset, double P)
{
    /// <summary>A station must differ from most others singly too, or one bad bench would mark good ones.</summary>
    public bool Differs { get; init; }
}

/// <summary>Each station's units against the others'. Here a unit counts once on each station that judged it.</summary>
public sealed class StationComparison
{
    private const double Unlikely = 0.01;

    public StationComparison(IEnumerable<Run> newestFirst, bool simulated)
    {
        Stations =
        [
            .. newestFirst
                .GroupBy(run => run.Station)
                .OrderBy(runs => runs.Key, StringComparer.Ordinal)
                .Select(runs => (Name: runs.Key, Population: new Population(runs, simulated, wholeUnits: false)))
                .Where(station => station.Population.Units > 0),
        ];
        Checks =
        [
            .. from station in Stations
            from check in station.Population.Checks
            group (station.Name, Check: check) by check.Key into alike
            from one in alike
            select AgainstOthers(
                one.Name,
                one.Check,
                [.. alike.Where(other => other.Name != one.Name).Select(other => other.Check.Chart)]
            ),
        ];
    }

    public IReadOnlyList<(string Name, Population Population)> Stations { get; }

    public IReadOnlyList<StationCheck> Checks { get; }

    private static StationCheck AgainstOthers(string station, CheckStatistics check, List<ControlChart> others)
    {
        var pooled = Compare(station, check, new ControlChart([.. others.SelectMany(other => other.Values)]));
        var singly = others.Select(other => Compare(station, check, other).P).Where(p => !double.IsNaN(p)).ToList();
        bool fromMost = singly.Count == 0 || 2 * singly.Count(p => p < Unlikely) > singly.Count;
        return pooled with { Differs = pooled.P < Unlikely && fromMost };
    }

    private static StationCheck Compare(string station, CheckStatistics check, ControlChart others)
    {
        static double VarianceOfMean(ControlChart chart) =>
            chart.SigmaOverall * chart.SigmaOverall / chart.Values.Count;
        var (a, b) = (VarianceOfMean(check.Chart), VarianceOfMean(others));
        double offset = check.Chart.Mean - others.Mean;
        double freedom =
            (a + b) * (a + b) / ((a * a / (check.Chart.Values.Count - 1)) + (b * b / (others.Values.Count - 1)));
        double p = freedom > 0 ? 2 * StudentT.CDF(0, 1, freedom, -Math.Abs(offset) / Math.Sqrt(a + b)) : double.NaN;
        return new StationCheck(station, check, offset, p);
    }
}
