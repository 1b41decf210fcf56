using System.Text.Json.Nodes;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Testing;

/// <summary>The main job, as a user runs it.</summary>
public class RunTests : Sandbox
{
    [Theory]
    [InlineData("02", 15.295, 0)]
    [InlineData("12", 13.762, 1)]
    [InlineData("17", 14.763, 1)]
    public void Measured_couplers_get_their_verdicts(string unit, double worst, int exit)
    {
        var run = Test(
                Needs.Shared("examples/two-port.yaml"),
                [$"dut={Samples.Macom(unit)}", "ports=1,2,4,3", "ideal=true"],
                "--serial",
                unit
            )
            .Exits(exit)
            .Json;

        Assert.Equal(
            (worst, 510e6),
            (Math.Round(run.All("checks")[^1].Number("worst"), 3), run.All("checks")[^1].Number("at_hz"))
        );
    }

    [Theory]
    [InlineData(25.3, 0)]
    [InlineData(24.7, 1)]
    public void A_known_coupler_gets_its_verdict_and_show_gives_the_same_run_back(double worst, int exit)
    {
        string unit = Write(Samples.Coupler(worst), "unit.s4p");

        var run = Test(Write(Samples.TwoPort()), [$"dut={unit}", "ideal=true"]).Exits(exit).Json;

        Assert.Equal(
            (worst, 1e9),
            (Math.Round(run.All("checks")[0].Number("worst"), 6), run.All("checks")[0].Number("at_hz"))
        );
        Assert.True((bool)run["simulated"]!);
        Assert.True(JsonNode.DeepEquals(run, Cb("show", run.Text("id")![..6], "--json").Ok().Json));
    }

    [Theory]
    [InlineData("reversed", "P4", "P4")]
    [InlineData("reversed", "P3", "P3")]
    [InlineData("side-ports", "P4", "side_ports")]
    public void Every_four_port_coupler_of_the_index_is_matched_live_and_from_its_file(
        string definition,
        string port,
        string key
    )
    {
        foreach (
            var entry in Needs
                .SharedJson("couplers/index.json")
                .All("couplers")
                .Where(entry => entry["file"] is not null)
        )
        {
            var (file, ports, band, expected) = (
                Needs.Shared($"couplers/{entry["file"]}"),
                entry.Text("ports")!,
                entry.Numbers("band_hz"),
                entry[key]
            );
            string sequence = Write(
                $$"""
                sweep: { start: {{band[0]}} Hz, stop: {{band[1]}} Hz, points: {{expected.Number("points")}} }
                directivity: {{definition}}
                steps: [{ connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 } }, { measure: [directivity, coupling, insertion-loss] }]
                """
            );
            foreach (
                var run in new[]
                {
                    Test(sequence, [$"dut={file}", $"ports={ports}", "ideal=true"]).Ok().Json,
                    Cb("analyze", file, "--ports", ports, "--sequence", sequence, "--json").Ok().Json,
                }
            )
            {
                double[] directivity = run.Values("directivity", port);
                double[] coupling = run.Values("coupling", key == "side_ports" ? "P3" : port);
                Assert.Equal(("measured", ""), (run.Text("verdict"), run.Warnings()));
                Assert.Equal(expected.Number("directivity_min_db"), directivity.Min(), 1e-4);
                Assert.Equal(
                    expected.Number("directivity_min_at_hz"),
                    run.Numbers("frequency_hz")[Array.IndexOf(directivity, directivity.Min())],
                    1.0
                );
                Assert.Equal(expected.Number("coupling_min_db"), coupling.Min(), 1e-4);
                Assert.Equal(expected.Number("coupling_max_db"), coupling.Max(), 1e-4);
                Assert.Equal(expected.Number("isolation_min_db"), run.Values("isolation", port).Min(), 1e-4);
                Assert.Equal(entry.Number("insertion_loss_max_db"), run.Values("insertion-loss", null).Max(), 1e-4);
            }
        }
    }

    [Fact]
    public void Fifty_five_less_thirty_is_twenty_five_and_a_value_on_the_limit_passes()
    {
        var run = Test(Write(Samples.TwoPort("min: 25 dB")), ["coupling=30", "directivity=25", "ideal=true"]).Ok().Json;

        Assert.Equal(
            (55, 30, 25),
            (
                Math.Round(run.Values("isolation")[0], 9),
                Math.Round(run.Values("coupling")[0], 9),
                Math.Round(run.Values("directivity")[0], 9)
            )
        );
        Assert.Equal(0, run.All("checks")[0].Number("margin"));
        Assert.Equal(97.763, run["error_ranges"]!["forward_w"].Number("min"), 3);
        Assert.Equal(
            ["coupling", "isolation", "directivity"],
            run.All("traces").Select(trace => trace.Text("quantity"))
        );
    }

