using CouplerBench.Operations;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Networks;

namespace CouplerBench.EndToEnd.Tests.Judging;

/// <summary>A three-port of 30 dB directivity on a bench whose load has a VSWR of 1.2.</summary>
public class OrdinaryLoadTests : Sandbox
{
    private static readonly string[] Unit = ["coupling=20", "directivity=30"];

    private string Bench => field ??= BenchWith("{ return-loss: 20 dB }");

    [Fact]
    public void The_sweeps_measure_the_load_and_the_unit_proves_its_limit()
    {
        var run = Test(Sequence("auto"), Unit, "--bench", Bench).Ok().Json;

        Assert.All(run.Values("directivity", "P3"), value => Assert.InRange(value, 28.5, 31.5));
        var correction = run["detail"]!["load_correction"];
        Assert.Equal(20, correction.All("loads").Single().Number("return_loss_db"), 0.6);
        Assert.InRange(correction.All("readings")[0].Number("before"), 17, 19);
        Test(Sequence("off"), Unit, "--bench", Bench).Exits(1);
    }

    [Fact]
    public void The_prompts_name_the_load_and_say_where_it_goes() =>
        Assert.Contains("Move load A from P3 to P1.", Test(Sequence("auto"), Unit, "--bench", Bench).Error);

    [Theory]
    [InlineData("P1", 1)]
    [InlineData("P2", 1)]
    [InlineData("P1", 2)]
    [InlineData("P2", 3)]
    [InlineData("P1", 3)]
    public void A_poor_contact_is_doubted_by_its_connector_and_not_made_into_directivity(string port, int hookup)
    {
        var run = Test(Sequence("auto"), [.. Unit, $"contact={port}:5ohm@{hookup}"], "--bench", Bench).Exits(3).Json;

        Assert.Contains("poor-contact", run.Codes());
        Assert.Contains($"on {port} in sweep {hookup}", run.Text("error"));
    }

    [Theory]
    [InlineData("min: 20 dB", 4, "no-pass")]
    [InlineData("min: 12 dB", 0, "note")]
    public void A_load_that_is_worse_than_stated_bars_a_pass_that_it_could_have_made(
        string limit,
        int exit,
        string effect
    )
    {
        string sequence = Write(
            File.ReadAllText(Sequence("off")).Replace("guarded", "simple").Replace("min: 25 dB", limit)
        );

        var run = Test(sequence, [.. Unit, "load=26"], "--bench", BenchWith("{ return-loss: 46 dB }")).Exits(exit).Json;

        Assert.Equal(effect, run.All("findings").First(finding => finding.Text("code") == "load-worse").Text("effect"));
    }

    [Fact]
    public void The_terminations_of_routes_stay_in_unless_they_have_data()
    {
        const string Routes = """
            instruments: { matrix: { resource: "TCPIP::192.0.2.11::5025::SOCKET" } }
            routes:
              - { connect: { P1: vna1, P3: vna2, P2: near }, to: matrix, send: A, settle: 0 ms }
              - { connect: { P1: vna1, P2: vna2 }, to: matrix, send: B, settle: 0 ms }
              - { connect: { P3: vna1, P2: vna2, P1: far }, to: matrix, send: C, settle: 0 ms }
            """;
        string sequence = Write(
            File.ReadAllText(Sequence("auto"))
                .Replace("P3: vna2 }", "P3: vna2, P2: near }")
                .Replace("P3: vna1, P2: vna2 }", "P3: vna1, P2: vna2, P1: far }")
        );
        string Matrix(string load) => BenchWith($"{{ return-loss: 40 dB }}, near: {load}, far: {load}", Routes);
        Write("# GHz S MA R 50\n0.5 0.1 40\n3 0.1 40\n", "end.s1p");

        Assert.Contains(
            "load-uncorrected",
            Test(sequence, Unit, "--bench", Matrix("{ return-loss: 20 dB }")).Exits(1).Json.Codes()
        );
        Test(sequence, Unit, "--bench", Matrix("{ data: end.s1p, residual: 50 dB }")).Ok();
        Assert.Contains(
            "auto` a unit must read 25.",
            Cb("check", sequence, "--bench", Matrix("{ data: end.s1p, residual: 50 dB }"), "--json")
                .Output.Replace("\\u0060", "`")
        );
    }

    [Fact]
    public void An_export_holds_the_corrected_matrix_and_gives_the_same_intervals_again()
    {
        var run = Test(Sequence("auto"), Unit, "--bench", Bench).Ok().Json;
        Cb("export", run.Text("id")!, "--format", "touchstone", "--out", In("unit.s3p")).Ok();

        var plain = Cb("analyze", In("unit.s3p"), "--json").Json;
        var judged = Cb(
                "analyze",
                In("unit.s3p"),
                "--ports",
                "1,2,3",
                "--sequence",
                Sequence("auto"),
                "--bench",
                Bench,
                "--json"
            )
            .Ok()
            .Json;

        Assert.Equal(run.Values("directivity", "P3"), plain.Values("directivity", "P3"), IsNear);
        Assert.Equal(
            run.Trace("directivity", "P3").Numbers("low"),
            judged.Trace("directivity", "P3").Numbers("low"),
            IsNear
        );
    }

