using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Judging;

public class CoverageTests
{
    [Theory]
    [InlineData(new[] { 2e8, 5e8, 1e9 }, "covers only")]
    [InlineData(new[] { 1e8, 5e8, 9e8 }, "covers only")]
    [InlineData(new[] { 5e7, 2e9 }, "has no point there")]
    public void Data_that_does_not_reach_over_a_limit_is_refused(double[] axisHz, string reason) =>
        Assert.Contains(
            reason,
            Assert.Throws<InputException>(() => Coverage.Require(axisHz, Given.TwoPort().Specification)).Message
        );

    [Theory]
    [InlineData(91, EvidenceState.Confirmed)]
    [InlineData(10, EvidenceState.Confirmed)]
    [InlineData(3, EvidenceState.Unknown)]
    public void Far_fewer_points_than_the_sequence_sweeps_confirm_nothing(int points, EvidenceState state)
    {
        double[] axisHz = [.. Enumerable.Range(0, points).Select(i => 1e8 + (9e8 * i / (points - 1)))];

        Assert.Equal(state, Coverage.Claim(axisHz, Given.TwoPort().Specification).State);
    }
}