    [Fact]
    public void Every_quantity_follows_its_definition()
    {
        string file = Write(Samples.Coupler(20), "a.s4p");
        string limits =
            "limits: [{ quantity: coupling-flatness, max: 1 dB }, { quantity: tracking, max: 1 dB }, { quantity: "
            + "vswr, port: P2, max: 2 }, { quantity: directivity, min: 1 dB }]";
        string sequence = Write(
            File.ReadAllText(Samples.FourPort)
                .Split("# A limit")[0]
                .Replace("directivity: reversed", "directivity: loss-corrected")
                .Replace("181", "10") + limits
        );

        double[] worst =
        [
            .. Test(sequence, [$"dut={file}", "ideal=true"])
                .Ok()
                .Json.All("checks")
                .Select(check => Math.Round(check.Number("worst"), 4)),
        ];

        Assert.Equal([0, 0, 0, 1.0935, 19.9, 19.9], worst);
    }

    [Fact]
    public void Error_ranges_take_the_reflected_error_from_P4_and_the_forward_error_from_P3()
    {
        var ranges = Cb(
            "analyze",
            Write(Samples.Coupler(15, forwardDb: 10), "a.s4p"),
            "--ports",
            "1,2,3,4",
            "--json"
        ).Json["error_ranges"];

        Assert.Equal(100 * Math.Pow(0.2 + Math.Pow(10, -15.0 / 20), 2), ranges!["reflected_w"].Number("max"), 1e-3);
        Assert.Equal(100 * Math.Pow(1 + (0.2 * Math.Pow(10, -10.0 / 20)), 2), ranges["forward_w"].Number("max"), 1e-3);
    }

    [Theory]
    [InlineData("dual-30db")]
    [InlineData("three-port")]
    [InlineData("four-port")]
    [InlineData("sliding-load")]
    public void The_shipped_sequences_pass_the_default_coupler_and_fail_a_poor_one(string name)
    {
        Assert.Equal("", Test(Needs.InRepo($"sequences/{name}.yaml"), []).Ok().Json.Warnings());
        Assert.Equal(
            "fail",
            Test(Needs.InRepo($"sequences/{name}.yaml"), ["directivity=4"]).Exits(1).Json.Text("verdict")
        );
    }

    [Fact]
    public void Serials_are_asked_for_unit_after_unit_and_the_analyzer_is_set_up_once()
    {
        var outcome = Typing(
                "007\n\n\n1E5\n\n\n",
                ["run", Samples.Dual, .. Sim(), "--trace", In("trace"), "--lot", "L", "--operator", "op"]
            )
            .Ok();
        string[] trace = File.ReadAllLines(In("trace"));

        Assert.Equal(["1E5", "007"], Cb("runs", "--lot", "L", "--json").Lines.Select(run => run.Text("serial")));
        Assert.Contains("✓ PASS   DUAL-30, serial 1E5   (SIMULATED)", outcome.Output);
        Assert.Contains("Reverse the coupler.", outcome.Error);
        Assert.Single(trace, line => line.Contains("FREQ:STAR 1"));
        // The first sweep of a connection is taken twice.
        Assert.Equal(5, trace.Count(line => line.Contains("*OPC?")));
        Assert.DoesNotContain(trace, line => line.Contains("*RST") || line.Contains("PRES"));
        Assert.DoesNotContain('\e', outcome.Output + outcome.Error);
    }

    [Fact]
    public void With_several_units_the_exit_is_the_gravest() =>
        Assert.Equal(
            ["pass", "error", "pass"],
            Test(Samples.Dual, ["fault=dropped-link@3"], "--serial", "A", "--serial", "B", "--serial", "C")
                .Exits(3)
                .Lines.Select(run => run.Text("verdict"))
        );

