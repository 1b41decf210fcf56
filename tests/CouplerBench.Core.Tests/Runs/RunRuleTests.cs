using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Runs;

public class RunRuleTests
{
    [Theory]
    [InlineData(-60, false)]
    [InlineData(9, false)]
    [InlineData(11, true)]
    public void A_clock_may_go_back_by_ten_seconds_unnoticed(int seconds, bool noticed) =>
        Assert.Equal(noticed, ClockRule.Findings(Given.Noon, Given.Noon.AddSeconds(seconds)).Any());

    [Theory]
    [InlineData("s1", true)]
    [InlineData("s2", false)]
    public void One_station_goes_by_its_order_of_storing_and_two_by_their_clocks(string station, bool isAfter)
    {
        var storedLater = Given.Run(2) with { Station = station, Started = Given.Noon.AddDays(-1) };

        Assert.Equal(isAfter, storedLater.IsAfter(Given.Run(1)));
        Assert.Equal(isAfter, RunOrder.NewestFirst([Given.Run(1), storedLater])[0] == storedLater);
    }

    [Theory]
    [InlineData("since", "2030-01-15", "2030-01-15T00:00:00Z")]
    [InlineData("until", "2030-01-15", "2030-01-15T23:59:59.999Z")]
    [InlineData("since", "2030-1-15T9:30+02:00", "2030-01-15T07:30:00Z")]
    public void A_filter_reads_its_times_as_UTC_and_includes_the_last_day(string name, string typed, string time)
    {
        var filter = RunFilter.Parse(field => field == name ? typed : null);

        Assert.Equal(DateTimeOffset.Parse(time), filter.Since ?? filter.Until);
    }

    [Theory]
    [InlineData("serial", " ")]
    [InlineData("limit", "0")]
    [InlineData("since", "15.1.2030")]
    [InlineData("verdict", "good")]
    public void A_program_cannot_select_every_run_by_mistake(string name, string typed) =>
        Assert.Throws<InputException>(() => RunFilter.ParseStrictly(field => field == name ? typed : null));

    [Theory]
    [InlineData(Verdict.Pass, RunKind.Measured, null)]
    [InlineData(Verdict.Aborted, RunKind.Measured, "cannot be trusted")]
    [InlineData(Verdict.Pass, RunKind.Check, "not the test of a unit")]
    public void Only_a_whole_test_of_a_unit_is_judged_again(Verdict verdict, RunKind kind, string? refusal)
    {
        var unit = Given.Unit();
        var original = new RunRecord(Given.Run(1, verdict, kind), unit.Detail, null, null)
        {
            Measurement = unit.Measurement,
        };
        RunRecord Again() =>
            Reevaluation.Of(
                original,
                Bench.None,
                Given.TwoPort("min: 31 dB"),
                Bench.None,
                new(null, null, new Dictionary<string, RunRecord>()),
                Given.Noon
            );

        if (refusal is null)
        {
            Assert.Equal((Verdict.Fail, original.Run.Id), (Again().Run.Verdict, Again().Run.Parent));
            return;
        }

        Assert.Contains(refusal, Assert.Throws<InputException>(Again).Message);
    }
}