    [Fact]
    public void Check_names_the_hook_up_that_would_help_and_init_writes_it()
    {
        string[] part =
        [
            "--kind",
            "three-port",
            "--from",
            "1GHz",
            "--to",
            "2GHz",
            "--coupling",
            "20",
            "--directivity",
            "25",
        ];
        Cb(["init", In("new"), "--part", "two", .. part]).Ok();
        Cb(["init", In("new"), "--part", "three", "--bench", Bench, .. part]).Ok();

        string advice = Cb("check", In("new/sequences/two.yaml"), "--bench", Bench).Ok().Output;
        var run = Test(In("new/sequences/three.yaml"), Unit, "--bench", Bench).Ok();

        Assert.Contains("would help most is P1→P2", advice.ReplaceLineEndings(" "));
        Assert.Equal(4, run.Error.Split("◄ change").Length - 1);
        Assert.NotNull(run.Json["detail"]!["load_correction"]);
    }

    [Theory]
    [InlineData("P2,P3")]
    [InlineData("P3,P2")]
    public void Saved_sweeps_are_corrected_whichever_way_round_the_isolation_was_saved(string ends)
    {
        var run = Test(Sequence("auto"), Unit, "--bench", Bench).Ok().Json;
        using var workspace = new WorkspaceOptions(Db, Core.Benches.Bench.None, Clock).Open();
        var measured = workspace.Runs.Load(run.Text("id")!).Measurement!;
        string Saved(int sweep, string order)
        {
            var ports = Array.ConvertAll(order.Split(','), Enum.Parse<Port>);
            var traces = SParameter
                .Among([1, 2])
                .Select(each =>
                    (each, measured.Sweeps[sweep].Find(new(ports[each.Source - 1], ports[each.Receiver - 1]))!.Values)
                );
            using var text = new StringWriter();
            TouchstoneWriter.Write(text, Network.Of(measured.FrequencyHz, 50, traces));
            return Write($"{text}", $"sweep{sweep}.s2p");
        }

        var judged = Cb(
            "analyze",
            "--coupling",
            Saved(0, "P1,P3"),
            "--through",
            Saved(1, "P1,P2"),
            "--isolation",
            Saved(2, ends),
            "--sequence",
            Sequence("auto"),
            "--bench",
            Bench,
            "--json"
        );

        Assert.Equal(run.Values("directivity", "P3"), judged.Ok().Json.Values("directivity", "P3"), IsNear);
    }

    [Fact]
    public void A_floor_that_may_be_crosstalk_gains_nothing_from_a_narrow_bandwidth()
    {
        double Low(string bandwidth, string crosstalk)
        {
            string bench = Write(
                $"{Samples.Residuals.Replace("110 dB", "95 dB")}\n  noise-floor-at: "
                    + $"{{ if-bandwidth: 1 kHz, power: 0 dBm }}\n{crosstalk}\nloads: "
                    + $"{{ load: {{ return-loss: 60 dB }} }}"
            );
            string sequence = Write(Samples.TwoPort("min: 20 dB").Replace("1 kHz", bandwidth));
            return Test(sequence, ["coupling=50", "directivity=30", "ideal=true"], "--bench", bench)
                .Json.Trace("directivity")
                .Numbers("low")
                .Min();
        }

        Assert.Equal(Low("1 kHz", ""), Low("10 Hz", ""), 0.01);
        Assert.InRange(Low("10 Hz", "  crosstalk: 130 dB") - Low("10 Hz", ""), 1, 3);
    }

    [Fact]
    public void A_phase_says_when_its_interval_lacks_the_cables()
    {
        string hybrid = Needs.InRepo("sequences/hybrid.yaml");
        string[] run = ["run", hybrid, .. Sim(), "--yes", "--serial", "H1", "--bench"];

        Assert.Contains("(without phase-stability)", Cb([.. run, Bench]).Output);
        Assert.DoesNotContain(
            "phase-stability",
            Cb(
                [
                    .. run,
                    Write(
                        File.ReadAllText(Bench)
                            .Replace("  repeatability", "  phase-stability: 0.1 deg/GHz\n  repeatability")
                    ),
                ]
            ).Output
        );
    }

    private static bool IsNear(double one, double other) => Math.Abs(one - other) < 1e-4;

    private string BenchWith(string load, string more = "") =>
        Write($"{Samples.Residuals}\nloads: {{ load: {load} }}\n{more}");

    private string Sequence(string correction) =>
        Write(
            $$"""
            sweep: { start: 1 GHz, stop: 2 GHz, points: 41, if-bandwidth: 1 kHz }
            decision-rule: guarded
            load-correction: {{correction}}
            steps:
              - connect: { P1: vna1, P3: vna2 }
              - measure: coupling
              - connect: { P1: vna1, P2: vna2 }
              - measure: insertion-loss
              - connect: { P3: vna1, P2: vna2 }
              - measure: isolation
            limits: [{ quantity: directivity, min: 25 dB }]
            """
        );
}
