using CouplerBench.Campaigns;
using CouplerBench.Campaigns.Intervals;
using CouplerBench.Campaigns.Plant;
using CouplerBench.Campaigns.Verdicts;
using CouplerBench.Core.Runs;
using CouplerBench.EndToEnd.Tests.Storing;

namespace CouplerBench.EndToEnd.Tests.Judging;

public class CampaignTests(Postgres postgres) : IClassFixture<Postgres>
{
    [Fact]
    public void A_sample_of_the_simulated_plant_holds_every_invariant()
    {
        var tally = new PlantCampaign(postgres.NewDatabase()).Run(firstSeed: 1, count: 60);

        Assert.True(tally.Failures.Count == 0, $"{tally}");
        Assert.InRange(tally.Outcomes[PlantCampaign.Sound], 50, 1000);
        Assert.Contains("plants of 2 stations", tally.Outcomes.Keys);
    }

    [Fact]
    public void A_sample_of_the_intervals_holds_the_truth()
    {
        var tally = new IntervalCampaign(trials: 100).Run(_ => { }, withContacts: false);

        Assert.True(tally.Failures.Count == 0, $"{tally}");
    }

    [Fact]
    public void A_seed_replays_exactly()
    {
        var plant = new PlantCampaign(server: null);

        var history = plant.Replay(3, new Tally());

        Assert.InRange(history.Count, 18, 100);
        Assert.Equal(history, plant.Replay(3, new Tally()));
    }
    [Fact]
    public void A_sample_of_the_campaign_has_no_wrong_pass_and_no_false_alarm()
    {
        var matrix = ConfusionMatrix.Of(600);

        Assert.True(matrix.Holds, $"{matrix}");
        Assert.InRange(matrix.Count(trial => trial is { Bench: BenchCondition.Sound, Verdict: Verdict.Pass }), 50, 600);
        Assert.InRange(matrix.Count(trial => trial.Truth == Truth.FarOutside), 20, 600);
    }
}
