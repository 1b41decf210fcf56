using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Line;

/// <summary>Whether a bench may test now. This is the one place that decides it.</summary>
/// <param name="Hold">The first thing to see to; null if the bench may test.</param>
/// <param name="Calibration">The program's own calibration, if the bench uses one and it is in date.</param>
/// <param name="Check">The check that covers a unit which is tested now.</param>
public sealed record Readiness(Hold? Hold, StoredCalibration? Calibration, CoveringCheck? Check)
{
    public static Readiness Of(Bench bench, BenchRecords records, DateTimeOffset now)
    {
        if (CalibrationFault(bench.Calibration, records.Calibration, now) is { } fault)
        {
            return new Readiness(new Hold(fault, Remedy.Calibrate), null, null);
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

            return new Readiness(hold, calibration, null);
        }

        var stop = StopRule.OfStation(bench.StopAfter, records.LatestRuns)
            ?? StopRule.OfUnit(bench.StopAfter, records.TestsOfUnit, records.ResumedAfter);
        var check = records.LastCheck?.Run is { } last ? new CoveringCheck(last.Id, last.Serial, last.Started) : null;
        return new Readiness(stop, calibration, check);
    }

    /// <summary>For a check of the bench, or a load's measurement, which need a calibration and nothing else.</summary>
    public static Readiness ToMeasure(Bench bench, LatestCalibration latest, DateTimeOffset now) =>
        CalibrationFault(bench.Calibration, latest, now) is { } fault
            ? new Readiness(new Hold(fault, Remedy.Calibrate), null, null)
            : new Readiness(null, latest.Calibration, null);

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

        string? fault = run.Voided ? "is void" : calibration.WhyInvalid(plan, now);
        return fault is null ? null : $"The calibration for this sweep {fault}.";
    }

    private static Hold? CheckHold(CheckStandard? standard, BenchCheck? last, DateTimeOffset now)
    {
        if (standard is null)
        {
            return null;
        }

        string name = $"The check standard {PlainText.Printable(standard.Serial)}";
        if (last is null or { IsGood: false, Run.Verdict: Verdict.Measured })
        {
            return new Hold($"{name} has no reference.", Remedy.AcceptReference);
        }

        var made = last.Run.Started;
        if (last.Run.Altered)
        {
            return new Hold($"{name} is due, since the record of its last check is damaged.", Remedy.CheckBench);
        }

        if (!last.IsGood)
        {
            return new Hold($"{name} failed its check at {Formats.Local(made)}.", Remedy.RepairBench);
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
}
