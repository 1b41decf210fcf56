using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Standings;

/// <summary>A unit as the papers of its lot state it.</summary>
/// <param name="Runs">The runs whose readings stand for it: one for each stage that has one.</param>
public sealed record LotEntry(Unit Unit, IReadOnlyList<Run> Runs)
{
    /// <summary>The run that speaks where only one can: the last of the gravest.</summary>
    public Run Main => Runs.Reverse().MinBy(run => new StageResult(null, run).Status)!;

    /// <summary>
    /// The units of some runs, oldest first. A unit whose readings are those of a run that is not among them is left
    /// out.
    /// </summary>
    /// <param name="newestFirst">Each has its standing and its unit.</param>
    public static List<LotEntry> Among(IEnumerable<Run> newestFirst, Action<string> warn)
    {
        var entries = new List<LotEntry>();
        foreach (var selected in WithoutSimulated(ByUnit(newestFirst.Where(HasResult)), warn))
        {
            var unit = selected.First().Unit!;
            Run[][] candidates = [[.. unit.ProductionRuns], [.. unit.Stages.Select(stage => stage.Run).OfType<Run>()]];
            if (Array.Find(candidates, runs => runs.Any(run => selected.Any(each => each.Id == run.Id))) is { } chosen)
            {
                entries.Add(new LotEntry(unit, [.. chosen.Select(run => run with { Unit = unit })]));
            }
            else
            {
                warn(
                    $"{PlainText.Quote(unit.Key.Serial)} stayed out, since it has a later run that the filter does "
                        + $"not select."
                );
            }
        }

        entries.Reverse();
        return entries;
    }

    /// <summary>
    /// The latest data of each unit and stage among some runs, newest first. That of production goes before any other.
    /// </summary>
    public static List<Run> LatestData(IEnumerable<Run> newestFirst, Action<string> warn)
    {
        var data = newestFirst.Where(run =>
            (run.Completed || run.Altered)
                && run is { Standing.Voided: false, Kind: RunKind.Measured or RunKind.Imported }
        );
        return
        [
            .. from unit in WithoutSimulated(ByUnit(data), warn)
            from stage in unit.GroupBy(run => run.Basis.Stage)
            select stage.MinBy(run => (run.Basis.Purpose != Purpose.Production, run.Unit!.AgeOf(run))),
        ];
    }

    private static bool HasResult(Run run) =>
        (run.Completed || run.Altered)
            && run is { IsOfUnit: true, Standing.Voided: false, Basis.Purpose: not Purpose.Study };

    private static List<IGrouping<UnitKey, Run>> ByUnit(IEnumerable<Run> runs) => [.. runs.GroupBy(UnitKey.Of)];

    /// <summary>Simulated units count only where there are no real ones.</summary>
    private static List<IGrouping<UnitKey, Run>> WithoutSimulated(
        List<IGrouping<UnitKey, Run>> units,
        Action<string> warn
    )
    {
        if (
            units.Exists(unit => !unit.Key.Simulated)
                && units.RemoveAll(unit => unit.Key.Simulated) is > 0 and var simulated
        )
        {
            warn($"{PlainText.Count(simulated, "simulated unit")} stayed out.");
        }

        return units;
    }
}
