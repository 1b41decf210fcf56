using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Runs;

/// <summary>A unit is a part and a serial. Its latest measurement speaks for it.</summary>
public static class LatestRuns
{
    /// <summary>
    /// One run for each unit, newest first. An altered run counts, so that an earlier pass never speaks in its place.
    /// Simulated units count only where there are no real ones.
    /// </summary>
    public static List<Run> Of(IEnumerable<Run> runs, Action<string>? warn = null)
    {
        var units = runs.Where(run =>
                (run.Completed || run.Altered) && run is { Voided: false, Kind: RunKind.Measured or RunKind.Imported }
            )
            .GroupBy(run => (run.Part, run.Serial, run.Simulated))
            .Select(unit => unit.Aggregate((latest, run) => run.IsAfter(latest) ? run : latest))
            .ToList();
        if (units.Exists(run => !run.Simulated) && units.RemoveAll(run => run.Simulated) is > 0 and var simulated)
        {
            warn?.Invoke($"{PlainText.Count(simulated, "simulated unit")} stayed out.");
        }

        return units;
    }
}
