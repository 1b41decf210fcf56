using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Tests.Judging;

public class JudgeTests
{
    [Fact]
    public void The_deciding_point_is_where_the_interval_comes_closest()
    {
        var channel = new Channel(Quantity.Directivity, Port.P4);
        var trace = new Trace(channel, [26, 30], [25.5, 25.1], [27, 40]);

        Assert.Equal(2, Judge.Check(new Limit(channel, Side.Min, 25, 1, 2), trace, [1, 2], DecisionRule.Guarded).AtHz);
    }

    [Theory]
    [InlineData(DecisionRule.Simple, 25.0, 24.0, 26.0, CheckVerdict.Pass)]
    [InlineData(DecisionRule.Simple, 24.99, 24.0, 26.0, CheckVerdict.Fail)]
    [InlineData(DecisionRule.Guarded, 26.0, 25.0, 27.0, CheckVerdict.Pass)]
    [InlineData(DecisionRule.Guarded, 26.0, 24.9, 27.0, CheckVerdict.Fail)]
    [InlineData(DecisionRule.Guarded, 26.0, null, null, CheckVerdict.Fail)]
    [InlineData(DecisionRule.Conditional, 26.0, 25.0, 27.0, CheckVerdict.Pass)]
    [InlineData(DecisionRule.Conditional, 25.5, 24.9, 27.0, CheckVerdict.ConditionalPass)]
    [InlineData(DecisionRule.Conditional, 24.5, 24.0, 25.0, CheckVerdict.ConditionalFail)]
    [InlineData(DecisionRule.Conditional, 24.0, 23.0, 24.9, CheckVerdict.Fail)]
    [InlineData(DecisionRule.Simple, double.NaN, null, null, CheckVerdict.Fail)]
    public void A_rule_decides_a_point_on_either_side(
        DecisionRule rule,
        double value,
        double? low,
        double? high,
        CheckVerdict verdict
    )
    {
        var least = new Limit(default, Side.Min, 25, 1, 2);
        var mirrored = new Limit(default, Side.Max, -25, 1, 2);

        Assert.Equal(verdict, Judge.Point(least, value, low, high, rule));
        Assert.Equal(verdict, Judge.Point(mirrored, -value, -high, -low, rule));
    }

    [Theory]
    [InlineData(Quantity.Coupling, null, 1, 4, 24)]
    [InlineData(Quantity.Coupling, null, 1, 3, 22.5)]
    [InlineData(Quantity.Coupling, BandStatistic.Midrange, 1, 4, 22)]
    [InlineData(Quantity.Coupling, BandStatistic.Mean, 1, 4, (20.5 + (2 * 22.5)) / 3)]
    [InlineData(Quantity.CouplingFlatness, null, 1, 4, 2)]
    public void A_band_is_reduced_to_the_number_that_its_limit_names(
        Quantity quantity,
        BandStatistic? of,
        double fromHz,
        double toHz,
        double expected
    )
    {
        var trace = new Trace(new Channel(Quantity.Coupling, Port.P4), [20, 21, 24]);
        var limit = new Limit(new Channel(quantity, Port.P4), Side.Max, 30, fromHz, toHz) { Of = of };

        Assert.Equal(expected, Judge.Check(limit, trace, [1, 2, 4], DecisionRule.Simple).Worst, 1e-9);
    }
}
