using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;

namespace CouplerBench.Operations.Tests.Stations;

public sealed class StationTests : StationRig
{
    private const string Gold = "check-standard: { serial: GOLD, sequence: part.yaml, every: 8 h }";

    public StationTests() => Write("part.yaml", Samples.TwoPort());

    [Fact]
    public async Task A_verdict_is_on_disk_when_it_is_shown()
    {
        await OpenAsync();

        var run = await TestAsync("A1");

        using var workspace = Options.Open();
        var stored = workspace.Runs.Load("last").Run;
        Assert.Equal((run.Id, Verdict.Pass, "op1", "L1"), (stored.Id, stored.Verdict, stored.Operator, stored.Lot));
        Assert.Equal((run.Id, Awaiting.Serial), (Station.State.Result!.Run.Id, Station.State.Awaiting));
    }

    [Fact]
    public async Task Each_unit_follows_the_file_as_it_is_now()
    {
        await OpenAsync();
        await TestAsync("A1");
        Write("part.yaml", Samples.TwoPort("min: 70 dB"));

        Assert.Equal(Verdict.Fail, (await TestAsync("A2")).Verdict);
        Assert.Contains("has changed", Assert.Single(Station.State.Cautions));
    }

    [Fact]
    public async Task One_prompt_takes_one_answer_and_another_serial_is_none()
    {
        await OpenAsync();
        await Station.SendAsync(new TestUnit("A1", Machine));
        string prompt = (await PromptAsync()).PromptId;

        await Station.SendAsync(new Scan("A2", prompt, Machine));
        Assert.Equal(prompt, Station.State.PromptId);
        await Assert.ThrowsAsync<NotReadyException>(() => Station.SendAsync(new TestUnit("A2", Machine)));
        await Station.SendAsync(new AnswerPrompt("", prompt));

        await Assert.ThrowsAsync<NotReadyException>(() => Station.SendAsync(new AnswerPrompt("", prompt)));
        Assert.Contains("NOT tested", Assert.Single(Station.State.Cautions));
    }

    [Fact]
    public async Task Closing_stores_the_unit_under_test_as_aborted()
    {
        await OpenAsync();
        await Station.SendAsync(new TestUnit("A1", Machine));
        await PromptAsync();

        await OpenAsync();

        using var workspace = Options.Open();
        Assert.Equal(Verdict.Aborted, workspace.Runs.Load("last").Run.Verdict);
    }

    [Theory]
    [InlineData("simple")]
    [InlineData("guarded")]
    [InlineData("conditional")]
    public async Task A_check_under_any_rule_lets_a_sound_bench_test_until_it_is_due(string rule)
    {
        Write("part.yaml", Samples.TwoPort("min: 15 dB", $"decision-rule: {rule}"));
        await OpenAsync(Gold);
        Assert.Equal(Remedy.AcceptReference, Station.State.Hold?.Remedy);

        await WorkAsync(new CheckBench(Machine, "First"));
        await WorkAsync(new CheckBench(Machine));
        Assert.Equal(Verdict.Pass, (await TestAsync("A1")).Verdict);
        Clock.Now += TimeSpan.FromHours(9);

        var refusal = await Assert.ThrowsAsync<NotReadyException>(() => TestAsync("A2"));
        using var workspace = Options.Open();
        Assert.Equal((Remedy.CheckBench, "A2"), (refusal.Hold?.Remedy, Station.State.Refusal?.Scanned));
        Assert.Empty(workspace.Maintenance.Verify((_, _) => { }, Needs.Cancel).Problems);
    }

    [Fact]
    public async Task A_stop_outlasts_a_restart_and_ends_with_a_resume()
    {
        Write("part.yaml", Samples.TwoPort("min: 70 dB"));
        await OpenAsync("stop-after: { fails: 2 }");
        await TestAsync("A1");
        await TestAsync("A2");

        await OpenAsync("stop-after: { fails: 2 }");
        Assert.Equal(Remedy.Resume, Station.State.Hold?.Remedy);
        using var workspace = Options.Open();
        workspace.Stops.Resume("s1", "Cable replaced", "qa");
        await Station.SendAsync(new Refresh());

        Assert.Null(Station.State.Hold);
    }
}
