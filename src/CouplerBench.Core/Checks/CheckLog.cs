using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Checks;

public enum CheckState
{
    Good,
    NoReference,
    Overdue,
    Failed,
}

/// <param name="Last">The latest check that counts.</param>
/// <param name="Bar">Why no unit may be tested; null if units may.</param>
public sealed record CheckStanding(CheckState State, Run? Last, string? Bar);

/// <summary>What a station's checks say of its bench. Simulated checks speak only for simulated runs.</summary>
public sealed class CheckLog(IRunHistory history, string station, bool simulated)
{
    /// <summary>
    /// Newest first. One that was stopped, or was in doubt about its hook-up, says nothing of the bench.
    /// </summary>
    public IEnumerable<Run> Checks =>
        history
            .Runs(new RunFilter { Kind = RunKind.Check, Station = station })
            .Where(run => run.Simulated == simulated && Counts(run));

    public static bool Counts(Run check) =>
        !check.Voided && (check.Altered || check.Verdict is Verdict.Pass or Verdict.Fail or Verdict.Measured);

    public bool IsReference(Run check) => history.Remarks(check.Id).Any(remark => remark.Kind == RemarkKind.Reference);

    /// <summary>Whether units may be tested after it.</summary>
    public bool IsGood(Run check) => check.Verdict == Verdict.Pass || (!check.Altered && IsReference(check));

    public RunRecord? Reference(CheckStandard standard) =>
        history
            .Remarks(RemarkKind.Reference)
            .Reverse()
            .Select(remark => history.Load(remark.RunId))
            .FirstOrDefault(record =>
                record.Run is { Voided: false } run
                && (run.Station, run.Simulated, run.Serial) == (station, simulated, standard.Serial)
            )
            is { Run.Altered: false } reference
            ? reference
            : null;

    public CheckStanding Standing(CheckStandard standard, DateTimeOffset now)
    {
        var last = Checks.FirstOrDefault(check => check.Serial == standard.Serial || check.Altered);
        string name = $"The check standard {PlainText.Printable(standard.Serial)}";
        return last is null || (!IsGood(last) && last.Verdict == Verdict.Measured)
                ? new(CheckState.NoReference, last, $"{name} has no reference.")
            : last.Altered
                ? new(CheckState.Overdue, last, $"{name} is due, since the record of its last check is damaged.")
            : !IsGood(last) ? new(CheckState.Failed, last, $"{name} failed its check at {Formats.Local(last.Started)}.")
            : ClockRule.IsInFuture(last.Started, now)
                ? new(
                    CheckState.Overdue,
                    last,
                    $"{name} is overdue: its last check lies in the future by this computer's clock."
                )
            : now - last.Started > standard.Every
                ? new(
                    CheckState.Overdue,
                    last,
                    $"{name} is overdue: it was due at {Formats.Local(last.Started + standard.Every)}."
                )
            : new(CheckState.Good, last, null);
    }
}
