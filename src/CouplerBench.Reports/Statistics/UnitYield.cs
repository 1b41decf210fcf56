using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;

namespace CouplerBench.Reports.Statistics;

/// <summary>How one unit fared in production.</summary>
/// <param name="FirstTests">Its first judged run in each stage, of those that were selected.</param>
public sealed record UnitYield(IReadOnlyList<Run> FirstTests, bool PassedFirst, bool PassedFinally)
{
    public Run First => FirstTests[0];

    /// <summary>Whether a run is a test that a yield counts.</summary>
    public static bool Counts(Run run) =>
        run is { Standing.Voided: false, Kind: RunKind.Measured or RunKind.Imported, Verdict: not Verdict.Running }
        && run.Basis.Purpose == Purpose.Production;

    /// <summary>Null if none of the runs was judged.</summary>
    /// <param name="selected">Runs of one unit that count.</param>
    /// <param name="whole">
    /// The unit must pass all its stages. Otherwise only these runs speak, as for one stage or one station.
    /// </param>
    public static UnitYield? Of(IReadOnlyList<Run> selected, bool whole)
    {
        var unit = selected[0].Unit!;
        var judged = selected.Where(run => run.Judged).OrderByDescending(unit.AgeOf).ToList();
        if (judged.Count == 0)
        {
            return null;
        }

        var stages = judged.GroupBy(run => run.Basis.Stage).ToList();
        var firstTests = stages.ConvertAll(stage => FirstOf(stage)!);
        if (!whole)
        {
            return new(firstTests, firstTests.TrueForAll(Passed), stages.TrueForAll(stage => Passed(stage.Last())));
        }

        var otherStages = unit
            .Production.Where(stage => stage.Name is not null && !stages.Exists(each => each.Key == stage.Name))
            .Select(stage =>
                FirstOf(unit.Runs.Reverse().Where(run => Counts(run) && run.Judged && run.Basis.Stage == stage.Name))
            );
        return new(firstTests, firstTests.Concat(otherStages).All(Passed), unit.ProductionStatus == UnitStatus.Pass);
    }

    /// <summary>A test that the bench has spoilt is not held against the unit, once another has been made.</summary>
    private static Run? FirstOf(IEnumerable<Run> oldestFirst) =>
        oldestFirst.FirstOrDefault(run => !run.Standing.InDoubt) ?? oldestFirst.FirstOrDefault();

    private static bool Passed(Run? run) => run is { Verdict: Verdict.Pass, Standing.InDoubt: false };
}
