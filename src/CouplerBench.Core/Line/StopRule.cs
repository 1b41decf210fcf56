using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>When a station stops by itself. It goes by the stored runs, so that a restart changes nothing.</summary>
public static class StopRule
{
    /// <summary>Whether a run continues or ends a row of fails. The others are passed over.</summary>
    public static bool CountsInRow(Run run, bool simulated) =>
        run is
        {
            Kind: RunKind.Measured,
            Basis.Purpose: Purpose.Production,
            Completed: true,
            Verdict: not Verdict.Inconclusive,
        }
        && run.Simulated == simulated;

    /// <summary>
    /// Whether a run uses up one of its unit's tests in a stage. One that the bench has spoilt does not.
    /// </summary>
    public static bool CountsAsTest(Run run, string? stage) =>
        run is { Kind: RunKind.Measured, Basis.Purpose: Purpose.Production }
        && run.Standing is { Voided: false, State: not StandingState.Suspect }
        && run.Basis.Stage == stage
        && (run.Judged || run.Altered);

    /// <param name="latest">The runs that count since the last resume, newest first.</param>
    internal static Hold? OfStation(StopRules? rules, IReadOnlyList<Run> latest)
    {
        if (rules?.Fails is not { } most || latest.TakeWhile(run => run.Verdict == Verdict.Fail).Count() < most)
        {
            return null;
        }

        return new Hold(
            $"The station is stopped after {PlainText.Count(most, "fail")} in a row, which usually means the bench.",
            Remedy.Resume
        );
    }

    /// <summary>Each resume allows one more test.</summary>
    public static Hold? OfUnit(StopRules? rules, IReadOnlyList<Run> tests, long resumedAfter)
    {
        if (
            rules?.Retests is not { } most
            || tests.Count <= most
            || resumedAfter >= tests[0].Position
            || tests[0].Marks.AllowsRetest
        )
        {
            return null;
        }

        string times = tests.Count == 1 ? "once" : $"{tests.Count} times";
        return new Hold(
            $"{PlainText.Quote(tests[0].Serial)} has been tested {times}, "
                + $"and this bench allows {PlainText.Count(most, "retest")}.",
            Remedy.AllowRetest
        );
    }
}
