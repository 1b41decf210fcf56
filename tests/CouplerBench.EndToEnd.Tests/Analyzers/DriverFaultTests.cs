using CouplerBench.Core.Runs;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.VisaNet;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

/// <summary>
/// Each test undoes one mend in a copy of a driver, to show that the simulator has the real behaviour.
/// </summary>
public class DriverFaultTests : Sandbox
{
    private static readonly string[] Unit = ["coupling=30", "directivity=28", "load=90"];

    [Fact]
    public void No_earlier_hook_up_stays_in_a_LibreVNAs_average()
    {
        string sequence = Write(
            Samples.TwoPort(sweep: "start: 100 MHz, stop: 1 GHz, points: 11, if-bandwidth: 300 Hz, averages: 4")
        );
        string old = Undone("librevna", "VNA:ACQ:RUN, \"*OPC?\"", "\"*OPC?\"");
        double truth = Directivity(Test(sequence, [.. Unit, "ideal=true"]).Ok());

        Assert.Equal(truth, Directivity(Test(sequence, ["model=librevna", .. Unit]).Ok()), 0.3);
        Assert.True(Math.Abs(truth - Directivity(Test(sequence, ["model=librevna", .. Unit], "--driver", old))) > 1);
    }

    [Theory]
    [InlineData("keysight-pna")]
    [InlineData("librevna")]
    public void A_sweep_that_ends_sooner_than_its_bandwidth_allows_is_stale(string model)
    {
        // It would take 50 s, so no slow machine can hide the fault.
        string sequence = Write(
            Samples.TwoPort(sweep: "start: 100 MHz, stop: 1 GHz, points: 501, if-bandwidth: 10 Hz")
        );

        var run = Cb(
            "run",
            sequence,
            "--vna",
            "sim",
            "--sim",
            $"model={model}",
            "--sim",
            "fault=ends-early",
            "--serial",
            "A",
            "--yes",
            "--json"
        );

        Assert.Contains("sooner than its bandwidth allows", run.Exits(3).Error);
        Assert.Equal("refuted", run.Json.State("fresh"));
    }

    [Theory]
    [InlineData("librevna", "no-device", "no analyzer connected")]
    [InlineData("librevna", "port-extension", "does not reach the program's traces")]
    [InlineData("keysight-ena", "correction-off", "correction is off")]
    public void What_would_mislead_is_named(string model, string fault, string message) =>
        Assert.Contains(message, Test(Write(Samples.TwoPort()), [$"model={model}", $"fault={fault}"]).Exits(3).Error);

    [Fact]
    public void Health_is_not_judged_by_somebody_elses_sweep() =>
        Test(Write(Samples.TwoPort().Replace("0 dBm", "-10 dBm")), ["model=librevna", "fault=unlevelled"]).Ok();

    [Theory]
    [InlineData("keysight-pna", "small-queue")]
    [InlineData("keysight-pna", "one-answer")]
    [InlineData("copper-mountain", "one-answer")]
    [InlineData("librevna", "empty-line")]
    [InlineData("keysight-ena", "empty-line")]
    [InlineData("keysight-ena", "few-traces")]
    public void A_quirk_of_the_replies_blocks_no_good_unit(string model, string fault)
    {
        string sequence = fault == "few-traces" ? Samples.FourPort : Write(Samples.TwoPort());
        double truth = Directivity(Test(sequence, [.. Unit, "ideal=true"]));

        var run = Test(sequence, [$"model={model}", $"fault={fault}", "ideal=true", .. Unit], "--timeout", "1s");

        Assert.Equal(truth, Directivity(run), 1e-3);
    }

    [Fact]
    public void A_trace_that_is_read_for_another_is_refused()
    {
        string old = Undone(
            "rohde-schwarz-zva",
            "settings-wait: true",
            "",
            "\"CALC1:PAR:SEL '{name}'\", \"CALC1:DATA? SDAT\"]",
            "\"CALC1:PAR:SEL '{name}'\", \"CALC1:DATA? SDAT\"]\n  together: true"
        );

        Assert.Contains(
            "one was read for the other",
            Test(Write(Samples.TwoPort()), ["model=rohde-schwarz-zva"], "--driver", old).Exits(3).Error
        );
    }

    [Theory]
    [InlineData("keysight-pna")]
    [InlineData("keysight-pna-e5080")]
    [InlineData("rohde-schwarz")]
    public void Segments_are_swept_at_the_sequences_power(string model)
    {
        string sequence = Write(
            Samples.TwoPort(
                sweep: "segments: [{ start: 100 MHz, stop: 1 GHz, points: 31 }], if-bandwidth: 1 kHz, power: 0 dBm"
            )
        );
        string[] simulator = [$"model={model}", "fault=segment-power", .. Unit];

        Test(sequence, simulator).Ok();
        Assert.NotEqual(0, Test(sequence, simulator, "--driver", Undone(model, "SENS1:SEGM:POW:CONT OFF, ", "")).Exit);
    }

