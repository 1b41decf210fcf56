using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Tests.Stations;

public sealed class ShiftTests : StationRig
{
    private const string Proven = """
        calibration: { method: solt, valid-for: 8 h }
        check-standard: { serial: GOLD, sequence: part.yaml, every: 8 h }
        """;

    public ShiftTests() => Write("part.yaml", Samples.TwoPort());

    [Fact]
    public async Task One_calibration_serves_every_sequence_that_the_kit_and_the_analyzer_reach()
    {
        Write("high.yaml", Banded("H", "start: 1 GHz, stop: 2 GHz, points: 11"));
        Write("among.yaml", Banded("M", "start: 100 MHz, stop: 1 GHz, points: 11"));
        Write("beyond.yaml", Banded("B", "start: 1 GHz, stop: 2000 GHz, points: 11"));
        Write("tv.yaml", Banded("T", "start: 1 GHz, stop: 3 GHz, points: 11") + "impedance: 75 ohm");
        await OpenAsync("calibration: { method: solt }");

        var calibration = (await WorkAsync(new ApplyRemedy(Machine))).Record!;

        Assert.Equal([1e9, 2e9], calibration.Detail.Scope!.Sweeps.Select(sweep => sweep.StopHz));
        Assert.Equal(7, Prompts);
        foreach (string part in new[] { "H", "M", "C30" })
        {
            await Station.SendAsync(new ChooseJob(null, part, "op1", "L1"));
            Assert.Equal(Verdict.Pass, (await TestAsync("A1")).Verdict);
        }
    }

    [Fact]
    public async Task The_station_counts_down_what_is_due()
    {
        await OpenAsync(Proven);
        Assert.Equal([Remedy.Calibrate, Remedy.AcceptReference], Station.State.Due);
        await WorkAsync(new ApplyRemedy(Machine));
        await WorkAsync(new CheckBench(Machine, "First"));
        Assert.Empty(Station.State.Due);

        await PassAsync(hours: 9);
        Assert.Equal([Remedy.Calibrate, Remedy.CheckBench], Station.State.Due);
        await WorkAsync(new ApplyRemedy(Machine));
        Assert.Equal([Remedy.CheckBench], Station.State.Due);
        await WorkAsync(new ApplyRemedy(Machine));
        Assert.Empty(Station.State.Due);

        await WorkAsync(new Calibrate(Machine));
        Assert.Equal((null, Remedy.CheckBench), (Station.State.Hold, Station.State.Due.Single()));
    }

    [Fact]
    public async Task A_check_that_is_due_goes_through_the_old_calibration_before_a_new_one()
    {
        await OpenAsync(Proven.Replace("valid-for: 8 h", "valid-for: 24 h"));
        await WorkAsync(new ApplyRemedy(Machine));
        await WorkAsync(new CheckBench(Machine, "First"));
        Write("high.yaml", Banded("H", "start: 1 GHz, stop: 2 GHz, points: 11"));
        await PassAsync(hours: 9);

        await Station.SendAsync(new ChooseJob("high.yaml", null, "op1", "L1"));

        Assert.Equal([Remedy.CheckBench, Remedy.Calibrate, Remedy.CheckBench], Station.State.Due);
    }

    [Fact]
    public async Task A_check_that_falls_due_at_a_prompt_ends_the_test()
    {
        await OpenAsync("check-standard: { serial: GOLD, sequence: part.yaml, every: 8 h }");
        await WorkAsync(new CheckBench(Machine, "First"));
        var work = (await Station.SendAsync(new TestUnit("A1", Machine))).Work!;
        await PromptAsync();
        Clock.Now += TimeSpan.FromHours(9);

        Assert.Contains((await ConfirmAllAsync(work)).Record!.Findings, finding => finding.Is(FindingCode.OutOfDate));
    }

