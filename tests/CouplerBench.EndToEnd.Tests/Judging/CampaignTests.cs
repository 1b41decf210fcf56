using CouplerBench.Campaigns.Verdicts;
using CouplerBench.Core.Runs;

namespace CouplerBench.EndToEnd.Tests.Judging;

public class CampaignTests
{
    [Fact]
    public void A_sample_of_the_campaign_has_no_wrong_pass_and_no_false_alarm()
    {
        var matrix = ConfusionMatrix.Of(600);

        Assert.True(matrix.Holds, $"{matrix}");
        Assert.InRange(matrix.Count(trial => trial is { Bench: BenchCondition.Sound, Verdict: Verdict.Pass }), 50, 600);
        Assert.InRange(matrix.Count(trial => trial.Truth == Truth.FarOutside), 20, 600);
    }
}
