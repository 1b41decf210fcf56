using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Calibrations;

namespace CouplerBench.Core.Tests.Line;

public class ReadinessTests
{
    private static readonly Bench Checked = new() { CheckStandard = new("GOLD", "gold.yaml", TimeSpan.FromHours(8)) };
    private static readonly CalibrationPlan Plan = new(Kit.Ideal, CalibrationMethod.Solt, TimeSpan.FromHours(4));

    [Fact]
    public void A_bench_that_asks_for_nothing_is_ready() =>
        Assert.Null(Readiness.Of(Bench.None, new BenchRecords(), Given.Noon).Hold);

    [Theory]
    [InlineData(null, false, 0, Remedy.AcceptReference)]
    [InlineData(Verdict.Pass, false, 7.9, null)]
    [InlineData(Verdict.Pass, false, 8.1, Remedy.CheckBench)]
    [InlineData(Verdict.Pass, false, -1, Remedy.CheckBench)]
    [InlineData(Verdict.Fail, false, 1, Remedy.RepairBench)]
    [InlineData(Verdict.Measured, true, 1, null)]
    [InlineData(Verdict.Measured, false, 1, Remedy.AcceptReference)]
    public void The_last_check_must_be_good_and_in_date(Verdict? last, bool reference, double hours, Remedy? remedy)
    {
        var check = last is null
            ? null
            : Given.Run(0, last.Value, RunKind.Check) with { Marks = RunMarks.None with { IsReference = reference } };

        var readiness = Readiness.Of(Checked, new BenchRecords { LastCheck = check }, Given.Noon.AddHours(hours));

        Assert.Equal(remedy, readiness.Hold?.Remedy);
        Assert.Equal(remedy is null, readiness.CheckOf(null) is not null);
    }

    [Theory]
    [InlineData(3.9, CalibrationMethod.Solt, null)]
    [InlineData(4.1, CalibrationMethod.Solt, "expired")]
    [InlineData(-1, CalibrationMethod.Solt, "future")]
    [InlineData(1, CalibrationMethod.OnePath, "another kit or method")]
    public void A_calibration_holds_for_its_time_and_its_method(double hours, CalibrationMethod today, string? reason)
    {
        var run = Given.Run(0, kind: RunKind.Calibration);
        var stored = new StoredCalibration(
            new RunRecord(run, new RunDetail(), null, null),
            Plan,
            CalibrationScope.Of([Given.TwoPort()])
        );
        var bench = new Bench { Calibration = Plan with { Method = today } };

        var hold = Readiness.Of(bench, new() { Calibration = new(run, stored) }, Given.Noon.AddHours(hours)).Hold;

        Assert.Equal(reason is null ? null : Remedy.Calibrate, hold?.Remedy);
        Assert.Contains(reason ?? "", hold?.Reason ?? "");
    }

    [Theory]
    [InlineData("FFF", true)]
    [InlineData("FF", false)]
    [InlineData("FFPF", false)]
    [InlineData("PFFF", false)]
    public void Three_fails_in_a_row_stop_the_station(string newestFirst, bool stopped)
    {
        var runs = newestFirst.Select((mark, i) => Given.Run(9 - i, mark == 'F' ? Verdict.Fail : Verdict.Pass));
        var bench = new Bench { StopAfter = new StopRules(Fails: 3, Retests: null) };

        var hold = Readiness.Of(bench, new BenchRecords { LatestRuns = [.. runs] }, Given.Noon).Hold;

        Assert.Equal(stopped ? Remedy.Resume : null, hold?.Remedy);
    }

    [Theory]
    [InlineData(1, 0, false)]
    [InlineData(2, 0, true)]
    [InlineData(2, 2, false)]
    [InlineData(3, 2, true)]
    public void A_unit_has_its_retests_and_one_more_for_each_resume(int tests, int resumedAfter, bool held)
    {
        var records = new BenchRecords
        {
            TestsOfUnit = [.. Enumerable.Range(1, tests).Reverse().Select(position => Given.Run(position))],
            ResumedAfter = resumedAfter,
        };

        var hold = Readiness.Of(new Bench { StopAfter = new StopRules(null, Retests: 1) }, records, Given.Noon).Hold;

        Assert.Equal(held ? Remedy.AllowRetest : null, hold?.Remedy);
    }
}
