namespace CouplerBench.EndToEnd.Tests.Judging;

/// <summary>Features that each hold alone must not pass a bad unit together.</summary>
public class CrossedFeatureTests : Sandbox
{
    private const string Segments =
        "segments: [{ start: 1 GHz, stop: 1.1 GHz, points: 11 }, { start: 1.9 GHz, stop: 2 GHz, points: 11 }]";

    [Fact]
    public void A_limit_that_names_a_band_across_a_gap_lacks_coverage()
    {
        string sequence = Write(Samples.TwoPort("from: 1 GHz, to: 2 GHz, min: 25 dB", sweep: Segments));

        var run = Test(sequence, ["directivity=35"]).Exits(4).Json;

        Assert.Equal("refuted", run.State("coverage"));
        Assert.Contains("lacks coverage", Cb("check", sequence, "--json").Output);
    }

    [Fact]
    public void A_limit_that_names_no_band_holds_for_the_segments_and_says_so()
    {
        var run = Test(Write(Samples.TwoPort(sweep: Segments)), ["directivity=35"]).Ok().Json;

        var gap = Assert.Single(run.All("checks")[0].All("gaps"));
        Assert.Equal((1.1e9, 1.9e9), (gap.Number("from_hz"), gap.Number("to_hz")));
    }

    [Fact]
    public void A_route_that_names_no_load_does_not_stand_for_a_precision_one()
    {
        string sequence = Write(Samples.TwoPort().Replace(": load", ": precision"));
        string bench = Write(
            """
            instruments: { matrix: { resource: "TCPIP::192.0.2.11::5025::SOCKET" } }
            routes: [{ connect: { P1: vna1, P4: vna2 }, to: matrix, send: "ROUT 1" }]
            """
        );

        string told = Cb("check", sequence, "--bench", bench, "--json").Output;

        Assert.Equal(2, told.Split("No route switches").Length - 1);
    }

    [Fact]
    public void A_fixture_whose_file_is_too_coarse_is_refused()
    {
        // Half a metre of line turns by 86 degrees in each step of 100 MHz, and its reflection by twice that.
        var lines = Enumerable
            .Range(0, 12)
            .Select(i => $"{50 + (100 * i)} -20 {-172 * i} -0.3 {-86 * i} -0.3 {-86 * i} -20 0");
        Write(string.Join('\n', lines.Prepend("# MHz S DB R 50")), "line.s2p");

        Test(Write(Samples.TwoPort()), [], "--bench", Write("fixtures: { vna1: line.s2p }"))
            .Refuses("to be interpolated");
    }

    [Fact]
    public void By_one_path_a_fixture_stays_on_its_cable_when_the_cables_are_swapped()
    {
        Write(Samples.Adapter(3), "pad.s2p");
        string sequence = Write(
            Samples.TwoPort(more: "calibration: partial").Replace("measure: isolation", "measure: [isolation, vswr]")
        );
        string[] simulator = ["one-path=true", "directivity=32", "load=90"];
        double[] ReturnLoss(string fixtures)
        {
            string bench = Write($"calibration: {{ method: one-path }}\n{fixtures}");
            Cb(["calibrate", sequence, "--bench", bench, .. Sim(simulator), "--yes"]).Ok();
            var run = Test(sequence, simulator, "--bench", bench).Json;
            return [run.Values("return-loss", "P1").Min(), run.Values("return-loss", "P4").Min()];
        }

        // Both ends are read on the first cable, so the pad's 3 dB comes out of each reflection twice.
        Assert.Equal(
            ReturnLoss(""),
            ReturnLoss("fixtures: { vna1: pad.s2p }"),
            (a, b) => Math.Abs(Math.Abs(a - b) - 6) < 0.2
        );
    }
}
