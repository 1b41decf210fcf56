using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Testing;

namespace CouplerBench.Operations.Standings;

/// <summary>
/// Narrows down which units may be suspect, so that the list of those at risk need not assess every unit. It decides
/// nothing, and may name too many.
/// </summary>
internal sealed class RiskSearch(Workspace workspace)
{
    /// <summary>A stage that is compared with one on another station shares that bench's doubts.</summary>
    public static HashSet<string> Serials(Workspace workspace)
    {
        var ofPlant = workspace.Central is { } url
            ? workspace.Plant.Ask(url, plant => new RiskSearch(workspace.Reading(url, plant)).Serials())
            : null;
        return [.. new RiskSearch(workspace).Serials(), .. ofPlant ?? []];
    }

    private HashSet<string> Serials() =>
        [
            .. ByBench(RunKind.Check).SelectMany(AroundChecks),
            .. ByBench(RunKind.Calibration).SelectMany(AfterCalibrations),
            .. ByBench(RunKind.Calibration).SelectMany(BeforeChanges),
            .. workspace.History.SerialsWithLinks(),
        ];

    /// <summary>Each bench's runs of one kind, in the order in which it stored them.</summary>
    private IEnumerable<List<Run>> ByBench(RunKind kind) =>
        workspace
            .Runs.List(new RunFilter { Kind = kind })
            .GroupBy(run => (run.Station, run.Simulated))
            .Select(bench => bench.OrderBy(run => run.Position).ToList());

    private IEnumerable<string> AroundChecks(List<Run> checks)
    {
        var counting = checks.FindAll(BenchCheck.Counts);
        return
            from check in checks
            where check.Standing.InDoubt || (BenchCheck.Counts(check) && BenchCheck.FindsFault(check))
            let before = counting.FindLast(other => other.Position < check.Position) ?? checks[0]
            let after = counting.Find(other => other.Position > check.Position)
            // A check may vouch for an older calibration long after the next one was made.
            let last = check.Standing.InDoubt ? null : !BenchCheck.IsGood(check) ? after : check
            from serial in Between(before, last)
            select serial;
    }

    private IEnumerable<string> AfterCalibrations(List<Run> calibrations) =>
        calibrations
            .Index()
            .Where(each => each.Item.Standing.InDoubt)
            .SelectMany(each =>
                Between(each.Item, calibrations.ElementAtOrDefault(each.Index + BenchRecordReader.MostCalibrations))
            );

    private IEnumerable<string> BeforeChanges(List<Run> calibrations) =>
        calibrations
            .Where(calibration => calibration.Basis.BenchChanged)
            .SelectMany(changed =>
                Between(calibrations.Find(each => each.Id == changed.Parent) ?? calibrations[0], changed)
            );

    private IEnumerable<string> Between(Run first, Run? last) =>
        workspace.History.SerialsBetween(first.Station, first.Position, last?.Position ?? long.MaxValue);
}
