using System.Numerics;
using CouplerBench.Files.Json;
using static CouplerBench.TestSupport.Samples;

namespace CouplerBench.EndToEnd.Tests.Judging;

/// <summary>Ways in which a bad unit could read as a good one.</summary>
public class WrongPassTests : Sandbox
{
    private const string EdgeLimit = "  - { quantity: isolation, min: 55 dB, to: 775 MHz }";

    // Isolation falls by 10 dB in a straight line, from 62 dB at 100 MHz.
    private static string Falling =>
        Part(
            (a, b, hz) =>
                Size(
                    a == b ? 25
                    : a + b == 5 ? 62 - ((hz - 1e8) / 9e7)
                    : b - a == 2 ? 30
                    : 0.2
                ),
            points: 10
        );

    [Fact]
    public void A_band_edge_between_two_points_is_judged_live_and_in_a_file()
    {
        string sequence = Write(TwoPort("min: 1 dB", EdgeLimit).Replace("31", "10"));
        string file = Write(Falling, "a.s4p");

        Assert.All(new[] { Test(sequence, [$"dut={file}", "ideal=true"]), Analyze(file, sequence) }, outcome =>
            Assert.Equal(
                (54.5, 775e6),
                (
                    Math.Round(outcome.Exits(1).Json.All("checks")[1].Number("worst"), 6),
                    outcome.Json.All("checks")[1].Number("at_hz")
                )
            )
        );
        Assert.Contains(
            "No point of the sweep lies at 775 MHz, so the reading there is interpolated. With 13 points",
            Cb("check", sequence).Ok().Output
        );
    }

    [Fact]
    public void A_file_is_judged_up_to_the_end_of_the_sequences_sweep_and_reported_within_it()
    {
        string sequence = Write(TwoPort("min: 25 dB", sweep: "start: 150 MHz, stop: 775 MHz, points: 6"));

        var run = Analyze(Write(Falling, "a.s4p"), sequence).Exits(1).Json;

        Assert.Equal(24.5, run.All("checks")[0].Number("worst"), 6);
        Assert.Equal((2e8, 7e8), (run.Numbers("frequency_hz")[0], run.Numbers("frequency_hz")[^1]));
    }

    [Fact]
    public void The_measured_coupler_that_passed_between_its_points_fails()
    {
        string sequence = Write(
            TwoPort(
                "min: 1 dB",
                "  - { quantity: isolation, min: 32 dB, to: 975 MHz }",
                "start: 100 MHz, stop: 1200 MHz, points: 21"
            )
        );

        Assert.Equal(
            31.1,
            Test(sequence, [$"dut={Macom("02")}", "ports=1,2,4,3", "ideal=true"])
                .Exits(1)
                .Json.All("checks")[1]
                .Number("worst"),
            0.1
        );
    }

    [Theory]
    [InlineData("P4:100@1", 3, "P4")]
    [InlineData("P4:20@1", 3, "P4")]
    [InlineData("P4:5@1", 4, "P4")]
    [InlineData("P1:100@1", 3, "P1")]
    public void A_poor_contact_in_one_hook_up_never_passes(string contact, int exit, string port)
    {
        string bench = Write(Samples.Bench.Replace("46 dB, asset", "60 dB, asset"));

        var run = Test(Write(TwoPort("min: 18.15 dB")), ["directivity=18", $"contact={contact}"], "--bench", bench)
            .Exits(exit)
            .Json;

        Assert.Equal(port, run.All("findings").Single(finding => finding.Text("code") == "poor-contact").Text("port"));
        Assert.Equal("refuted", run.State("hook-up"));
    }

    [Fact]
    public void A_slight_contact_widens_the_interval_and_does_not_block_a_unit_with_margin()
    {
        var run = Test(
                Write(TwoPort("min: 12 dB")),
                ["directivity=18", "contact=P4:8@1", "load=200"],
                "--bench",
                Write(Samples.Bench)
            )
            .Ok()
            .Json;

        Assert.Equal(["poor-contact"], run.Codes());
        Assert.All(run.Values("directivity"), db => Assert.True(db > 18.5));
        Assert.All(run.Trace("directivity").Numbers("low"), low => Assert.True(low < 18));
    }

