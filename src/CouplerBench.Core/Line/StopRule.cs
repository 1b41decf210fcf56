using CouplerBench.Core.Benches;
using CouplerBench.Core.Checks;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>No unit may be tested now. The message says why, and what to do.</summary>
public sealed class BarredException(Problem problem) : Exception(problem.ToString()), IProblemSource
{
    public Problem Problem => problem;

    /// <summary>Other units may still be tested.</summary>
    public bool OnlyThisUnit { get; init; }
}

/// <summary>Works out from the stored runs whether a station must stop, so that a restart changes nothing.</summary>
public sealed class StopRule(StopRules? rules, IRunHistory history, string station, bool simulated)
{
    /// <summary>Why the station is stopped; null if it is not.</summary>
    public string? OfStation()
    {
        if (rules?.Fails is not { } most)
        {
            return null;
        }

        long resumed = history.ResumedAfter(station);
        var fails = history
            .Runs(new RunFilter { Station = station })
            .TakeWhile(run => run.Position > resumed)
            .Where(run =>
                run is { Kind: RunKind.Measured, Completed: true }
                && run.Simulated == simulated
                && run.Verdict != Verdict.Inconclusive
            )
            .TakeWhile(run => run.Verdict == Verdict.Fail);
        return fails.Take(most).Count() < most
            ? null
            : $"The station is stopped after {PlainText.Count(most, "fail")} in a row, which usually means the bench.";
    }

    /// <summary>Why this unit may not be tested again; null if it may. Each resume allows one more test.</summary>
    public string? OfUnit(string? part, string serial)
    {
        if (rules?.Retests is not { } most)
        {
            return null;
        }

        var suspects = new SuspectRuns(history);
        var tests = history
            .Runs(new RunFilter { Serial = serial })
            .Where(run =>
                run is { Kind: RunKind.Measured, Voided: false }
                && (run.Judged || run.Altered)
                && (run.Part, run.Simulated) == (part, simulated)
                && suspects.FailedCheckAfter(run) is null
            )
            .ToList();
        return tests.Count <= most || history.ResumedAfter(station) >= tests[0].Position
            ? null
            : $"{PlainText.Quote(serial)} has been tested {(tests.Count == 1 ? "once" : $"{tests.Count} times")}, "
                + $"and this bench allows {PlainText.Count(most, "retest")}.";
    }
}