    [Fact]
    public async Task A_retest_carries_on_the_readings_as_found_of_a_trim_that_broke_off()
    {
        Write("part.yaml", Samples.Trimmed);
        await OpenAsync("", "directivity=18", "trim=15");
        var work = (await Station.SendAsync(new TestUnit("A1", Machine))).Work!;
        while (await PromptAsync() is { Awaiting: not Awaiting.Adjustment } state)
        {
            await Station.SendAsync(new AnswerPrompt("", state.PromptId));
        }

        await Station.SendAsync(new StopWork());
        var broken = (await work).Record!;

        // The screw has been turned since.
        await OpenAsync("", "directivity=30", "trim=3");
        var retest = (await WorkAsync(new TestUnit("A1", Machine))).Record!;
        var third = (await WorkAsync(new TestUnit("A1", Machine))).Record!;

        Assert.Equal((Verdict.Aborted, Verdict.Pass), (broken.Run.Verdict, retest.Run.Verdict));
        Assert.InRange(retest.AsFound!.Checks[0].Worst, 16, 20);
        Assert.Contains(
            broken.Run.ShortId,
            Assert.Single(retest.Findings, each => each.Is(FindingCode.AsFoundEarlier)).Text
        );
        Assert.InRange(third.AsFound!.Checks[0].Worst, 26, 34);
    }

    [Fact]
    public async Task A_resume_of_one_unit_frees_no_other_and_a_plain_one_lists_the_rest()
    {
        await OpenAsync("stop-after: { retests: 1 }");
        foreach (string serial in new[] { "A1", "A1", "A2", "A2", "A3" })
        {
            await TestAsync(serial);
        }

        await Assert.ThrowsAsync<NotReadyException>(() => TestAsync("A1"));
        using var workspace = (Options with { Bench = Bench.None }).Open();
        workspace.Stops.AllowRetest("a1", null, "Reworked", "qa");
        await Station.SendAsync(new Refresh());

        Assert.True(Station.State.Refusal!.IsLifted);
        await Assert.ThrowsAsync<NotReadyException>(() => TestAsync("A2"));
        Assert.Throws<InputException>(() => workspace.Stops.AllowRetest("A3", null, "Needless", "qa"));
        Assert.Equal(["A2"], workspace.Stops.Resume(null, "All", "qa").Freed.Select(run => run.Serial));
        await TestAsync("A1");
        await Assert.ThrowsAsync<NotReadyException>(() => TestAsync("A1"));
    }

    [Fact]
    public async Task A_restart_after_fails_frees_no_unit()
    {
        Write("part.yaml", Samples.TwoPort("min: 70 dB"));
        await OpenAsync("stop-after: { fails: 2, retests: 1 }");
        await TestAsync("A1");
        await TestAsync("A1");
        using var workspace = Options.Open();

        workspace.Stops.Restart("Cable replaced", "qa");

        Assert.Equal(
            Remedy.AllowRetest,
            (await Assert.ThrowsAsync<NotReadyException>(() => TestAsync("A1"))).Hold?.Remedy
        );
        Assert.Equal(Verdict.Fail, (await TestAsync("A2")).Verdict);
    }

    [Fact]
    public async Task A_missing_label_outlasts_a_restart()
    {
        Write("labels", "A file stands where the folder should be.");
        await OpenAsync("printer: { folder: labels }");
        await (await WorkAsync(new TestUnit("A1", Machine))).Label!;

        await OpenAsync("printer: { folder: labels }");
        await Station.SendAsync(new PrintLabel());

        Assert.Equal("A1", Assert.Single(Station.State.Labels!.Missing).Run.Serial);
        Assert.Contains("sent again for A1", Station.State.Notice);
    }

    private static string Banded(string part, string sweep) =>
        Samples.TwoPort(sweep: $"{sweep}, if-bandwidth: 1 kHz, power: 0 dBm").Replace("C30", part);

    private Task<Accepted> PassAsync(int hours)
    {
        Clock.Now += TimeSpan.FromHours(hours);
        return Station.SendAsync(new Refresh());
    }
}
