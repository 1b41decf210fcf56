using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Runs;

/// <summary>A unit's stored run, and its verdict under other limits; null if it cannot be judged by them.</summary>
public sealed record ReevaluatedUnit(Run Was, Verdict? WouldBe);

/// <summary>What other limits would do to a lot.</summary>
public static class ReevaluationReport
{
    public static Table Table(IEnumerable<ReevaluatedUnit> units) =>
        new(
            ["Run", "Unit", "Was", "Change", "Would be"],
            [.. units.OrderBy(unit => unit.WouldBe == unit.Was.Verdict).Select(Line)]
        );

    public static string Summary(IReadOnlyList<ReevaluatedUnit> units)
    {
        int passing = units.Count(unit => unit.WouldBe == Verdict.Pass);
        return $"{passing} of {PlainText.Count(units.Count, "unit")} would pass "
            + $"({ReportText.Percent((double)passing / units.Count)}); "
            + $"{units.Count(unit => unit.Was.Verdict == Verdict.Pass)} did. The verdict changes for "
            + $"{PlainText.Count(units.Count(unit => unit.WouldBe != unit.Was.Verdict), "unit")}.";
    }

    private static Row Line(ReevaluatedUnit unit) =>
        new(
            [
                unit.Was.ShortId,
                RunReport.Subject(unit.Was) + (unit.Was.Simulated ? " (simulated)" : ""),
                string.Join(", ", [unit.Was.Verdict.Word(), .. StandingText.Marks(unit.Was)]),
                unit.WouldBe == unit.Was.Verdict ? "" : "changes",
                unit.WouldBe?.Word() ?? "cannot be judged",
            ],
            unit is { WouldBe: { } verdict, Was.Standing.InDoubt: false } ? ReportText.ToneOf(verdict) : Tone.Caution,
            $"/runs/{unit.Was.Id}"
        );
}
