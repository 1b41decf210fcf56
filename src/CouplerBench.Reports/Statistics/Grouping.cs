using CouplerBench.Core.Runs;

namespace CouplerBench.Reports.Statistics;

/// <summary>What units may have in common that makes them read alike.</summary>
public enum Grouping
{
    Lot,
    Station,
    Operator,
    Calibration,
}

internal static class Groups
{
    /// <summary>Null where the run does not tell.</summary>
    public static string? NameOf(this Grouping grouping, Run run) =>
        grouping switch
        {
            Grouping.Lot => run.Lot,
            Grouping.Station => run.Station,
            Grouping.Operator => run.Operator,
            _ => run.Basis.Correction is { } own && (own.Name ?? own.Date) is not null
                ? own.RunId?[..8] ?? $"{own.Name} {own.Date}".Trim()
                : null,
        };

    /// <summary>The places at which one group gives way to another.</summary>
    public static List<int> Boundaries(this Grouping grouping, IReadOnlyList<Run> runs) =>
        [
            .. Enumerable
                .Range(1, Math.Max(0, runs.Count - 1))
                .Where(i =>
                    !string.Equals(
                        grouping.NameOf(runs[i - 1]),
                        grouping.NameOf(runs[i]),
                        StringComparison.OrdinalIgnoreCase
                    )
                ),
        ];
}
