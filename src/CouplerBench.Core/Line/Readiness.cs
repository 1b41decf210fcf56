using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Line;

/// <summary>Whether a bench may test now. This is the one place that decides it.</summary>
/// <param name="Hold">The first thing to see to; null if the bench may test.</param>
/// <param name="Calibration">The program's own calibration, if the bench uses one and it is in date.</param>
public sealed record Readiness(Hold? Hold, StoredCalibration? Calibration)
{
    /// <summary>Of a bench that keeps no calibration and no check.</summary>
    public static Readiness Unconditional { get; } = new(null, null);

    public Run? LastCheck { get; init; }

    /// <summary>
    /// All that is to be done, in its order. Without a hold, that is at most a check of a new calibration.
    /// </summary>
    public IReadOnlyList<Remedy> Due { get; private init; } = [];

    /// <summary>The check in date that has passed through the program's calibration, or else the last one.</summary>
    private Run? Vouching { get; init; }
    public static Readiness Of(Bench bench, BenchRecords records, DateTimeOffset now)
    {
        var readiness = FirstHold(bench, records, now);
        return readiness with { Due = [.. readiness.Steps(bench, records, now)] };
    }

    /// <summary>The check that covers sweeps with this correction. It vouches for no calibration but its own.</summary>
    public CoveringCheck? CheckOf(Calibration? correction)
    {
        var then = Vouching?.Basis.Correction;
        return
            Vouching is { } check
            && (then?.RunId, then?.Name, then?.Date) == (correction?.RunId, correction?.Name, correction?.Date)
            ? new CoveringCheck(check.Id, check.Serial, check.Started)
            : null;
    }

    /// <summary>For a check of the bench, or a load's measurement, which need a calibration and nothing else.</summary>
    public static Readiness ToMeasure(Bench bench, LatestCalibration latest, DateTimeOffset now) =>
        CalibrationFault(bench.Calibration, latest, now) is { } fault
            ? new Readiness(new Hold(fault, Remedy.Calibrate), null)
            : new Readiness(null, latest.Calibration);

    private static Readiness FirstHold(Bench bench, BenchRecords records, DateTimeOffset now)
    {
        if (CalibrationFault(bench.Calibration, records.Calibration, now) is { } fault)
        {
            // Only a check through the old calibration shows how the units since the last one were measured.
            bool canCheck =
                records.CalibrationForCheck is { } old && CalibrationFault(bench.Calibration, old, now) is null;
            return
                canCheck && CheckHold(bench.CheckStandard, records.LastCheck, now) is { Remedy: Remedy.CheckBench } due
                ? new Readiness(due, null)
                : new Readiness(new Hold(fault, Remedy.Calibrate), null);
        }

        var calibration = records.Calibration.Calibration;
        if (CheckHold(bench.CheckStandard, records.LastCheck, now) is { } hold)
        {
            if (
                records.CalibrationForCheck is { } forCheck
                && CalibrationFault(bench.Calibration, forCheck, now) is { } first
            )
            {
                hold = new Hold(
                    $"{hold.Reason} Its sweep needs a calibration first. {first}",
                    Remedy.CalibrateForCheck
                );
            }

            return new Readiness(hold, calibration);
        }

        bool WentThrough(Run run) =>
            run.Kind == RunKind.Check && BenchCheck.IsGood(run) && run.Basis.Calibration == calibration?.Run.Id;
        var lastWord = calibration is null
            ? records.LastCheck
            : records.SinceCalibration.FirstOrDefault(run => WentThrough(run) || BenchCheck.FindsFault(run));
        if (calibration is not null && lastWord is not null && !WentThrough(lastWord))
        {
            string reason =
                $"The calibration for this sweep is older than the {lastWord.Kind.Word()} that found the bench "
                    + $"changed.";
            return new Readiness(new Hold(reason, Remedy.Calibrate), null);
        }

        var stop = StopRule.OfStation(bench.StopAfter, records.LatestRuns)
            ?? StageHold(records.EarlierStages)
            ?? StopRule.OfUnit(bench.StopAfter, records.TestsOfUnit, records.ResumedAfter);
        bool vouches = lastWord is { Standing.InDoubt: false } && now - lastWord.Started <= bench.CheckStandard?.Every;
        return new Readiness(stop, calibration) { LastCheck = records.LastCheck, Vouching = vouches ? lastWord : null };
    }