    [Fact]
    public void After_tightening_the_doubted_sweep_is_taken_again()
    {
        var run = Typing("\n\n\n\n\n", ["run", Dual, .. Sim("fault=poor-contact@1"), "--serial", "A", "--json"]).Ok();

        Assert.Contains("Tighten the connector on P4", run.Error);
        Assert.InRange(run.Json.Values("directivity").Max(), 25, 31);
    }

    [Theory]
    [InlineData(2)]
    [InlineData(0.6)]
    public void Gain_never_passes(double db) =>
        Assert.Equal(["gain"], Test(FourPort, [$"gain={db}"]).Exits(3).Json.Codes());

    [Theory]
    [InlineData("dual-30db")]
    [InlineData("three-port")]
    [InlineData("sliding-load")]
    public void An_export_is_judged_as_its_run_was_even_on_a_bench_with_better_loads(string name)
    {
        const string Loads = "loads: { load: { return-loss: 31 dB }, slider: { return-loss: 30 dB, residual: 50 dB } }";
        string sequence = Write(
            File.ReadAllText(Needs.InRepo($"sequences/{name}.yaml")) + "decision-rule: conditional"
        );
        var live = Test(sequence, [], "--bench", Write(Residuals + Loads)).Json;
        string file = Cb("export", "last", "--format", "touchstone", "--out", Folder).Ok().Output.Trim();

        var import = Cb(
            "analyze",
            file,
            "--ports",
            name == "three-port" ? "1,2,3" : "1,2,3,4",
            "--sequence",
            sequence,
            "--bench",
            Write(Samples.Bench),
            "--store",
            "--json"
        ).Json;
        var again = Cb("reevaluate", "last", "--sequence", sequence, "--json").Json;

        Assert.NotEqual("pass", live.Text("verdict"));
        Assert.All(new[] { import, again }, run =>
        {
            Assert.Equal(live.Text("verdict"), run.Text("verdict"));
            Assert.Equal(live.All("checks")[^1].Number("low"), run.All("checks")[^1].Number("low"), 0.02);
        });
    }

    [Fact]
    public void A_matrix_from_two_port_sweeps_gets_the_benchs_loads()
    {
        string sequence = Write(TwoPort("min: 18 dB", "decision-rule: conditional"));
        string[] bench = ["--bench", Write(Samples.Bench.Replace("46 dB, asset", "31 dB, asset"))];
        string full = Write(Coupler(19), "full.s4p");
        string partial = Write(
            Part(
                (a, b, _) =>
                    b != 4 && a != b
                        ? 0
                        : Size(
                            a == b ? 25
                            : a == 1 ? 49
                            : a == 2 ? 30
                            : 400
                        )
            ),
            "partial.s4p"
        );

        Assert.Contains("on all ports at once", Analyze(full, sequence, bench).Ok().Output);
        Analyze(full, sequence, [.. bench, "--idle-load", "load"]).Exits(4);
        Analyze(partial, sequence, bench).Exits(4);
        Analyze(full, sequence, [.. bench, "--idle-load", "laod"]).Refuses("Did you mean \"load\"?");
    }

    [Theory]
    [InlineData("!Correction: S11(Off)\n!S21(Off)", 4, "refuted")]
    [InlineData("!Correction: S11(ON U)S21(OFF)S12(OFF)S22(OFF)", 4, "refuted")]
    [InlineData("!Freq\tS11:SOLT1(ON)\tS21:NONE(--)", 4, "refuted")]
    [InlineData("!Freq\tS11:SOLT2(OFF)\tS21:SOLT2(OFF)", 4, "refuted")]
    [InlineData("!Freq\tS11:NONE(--)\tS21:RESPT(ON)", 4, "refuted")]
    [InlineData("!Correction: S33(Off) S43(Off)", 4, "refuted")]
    [InlineData("!RF.CORRECTION.OFF", 4, "refuted")]
    [InlineData("! RAW.DATA", 4, "refuted")]
    [InlineData("!Correction: S11(Full 2 Port(1,2)) S21(Full 2 Port(1,2))", 0, "unknown")]
    [InlineData("!AVERAGING.OFF\n! NORMALIZATION: OFF", 0, "unknown")]
    [InlineData("! S11(dB) S21(dB)", 0, "unknown")]
    public void A_header_that_says_correction_was_off_bars_a_pass(string header, int exit, string state) =>
        Assert.Equal(state, Sweeps($"{header}\n{Sweep(60, 30)}").Exits(exit).Json.State("correction"));

