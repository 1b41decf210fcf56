using CouplerBench.Files.Json;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests.Calibrating;

public class CheckStandardTests : Sandbox
{
    private string Sequence => field ??= Write(Samples.TwoPort("min: 20 dB"), "gold.yaml");

    private string Bench =>
        field ??= Write($"{Samples.Bench}\ncheck-standard: {{ serial: GOLD-1, sequence: {Sequence}, every: 8 h }}");

    [Fact]
    public void A_cable_that_wears_during_a_shift_bars_the_line_and_names_the_units_at_risk()
    {
        Assert.Contains("no reference", Unit("U0").Exits(3).Error);
        Check([], "--accept", "--reason", "New bench", "--operator", "qa1").Ok();
        Unit("U1").Ok();
        Assert.Equal("check", Check([]).Ok().Json.Text("kind"));
        Unit("U2").Ok();
        Unit("U3", "fault=worn-cable");

        Check(["fault=worn-cable"]).Exits(1);

        Assert.Contains("failed its check", Unit("U4").Exits(3).Error);
        Assert.Equal(["U3", "U2"], Suspects());
        string suspect = Cb("runs", "--serial", "U2", "--json").Json.Text("id")!;
        Cb("export", suspect, "--format", "touchstone", "--out", In("U2.s4p")).Ok();
        var imported = Cb("analyze", In("U2.s4p"), "--ports", "1,2,3,4", "--sequence", Sequence, "--json");
        Assert.Contains("export-in-doubt", imported.Exits(4).Json.Codes());
        Check([]).Ok();
        Unit("U2").Ok();
        Assert.Equal(["U3"], Suspects());
        Assert.Equal(3, Cb("stats", "--simulated", "--json").Json.Number("units"));
    }

    [Fact]
    public void An_overdue_check_bars_the_line_until_it_is_made()
    {
        var clock = new SettableClock(DateTimeOffset.UtcNow);
        Clock = clock;
        Check([], "--accept").Ok();
        clock.Now += TimeSpan.FromHours(9);

        Assert.Contains("overdue", Unit("U1").Exits(3).Error);
        Check([]).Ok();
        Assert.Equal("confirmed", Unit("U1").Ok().Json.State("check-standard"));
        Assert.Empty(Suspects());
    }

    [Theory]
    [InlineData("simple")]
    [InlineData("guarded")]
    [InlineData("conditional")]
    public void A_check_is_stored_soundly_under_any_decision_rule(string rule)
    {
        File.WriteAllText(Sequence, Samples.TwoPort("min: 20 dB", $"decision-rule: {rule}"));

        Check([], "--accept").Ok();
        Check([]).Ok();
        Unit("U1").Ok();
        Cb("verify").Ok();

        Tamper("UPDATE runs SET decision_rule = 'guarded' WHERE seq = 2");
        Cb("verify").Exits(1);
    }

    [Fact]
    public void A_sound_bench_passes_check_after_check_and_a_forgotten_pad_does_not()
    {
        // One simulator serves every check, so that each has fresh noise on the same unit.
        using var analyzer = new SimulatorServer(new SimulatorOptions());
        string[] check = ["check-standard", "--bench", Bench, "--vna", analyzer.Resource, "--yes"];
        Cb([.. check, "--accept"]).Ok();

        Assert.All(Enumerable.Range(0, 20), _ => Cb(check).Ok());
        Check(["gain=-0.5"]).Exits(1);
    }

    private Outcome Check(string[] simulator, params string[] more) =>
        Cb(["check-standard", "--bench", Bench, .. Sim(simulator), "--yes", "--json", .. more]);

    private Outcome Unit(string serial, params string[] simulator) =>
        Test(Sequence, simulator, "--bench", Bench, "--serial", serial);

    private IEnumerable<string?> Suspects() =>
        Cb("runs", "--suspect", "--json").Ok().Lines.Select(run => run.Text("serial"));
}