    [Theory]
    [InlineData("keysight-pna", "", "")]
    [InlineData("rohde-schwarz", "", "")]
    [InlineData("rohde-schwarz-zva", "", "")]
    [InlineData("keysight-pna-e5080", "", "")]
    [InlineData("keysight-pna-e5080", "FCOR:CHAN1:RFR", "FCOR:CHAN1:COUP")]
    public void An_unknown_thru_gets_raw_data_and_switch_terms_of_one_stage(string model, string mend, string without)
    {
        string[] simulator = [$"model={model}", "ideal=true", .. Unit];
        string[] driver = mend == "" ? [] : ["--driver", Undone(model, mend, without)];
        var (sequence, bench) = (Write(Samples.TwoPort()), Bench("unknown-thru"));
        Cb(["calibrate", sequence, "--bench", bench, .. Sim(simulator), .. driver, "--yes"]).Ok();

        var run = Test(sequence, simulator, ["--bench", bench, .. driver]).Json;

        double error = run.Values("coupling")
            .Zip(Test(sequence, simulator).Json.Values("coupling"), (a, b) => Math.Abs(a - b))
            .Max();
        Assert.True(mend == "" ? error < 0.005 : error > 0.5, $"{error} dB");
    }

    [Fact]
    public void An_8753_tells_its_serial_apart_and_keeps_its_own_calibration()
    {
        string sequence = Write(Samples.TwoPort().Replace("points: 31", "points: 51"));
        string trace = In("trace.log");

        var run = Cb(
                [
                    "calibrate",
                    sequence,
                    "--bench",
                    Bench("solt"),
                    .. Sim("model=hp8753", "fault=no-interpolation"),
                    "--yes",
                    "--json",
                    "--trace",
                    trace,
                ]
            )
            .Ok()
            .Json;

        Assert.Contains(",SIM00001,", run["detail"]!["analyzer"].Text("identity"));
        Assert.Matches("(?s)> CORROFF.*> POIN 51.*> POIN 201.*> CORRON", File.ReadAllText(trace));
    }

    [Fact]
    public void A_placeholder_is_no_serial()
    {
        var here = new AnalyzerUsed("LibreVNA,LibreVNA-GUI,dummy_serial,1.6.1", "A", "librevna");
        var named = here with { Identity = "LibreVNA,LibreVNA-GUI,2039,1.6.1" };

        Assert.Equal(
            (true, false, true),
            (
                here.IsSameAs(here),
                here.IsSameAs(here with { Resource = "B" }),
                named.IsSameAs(named with { Resource = "B" })
            )
        );
        Assert.Contains(
            "could not be confirmed",
            Test(Write(Samples.TwoPort()), ["fault=no-serial"]).Ok().Json.Warnings()
        );
    }

    [Fact]
    public void A_familys_name_still_serves_the_models_that_have_a_driver_of_their_own() =>
        Assert.Equal(
            "rohde-schwarz-zva",
            DriverCatalog.For(new Identity("Rohde&Schwarz,ZVL-6,1,3.32"), DriverCatalog.Named("rohde-schwarz")).Name
        );

    [Fact]
    public void Both_VISA_assemblies_come_from_one_runtime_and_one_version()
    {
        VisaBuild[] vendors = [new("net", new(25, 0), false, new(8, 0)), new("framework", new(25, 0), true, new(7, 2))];
        VisaBuild framework = new("installer", new(7, 2), true, null), older = new("old", new(7, 2), false, null);

        Assert.Equal("framework", VisaBuild.FirstPair(vendors, [older, framework])?.Vendor.Path);
        Assert.Equal(
            "package",
            VisaBuild.FirstPair(vendors, [framework, older, new("package", new(8, 0, 1), false, null)])?.Ivi.Path
        );
        Assert.Null(VisaBuild.FirstPair(vendors[..1], [framework, older]));
    }

    private static double Directivity(Outcome run) => run.Json.Values("directivity").Average();

    private string Bench(string method)
    {
        File.Copy(Needs.InRepo("src/CouplerBench.Cli/Setup/kit.yaml"), In("kit.yaml"), overwrite: true);
        return Write($"calibration: {{ kit: kit.yaml, method: {method}, valid-for: 8 h }}");
    }

    /// <param name="pairs">Each text, and then what replaces it.</param>
    private string Undone(string driver, params string[] pairs)
    {
        string text = DriverCatalog.Named(driver).Source.Text;
        Assert.All(pairs.Chunk(2), pair => Assert.Contains(pair[0], text));
        return Write(pairs.Chunk(2).Aggregate(text, (so, pair) => so.Replace(pair[0], pair[1])));
    }
}
