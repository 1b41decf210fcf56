using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Files;

namespace CouplerBench.EndToEnd.Tests.Calibrating;

public class OwnCalibrationTests : Sandbox
{
    public static TheoryData<string> Models => [.. DriverCatalog.Names];

    // The 8753 takes only a few numbers of points, and 51 is one of them.
    private string TwoPort => field ??= Write(Samples.TwoPort().Replace("points: 31", "points: 51"));

    [Theory]
    [MemberData(nameof(Models))]
    public void It_confirms_the_correction_on_every_family(string model)
    {
        string[] simulator = [$"model={model}", "coupling=30", "directivity=32", "load=90", "ideal=true"];
        string bench = Bench("solt");
        Assert.Contains("no calibration", Test(TwoPort, simulator, "--bench", bench).Exits(3).Error);

        var calibration = Calibrate(TwoPort, bench, simulator).Ok().Json;
        var run = Test(TwoPort, simulator, "--bench", bench).Ok().Json;

        Assert.Equal("confirmed", run.State("correction"));
        Assert.Contains(calibration.Text("id")!, run.ToJsonString());
        Assert.Equal(
            Test(TwoPort, simulator).Ok().Json.Values("directivity").Min(),
            run.Values("directivity").Min(),
            0.05
        );
        Cb("verify").Ok();
    }

    [Theory]
    [InlineData("unknown-thru", "four-port", "vna-ports=4")]
    [InlineData("solt", "four-port", "vna-ports=4")]
    [InlineData("one-path", "dual-30db", "one-path=true")]
    public void Each_method_leads_to_the_true_directivity(string method, string name, string analyzer)
    {
        string[] part = ["coupling=30", "directivity=32", "load=90"];
        var (bench, sequence) = (Bench(method), Needs.InRepo($"sequences/{name}.yaml"));
        Calibrate(sequence, bench, [analyzer, .. part]).Ok();

        var run = Test(sequence, [analyzer, .. part], "--bench", bench).Ok().Json;

        Assert.Equal(
            Test(sequence, [.. part, "vna-ports=4", "ideal=true"]).Ok().Json.Values("directivity").Average(),
            run.Values("directivity").Average(),
            0.2
        );
    }

    [Theory]
    [InlineData("wrong-standard@4")]
    [InlineData("same-standard@2")]
    [InlineData("same-standard@3")]
    public void A_wrong_standard_is_caught_and_calibrates_nothing(string fault)
    {
        Calibrate(TwoPort, Bench("solt"), [$"fault={fault}"]).Exits(3);

        Assert.Contains("no calibration", Test(TwoPort, [], "--bench", Bench("solt")).Exits(3).Error);
    }

    [Fact]
    public void It_expires_and_belongs_to_one_sweep_and_one_analyzer()
    {
        var clock = new SettableClock(DateTimeOffset.UtcNow);
        (Clock, string bench) = (clock, Bench("solt"));
        Calibrate(TwoPort, bench, []).Ok();

        Test(Samples.Dual, [], "--bench", bench).Exits(3);
        Test(TwoPort, ["model=rohde-schwarz"], "--bench", bench).Exits(3);
        Test(TwoPort, [], "--bench", bench).Ok();
        clock.Now += TimeSpan.FromHours(9);
        Assert.Contains("expired", Test(TwoPort, [], "--bench", bench).Exits(3).Error);
    }

    [Fact]
    public void A_fixture_is_taken_out_of_each_sweep()
    {
        Write(Samples.Adapter(3), "pad.s2p");
        string[] simulator = ["coupling=30", "directivity=35", "ideal=true"];
        double Coupling(params string[] more) => Test(TwoPort, simulator, more).Ok().Json.Values("coupling").Average();

        Assert.Equal(Coupling() - 3, Coupling("--bench", Write("fixtures: { vna2: pad.s2p }")), 0.01);
    }

    [Fact]
    public void A_measured_load_is_saved_for_the_bench_file()
    {
        Calibrate(TwoPort, Bench("solt"), []).Ok();

        Cb(["measure-load", TwoPort, .. Sim("load=30"), "--bench", Bench("solt"), "--yes", "--out", In("load-a.s1p")])
            .Ok();

        Assert.All(DataFile.Read(In("load-a.s1p")).Parameters[new(1, 1)], value =>
            Assert.InRange(-20 * Math.Log10(value.Magnitude), 29, 40)
        );
    }

    private string Bench(string method)
    {
        File.Copy(Needs.InRepo("src/CouplerBench.Cli/Setup/kit.yaml"), In("kit.yaml"), overwrite: true);
        return Write($"calibration: {{ kit: kit.yaml, method: {method}, valid-for: 8 h }}");
    }

    private Outcome Calibrate(string sequence, string bench, string[] simulator) =>
        Cb(["calibrate", sequence, "--bench", bench, .. Sim(simulator), "--yes", "--json"]);
}