    [Fact]
    public void An_open_cable_or_a_changed_contact_in_a_file_bars_a_pass_and_roughness_alone_does_not()
    {
        string rough = Part(
            (a, b, hz) => a == b ? 0.03 : Size(65 + (hz % 7)) * Complex.FromPolarCoordinates(1, hz * hz / 1e15),
            ports: 2
        );

        Assert.Contains("open-port", Sweeps(Sweep(100, 0.2)).Exits(4).Json.Codes());
        Assert.Contains("poor-contact", Sweeps(Sweep(60, 6)).Exits(4).Json.Codes());
        Assert.Equal(["rough-trace"], Sweeps(rough).Ok().Json.Codes());
    }

    [Fact]
    public void A_path_that_differs_from_its_reverse_bars_a_pass()
    {
        string rows = string.Concat(
            Enumerable.Range(0, 21).Select(i => $"{100 + (45 * i)} -30 0 -60 {i} -56 {i} -30.46 0\n")
        );

        Assert.Equal(["not-reciprocal"], Sweeps($"# MHz S DB R 50\n{rows}").Exits(4).Json.Codes());
    }

    [Fact]
    public void The_export_of_a_run_on_which_the_operator_insisted_does_not_pass()
    {
        string sequence = Write(TwoPort());
        Typing("\n\ninsist\n", ["run", sequence, .. Sim("fault=poor-contact@1"), "--serial", "A"]).Exits(4);
        Cb("export", "last", "--format", "touchstone", "--out", In("a.s4p")).Ok();
        string old = Write(
            string.Join('\n', File.ReadLines(In("a.s4p")).Where(line => !line.Contains('{'))),
            "old.s4p"
        );

        Assert.Contains("insisted", Analyze(In("a.s4p"), sequence).Exits(4).Json.Codes());
        Assert.Contains("export-in-doubt", Analyze(old, sequence).Exits(4).Json.Codes());
    }

    [Fact]
    public void An_export_is_reported_without_ports_but_judged_only_with_them()
    {
        string sequence = Write(TwoPort());
        Cb(["run", sequence, .. Sim(), "--serial", "A", "--yes"]).Ok();
        Cb("export", "last", "--format", "touchstone", "--out", In("a.s4p")).Ok();

        Assert.Contains("directivity", Cb("analyze", In("a.s4p")).Ok().Output);
        Cb("analyze", In("a.s4p"), "--sequence", sequence).Refuses("--ports");
    }

    [Fact]
    public void A_gap_in_a_files_band_leaves_coverage_unknown()
    {
        string[] lines = Coupler(30, points: 31).Split('\n');
        string file = Write(string.Join('\n', lines[..41].Concat(lines[101..])), "gap.s4p");

        Assert.Equal("unknown", Analyze(file, Write(TwoPort())).Ok().Json.State("coverage"));
    }

    private static string Sweep(double lossDb, double returnLossDb) =>
        Part(
            (a, b, _) =>
                a != b ? Size(lossDb)
                : a == 2 && returnLossDb < 30 ? Size(returnLossDb)
                : 0.03,
            ports: 2
        );

    private Outcome Sweeps(string isolation) =>
        Cb(
            "analyze",
            "--coupling",
            Write(Sweep(30, 30), "c.s2p"),
            "--isolation",
            Write(isolation, "i.s2p"),
            "--sequence",
            Write(TwoPort()),
            "--json"
        );

    private Outcome Analyze(string file, string sequence, params string[] more) =>
        Cb(["analyze", file, "--ports", "1,2,3,4", "--sequence", sequence, "--json", .. more]);
}
