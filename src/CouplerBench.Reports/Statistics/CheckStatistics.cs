using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Statistics.Changes;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Reports.Statistics;

/// <summary>What makes two checks the same check. Values are pooled only under one key.</summary>
public sealed record CheckKey(string? Part, string? Stage, DirectivityDefinition? Definition, Limit Limit)
{
    /// <summary>
    /// Each check's worst values, in the order of the runs. An unbounded value has no place in a mean.
    /// </summary>
    internal static IEnumerable<IGrouping<CheckKey, (Run Run, Check Check)>> Group(IEnumerable<Run> runs) =>
        runs.SelectMany(run => run.Checks.Select(check => (Run: run, Check: check)))
            .GroupBy(entry => new CheckKey(
                entry.Run.Part,
                entry.Run.Basis.Stage,
                entry.Check.Channel.Quantity == Quantity.Directivity ? entry.Run.Definition : null,
                entry.Check.Limit
            ));
}

/// <summary>How one check's worst value behaves from unit to unit.</summary>
/// <param name="Runs">One for each value of the chart.</param>
public sealed record CheckStatistics(CheckKey Key, IReadOnlyList<Run> Runs, ControlChart Chart, int Failures)
{
    public const int UnitsForCapability = 25;

    // The usual bars for Ppk.
    public const double Capable = 1.33;
    public const double Incapable = 1;

    public Limit Limit => Key.Limit;

    public double Cpk => Capability(Chart.SigmaWithin);

    public double Ppk => Capability(Chart.SigmaOverall);

    public bool Provisional => Runs.Count < UnitsForCapability;

    /// <summary>Those that are large enough to matter against the limit.</summary>
    public IReadOnlyList<ProcessChange> Changes =>
        field ??= new ChangeFinder(Runs, Limit)
            .In(Chart.Values)
            .FindAll(change => ProcessChange.Matters(change.From, change.To, Limit));

    internal static List<CheckStatistics> Of(IEnumerable<Run> runs) =>
        [
            .. from check in CheckKey.Group(runs)
            let finite = check
                .Where(entry => double.IsFinite(entry.Check.Worst) && check.Key.Limit.Question?.Expected is null)
                .ToList()
            let failures = check.Count(entry => entry.Check.Verdict >= CheckVerdict.ConditionalFail)
            select new CheckStatistics(
                check.Key,
                finite.ConvertAll(entry => entry.Run),
                new ControlChart(finite.ConvertAll(entry => entry.Check.Worst)),
                failures
            ),
        ];

    private double Capability(double sigma) =>
        sigma > 0
            ? (Limit.Side == Side.Min ? Chart.Mean - Limit.Value : Limit.Value - Chart.Mean) / (3 * sigma)
            : double.NaN;
}