    [Fact]
    public void A_step_may_sweep_with_its_own_bandwidth_and_only_changes_are_sent()
    {
        string sequence = Write(
            Samples
                .TwoPort()
                .Replace("measure: isolation", "measure: isolation\n    if-bandwidth: 10 Hz\n    averages: 3")
        );

        var second = Test(sequence, [], "--serial", "A", "--serial", "B", "--trace", In("trace")).Ok().Lines[1][
            "detail"
        ];

        Assert.Equal(
            [(10, 3), (1000, 1)],
            second.All("settings").Select(sweep => (sweep.Number("if_bandwidth_hz"), sweep.Number("averages")))
        );
        Assert.Equal(4, second!["timing"].Number("round_trips"));
        Assert.Single(File.ReadLines(In("trace")), line => line.Contains("SWE:POIN 31"));
    }

    [Fact]
    public void A_run_keeps_its_files_answers_and_analyzer()
    {
        string sequence = File.ReadAllText(Samples.FourPort)
            .Replace(
                "steps:",
                "finally: { send: \"ROUT:OPEN:ALL\", to: matrix }\nsteps:\n  - { ask: temperature, unit: °C }"
            );
        string[] example = [Write(sequence), Write(Samples.Bench)];
        Test(example[0], [], "--bench", example[1]).Refuses("--answer temperature=VALUE");

        var run = Test(example[0], [], "--bench", example[1], "--answer", "temperature=23,5", "--trace", In("trace"))
            .Ok()
            .Json;
        Cb("export", "last", "--format", "json", "--traces", "--out", In("run.json")).Ok();
        var kept = JsonNode.Parse(File.ReadAllText(In("run.json")));

        Assert.Equal(
            ("s1", "23.5", "keysight-pna"),
            (
                run.Text("station"),
                run["detail"]!["answers"].Text("temperature"),
                run["detail"]!["analyzer"].Text("driver")
            )
        );
        Assert.Equal(example.Select(File.ReadAllText), [kept.Text("sequence_text"), kept.Text("bench_text")]);
        Assert.Equal(14, kept!["raw"].All("sweeps").Single().All("readings").Count);
        Assert.Contains("matrix ! simulated, so not sent: ROUT:OPEN:ALL", File.ReadAllText(In("trace")));
        Assert.Equal(12L, Sql("SELECT COUNT(*) FROM check_results WHERE serial = 'A1' AND verdict = 'pass'"));
    }

    [Fact]
    public void A_logarithmic_sweep_at_75_ohm_is_measured_and_other_impedances_are_not_judged()
    {
        string sequence = Write(
            Samples.TwoPort(more: "impedance: 75 ohm", sweep: "start: 100 MHz, stop: 1 GHz, points: 3, spacing: log")
        );
        string fifty = Write(Samples.Coupler(30), "a.s4p");

        Assert.Equal(Math.Sqrt(1e17), Test(sequence, []).Ok().Json.Numbers("frequency_hz")[1], 1.0);
        Assert.Contains("75 ohm", Test(sequence, [$"dut={fifty}"]).Exits(3).Error);
        Cb("analyze", fifty, "--ports", "1,2,3,4", "--sequence", sequence).Refuses("referred to 50 ohm");
    }

    [Fact]
    public void The_simulator_is_never_chosen_silently_and_a_mis_scan_stores_nothing()
    {
        Cb("run", Samples.Dual, "--serial", "A").Refuses("No analyzer is named");
        Cb("run", Samples.Dual, "--serial", "A", "--sim", "seed=1").Refuses("Add --vna sim");
        Test(Write(Samples.TwoPort(more: "serial-pattern: A[0-9]{3}")), [], "--serial", "A1234")
            .Refuses("does not match");
        Cb(["run", Samples.Dual, .. Sim()]).Refuses("No unit was tested");
        Assert.Empty(Cb("runs", "--json").Ok().Lines);
    }

    [Fact]
    public void A_serial_cannot_redraw_the_terminal_or_reach_the_analyzer()
    {
        var outcome = Cb(["run", Samples.Dual, .. Sim(), "--yes", "--serial", "\e[2J';*RST\n", "--trace", In("trace")])
            .Ok();

        Assert.DoesNotContain('\e', outcome.Output + outcome.Error + Cb("runs").Output + Cb("show", "last").Output);
        Assert.DoesNotContain("*RST", File.ReadAllText(In("trace")));
    }

    [Fact]
    public void The_shared_four_port_example_passes_a_measured_coupler() =>
        Test(
                Needs.Shared("examples/four-port.yaml"),
                [$"dut={Samples.Macom("02")}", "ports=1,2,4,3"],
                "--bench",
                Needs.Shared("examples/bench.yaml"),
                "--answer",
                "temperature=23"
            )
            .Ok();
}
