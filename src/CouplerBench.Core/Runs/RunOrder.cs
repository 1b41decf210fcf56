namespace CouplerBench.Core.Runs;

/// <summary>
/// Which of two runs came later. A station's clock may have been wrong, but never its order of storing.
/// </summary>
public static class RunOrder
{
    public static bool IsAfter(this Run run, Run other) =>
        run.Station == other.Station || run.Started == other.Started
            ? run.Position > other.Position
            : run.Started > other.Started;

    public static List<Run> NewestFirst(IEnumerable<Run> runs)
    {
        List<Run> all = [.. runs];
        var times = Times(all);
        return [.. all.OrderByDescending(run => (times[run.Id], run.Position))];
    }

    /// <summary>By id. Each run counts as no earlier than those that its station stored before it.</summary>
    internal static Dictionary<string, DateTimeOffset> Times(IEnumerable<Run> runs)
    {
        var times = new Dictionary<string, DateTimeOffset>();
        foreach (var station in runs.GroupBy(run => (run.Station, run.FromPlant)))
        {
            var latest = DateTimeOffset.MinValue;
            foreach (var run in station.OrderBy(run => run.Position))
            {
                times[run.Id] = latest = run.Started > latest ? run.Started : latest;
            }
        }

        return times;
    }
}
