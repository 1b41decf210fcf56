namespace CouplerBench.EndToEnd.Tests.Calibrating;

/// <summary>
/// A calibration and a check each vouch only for what went through them, and only while they are in date.
/// </summary>
public class ProvingTests : Sandbox
{
    private const string Worn = "fault=worn-cable";

    private string Gold => field ??= Write(Samples.TwoPort("min: 20 dB"), "all/gold.yaml");

    private string OtherBand =>
        field ??= Write(Samples.TwoPort("min: 20 dB").Replace("stop: 1 GHz", "stop: 2 GHz"), "all/other.yaml");

    private string Bench =>
        field ??= Write(
            $$"""
            {{Samples.Bench}}
            calibration: { method: solt, valid-for: 12 h }
            check-standard: { serial: GOLD-1, sequence: {{Gold}}, every: 8 h }
            """
        );

    [Fact]
    public void One_calibration_serves_a_folder_and_the_check_standard()
    {
        Calibrate([], Path.GetDirectoryName(OtherBand)!, Gold).Ok();
        Check([], "--accept").Ok();

        Assert.Equal("confirmed", Unit("U1", OtherBand).Ok().Json.State("check-standard"));
        Assert.Equal(1L, Sql("SELECT COUNT(*) FROM runs WHERE kind = 'calibration'"));
    }

    [Fact]
    public void A_check_vouches_for_no_later_calibration()
    {
        Prove();
        Calibrate([], OtherBand).Ok();

        Assert.Equal("unknown", Unit("U1", OtherBand).Ok().Json.State("check-standard"));
        Check([]).Ok();
        Assert.Equal("confirmed", Unit("U2", OtherBand).Ok().Json.State("check-standard"));
    }

    [Fact]
    public void Wear_that_is_calibrated_away_puts_the_units_since_the_last_check_at_risk()
    {
        Prove();
        Unit("U1", Gold).Ok();
        Check([]).Ok();
        Unit("U2", Gold).Ok();

        Assert.Contains("bench-changed", Calibrate([Worn], Gold).Ok().Json.Codes());

        Assert.Equal(["U2"], Suspects());
    }

    [Fact]
    public void A_check_after_the_last_unit_lets_cables_be_changed()
    {
        Prove();
        Unit("U1", Gold).Ok();
        Check([]).Ok();

        Calibrate([Worn], Gold).Ok();

        Assert.Empty(Suspects());
    }

    [Fact]
    public void A_check_that_finds_a_cable_open_has_failed()
    {
        Prove();
        Unit("U1", Gold).Ok();

        Assert.Equal("fail", Check(["fault=open-cable"]).Exits(1).Json.Text("verdict"));

        Assert.Equal(["U1"], Suspects());
    }

    [Fact]
    public void A_check_passes_when_like_loads_change_places()
    {
        Prove();

        Check(["load=60"]).Ok();
    }

    [Fact]
    public void A_clock_that_is_behind_vouches_for_no_date()
    {
        var clock = new SettableClock(DateTimeOffset.UtcNow);
        Clock = clock;
        Prove();
        clock.Now += TimeSpan.FromHours(3);
        Unit("U1", Gold).Ok();
        clock.Now -= TimeSpan.FromHours(2);

        var run = Unit("U2", Gold).Ok().Json;

        Assert.Equal(("unknown", "unknown"), (run.State("correction"), run.State("check-standard")));
    }

    private void Prove()
    {
        Calibrate([], Gold).Ok();
        Check([], "--accept").Ok();
    }

    private Outcome Calibrate(string[] simulator, params string[] sequences) =>
        Cb(["calibrate", .. sequences, "--bench", Bench, .. Sim(simulator), "--yes", "--json"]);

    private Outcome Check(string[] simulator, params string[] more) =>
        Cb(["check-standard", "--bench", Bench, .. Sim(simulator), "--yes", "--json", .. more]);

    private Outcome Unit(string serial, string sequence) => Test(sequence, [], "--bench", Bench, "--serial", serial);

    private IEnumerable<string?> Suspects() =>
        Cb("runs", "--suspect", "--json").Ok().Lines.Select(run => run.Text("serial"));
}