    private static Hold? StageHold(IReadOnlyList<StageResult> earlier)
    {
        if (earlier.FirstOrDefault(stage => !stage.IsPassed) is not { } open)
        {
            return null;
        }

        string why = open.Run is { } run ? $"run {run.ShortId} left it {open.Status.Word()}" : "no run decides it";
        return new Hold($"The unit has not passed the earlier stage {open.Name}: {why}.", Remedy.TestEarlierStage);
    }

    private static string? CalibrationFault(CalibrationPlan? plan, LatestCalibration latest, DateTimeOffset now)
    {
        if (plan is null)
        {
            return null;
        }

        if (latest.Run is not { } run)
        {
            return "This analyzer has no calibration for the sequence's sweep, power and ports.";
        }

        if (latest.Calibration is not { } calibration)
        {
            return $"The record of the calibration {run.ShortId} is damaged.";
        }

        string? fault = run.Standing.InDoubt ? $"is {run.Standing.State.Word()}" : calibration.WhyInvalid(plan, now);
        return fault is null ? null : $"The calibration for this sweep {fault}.";
    }

    private static Hold? CheckHold(CheckStandard? standard, Run? last, DateTimeOffset now)
    {
        if (standard is null)
        {
            return null;
        }

        string name = $"The check standard {PlainText.Printable(standard.Serial)}";
        if (last is null or { Verdict: Verdict.Measured, Marks.IsReference: false })
        {
            return new Hold($"{name} has no reference.", Remedy.AcceptReference);
        }

        var made = last.Started;
        if (last.Standing.State == StandingState.Altered)
        {
            return new Hold($"{name} is due, since the record of its last check is damaged.", Remedy.CheckBench);
        }

        if (!BenchCheck.IsGood(last))
        {
            return new Hold($"{name} failed its check at {Formats.Local(made)}.", Remedy.RepairBench);
        }

        if (last.Standing.InDoubt)
        {
            return new Hold(
                $"{name} is due, since its last check is in doubt. {last.Standing.Text}",
                Remedy.CheckBench
            );
        }

        if (ClockRule.IsInFuture(made, now))
        {
            return new Hold(
                $"{name} is overdue: its last check lies in the future by this computer's clock.",
                Remedy.CheckBench
            );
        }

        return now - made > standard.Every
            ? new Hold($"{name} is overdue: it was due at {Formats.Local(made + standard.Every)}.", Remedy.CheckBench)
            : null;
    }

    private IEnumerable<Remedy> Steps(Bench bench, BenchRecords records, DateTimeOffset now)
    {
        var first = Hold is { IsOfOneUnit: false } ? Hold.Remedy : (Remedy?)null;
        var check = CheckHold(bench.CheckStandard, records.LastCheck, now)?.Remedy;
        bool checksFirst = first == Remedy.CheckBench && bench.Calibration is not null && Calibration is null;
        bool calibrates = checksFirst || first is Remedy.Calibrate or Remedy.CalibrateForCheck;
        bool unproven =
            bench.CheckStandard is not null
            && (calibrates || (first is null && Calibration is not null && Vouching is null));
        Remedy?[] steps =
        [
            checksFirst ? Remedy.CheckBench : null,
            calibrates ? Remedy.Calibrate : null,
            check ?? (unproven ? Remedy.CheckBench : null),
            StopRule.OfStation(bench.StopAfter, records.LatestRuns)?.Remedy,
        ];
        return steps.OfType<Remedy>();
    }
}
