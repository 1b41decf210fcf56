using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Simulator;
using Microsoft.Extensions.Time.Testing;

namespace CouplerBench.EndToEnd.Tests.Testing;

public class FaultTests : Sandbox
{
    private static readonly Dictionary<string, (string Verdict, string Message)> Outcomes = new()
    {
        ["open-cable"] = ("error", "P4 looks unconnected: analyzer port 2 sees 0.2 dB"),
        ["missing-load"] = ("error", "The load on P2 looks missing"),
        ["not-reversed"] = ("error", "looks not reversed"),
        ["wrong-order"] = ("error", "wrong order"),
        ["source-off"] = ("error", "is only noise"),
        ["correction-off"] = ("error", "error correction is off"),
        ["correction-interpolated"] = ("pass", "is interpolated"),
        ["correction-unknown"] = ("error", "not a full one (Response"),
        ["correction-one-path"] = ("error", "not a full one (EnhancedResp"),
        ["correction-other-ports"] = ("error", "off for these ports (Full 2 Port(3,4))"),
        ["port-extension"] = ("error", "by port-extension"),
        ["fixture"] = ("error", "by fixture"),
        ["offset"] = ("error", "by offset"),
        ["trace-math"] = ("error", "by trace-math"),
        ["power-uncoupled"] = ("error", "by power"),
        ["power-slope"] = ("error", "by power"),
        ["frequency-offset"] = ("error", "by frequency-offset"),
        ["other-impedance"] = ("error", "set to 75 ohm"),
        ["point-trigger"] = ("error", "does not sweep every point anew"),
        ["partial-sweep"] = ("error", "from 1 GHz on, the data is the last sweep's"),
        ["external-trigger"] = ("pass", ""),
        ["axis-changed"] = ("error", "frequency axis"),
        ["bandwidth-changed"] = ("pass", "IF bandwidth was 3 kHz"),
        ["power-changed"] = ("pass", "power was -5 dBm"),
        ["averaging-changed"] = ("error", "averaging was switched on"),
        ["trace-changed"] = ("error", "was changed or removed"),
        ["zeros"] = ("error", "is zero"),
        ["nan"] = ("error", "holds no number"),
        ["no-value"] = ("error", "holds no number"),
        ["short-trace"] = ("error", "has 90 points"),
        ["stale-trace"] = ("error", "no new sweep"),
        ["error-queue"] = ("error", "-310"),
        ["no-serial"] = ("pass", "could not be confirmed"),
        ["empty-line"] = ("pass", ""),
        ["timeout"] = ("error", "no answer within 1 s"),
        ["late-reply"] = ("error", "no answer within 1 s"),
        ["dropped-link"] = ("error", "connection was closed"),
    };

    // The others need a certain family or hook-up, and have tests of their own.
    public static TheoryData<string> Faults =>
        [
            .. Keyword
                .All<Fault>()
                .Except([
                    "poor-contact",
                    "factory-calibration",
                    "paused-trace",
                    "unlevelled",
                    "wrong-standard",
                    "same-standard",
                    "worn-cable",
                    "stuck-relay",
                    "segment-power",
                    "no-interpolation",
                    "few-traces",
                    "ends-early",
                    "no-device",
                    "small-queue",
                    "one-answer",
                ]),
        ];

    [Theory]
    [MemberData(nameof(Faults))]
    public void Each_fault_is_recognised_and_stored(string fault)
    {
        Test(Samples.Dual, [$"fault={fault}"], fault is "timeout" or "late-reply" ? ["--timeout", "1s"] : []);
        var run = Cb("show", "last", "--json").Json;

        Assert.Equal(Outcomes[fault].Verdict, run.Text("verdict"));
        Assert.Contains(Outcomes[fault].Message, run.Text("error") ?? run.Warnings());
        Assert.Equal(run.Text("error") is not null, run["detail"].All("exchanges").Count > 0);
    }

    [Theory]
    [InlineData("four-port", "open-cable", "P4 looks unconnected")]
    [InlineData("four-port", "wrong-order", "cables look crossed")]
    [InlineData("three-port", "missing-load@2", "load on P2 looks missing")]
    [InlineData("three-port", "not-reversed@3", "not reversed")]
    [InlineData("three-port", "not-reversed@2", "not moved")]
    public void Other_hookups_are_watched_too(string sequence, string fault, string message) =>
        Assert.Contains(message, Test(Needs.InRepo($"sequences/{sequence}.yaml"), [$"fault={fault}"]).Exits(3).Error);

    [Theory]
    [InlineData("correction-off")]
    [InlineData("axis-changed")]
    [InlineData("late-reply")]
    [InlineData("timeout")]
    public void Each_unit_is_checked_and_the_next_recovers(string fault) =>
        Assert.Equal(
            ["pass", "error", "pass"],
            Test(
                Samples.Dual,
                [$"fault={fault}@3"],
                "--timeout",
                "1s",
                "--serial",
                "A",
                "--serial",
                "B",
                "--serial",
                "C"
            )
                .Lines.Select(run => run.Text("verdict"))
        );

    [Theory]
    [InlineData("poor", "load", "inconclusive")]
    [InlineData("load", "poor", "fail")]
    [InlineData("load", "load", "pass")]
    public void A_second_reading_does_not_hide_a_first_that_fails(string first, string second, string verdict)
    {
        // Behind a 20 dB load, a 40 dB coupler reads about 20 dB.
        string sequence = Samples
            .TwoPort()
            .Replace("P2: load", $"P2: {first}")
            .Replace(
                "limits:",
                $"  - connect: {{ P1: vna1, P4: vna2, P2: {second} }}\n  - measure: isolation\nlimits:"
            );
        string bench = Write("loads: { load: { return-loss: 50 dB }, poor: { return-loss: 20 dB } }");

        var run = Test(Write(sequence), ["directivity=40"], "--bench", bench).Json;

        Assert.Equal(verdict, run.Text("verdict"));
        Assert.Equal(verdict == "inconclusive", run.Warnings().Contains("By an earlier reading"));
    }

    [Fact]
    public void A_fault_in_the_first_hook_up_reaches_a_sliding_load() =>
        Assert.Contains(
            "looks unconnected",
            Test(
                    Needs.InRepo("sequences/sliding-load.yaml"),
                    ["fault=open-cable@1"],
                    "--bench",
                    Needs.InRepo("src/CouplerBench.Cli/Setup/bench.yaml")
                )
                .Exits(3)
                .Json.Text("error")
        );

    [Fact]
    public void A_touched_bandwidth_is_put_back_for_the_next_sweep() =>
        Assert.Equal(
            [3000, 1000],
            Test(Samples.Dual, ["fault=bandwidth-changed@1"])
                .Json["detail"]
                .All("settings")
                .Select(sweep => sweep.Number("if_bandwidth_hz"))
        );

    [Theory]
    [InlineData("fault=open-cable@1", "\n\n\n")]
    [InlineData("fault=wrong-order@1 fault=wrong-order@2", "\n\n\n\n\n")]
    public void The_operator_may_repeat_the_hookup(string faults, string keys)
    {
        var run = Typing(keys, ["run", Samples.Dual, .. Sim(faults.Split(' ')), "--serial", "A", "--json"]).Ok().Json;

        Assert.Equal(2, run["detail"].All("settings").Count);
        Assert.InRange(run.Values("directivity").Max(), 25, 31);
    }

    [Fact]
    public void After_insisting_a_unit_can_fail_but_never_pass_even_when_judged_again()
    {
        string[] Run(string limit) =>
            ["run", Write(Samples.TwoPort(limit)), .. Sim("fault=open-cable@1"), "--serial", "A", "--json"];

        Typing("\ninsist\n\n", Run("max: 30 dB")).Exits(1);
        var run = Typing("\ninsist\n\n", Run("min: 25 dB")).Exits(4).Json;

        Assert.Contains("insisted", run["detail"].All("overrides").Single().ToString());
        Cb("reevaluate", "last", "--sequence", Write(Samples.TwoPort("min: 1 dB"))).Exits(4);
    }

    [Fact]
    public void Insisting_before_an_adjustment_bars_a_pass_too()
    {
        string[] options = [.. Sim("directivity=35", "fault=open-cable@2"), "--serial", "A", "--json"];
        string sequence = Samples.Trimmed.Replace(
            "  - { adjust",
            "  - connect: { P2: vna1, P4: vna2 }\n  - connect: { P1: vna1, P4: vna2 }\n  - { adjust"
        );

        var outcome = Typing("\n\ninsist\n\n\n\n\n", ["run", Write(sequence), .. options]);

        Assert.Equal(["insisted"], outcome.Exits(4).Json.Codes().Where(code => code != "close-to-limit"));
    }

    [Fact]
    public void When_input_ends_at_a_prompt_nothing_is_confirmed() =>
        Assert.Equal(
            "aborted",
            Typing("\n", ["run", Samples.Dual, .. Sim(), "--serial", "A", "--json"]).Exits(130).Json.Text("verdict")
        );

    [Fact]
    public void Correction_may_be_optional_and_then_is_a_warning() =>
        Assert.Contains(
            "was off",
            Test(Write(Samples.TwoPort(more: "calibration: optional")), ["fault=correction-off"]).Ok().Json.Warnings()
        );

    [Fact]
    public void No_measured_coupler_raises_a_false_alarm_in_the_two_port_method()
    {
        foreach (
            var entry in Needs
                .SharedJson("couplers/index.json")
                .All("couplers")
                .Where(entry => entry["file"] is not null)
        )
        {
            double[] band = entry.Numbers("band_hz");
            foreach (string sequence in new[] { Samples.Dual, Needs.InRepo("sequences/three-port.yaml") })
            {
                string steps = File.ReadAllText(sequence).Split("steps:")[1].Split("limits:")[0];
                var run = Test(
                    Write($"sweep: {{ start: {band[0]} Hz, stop: {band[1]} Hz, points: 51 }}\nsteps:{steps}"),
                    [$"dut={Needs.Shared($"couplers/{entry["file"]}")}", $"ports={entry["ports"]}", "load=30"]
                );
                Assert.Equal("", run.Ok().Json.Warnings());
            }
        }
    }

    [Theory]
    [InlineData(3, 30)]
    [InlineData(10, 2)]
    [InlineData(50, 10)]
    [InlineData(60, 30)]
    public void Strong_weak_and_poor_couplers_are_simply_judged(double coupling, double directivity) =>
        Test(Write(Samples.TwoPort("min: 20 dB")), [$"coupling={coupling}", $"directivity={directivity}"])
            .Exits(directivity > 20 ? 0 : 1);

    [Theory]
    [InlineData("2031-06-30T23:00:00Z", "", 0)]
    [InlineData("2031-07-01T01:00:00Z", "", 3)]
    [InlineData("2031-07-01T01:00:00Z", "--allow-overdue", 0)]
    public void Overdue_equipment_refuses_the_run_unless_overridden(string now, string option, int exit)
    {
        Clock = new FakeTimeProvider(DateTimeOffset.Parse(now));
        string bench = Write(
            "loads:\n  load: { asset: EQ-1, calibration-due: 2031-06-30 }\n  unused: { calibration-due: 2001-01-01 }"
        );

        var run = Test(
                Samples.Dual,
                [],
                ["--bench", bench, .. option.Split(' ', StringSplitOptions.RemoveEmptyEntries)]
            )
            .Exits(exit)
            .Json;

        Assert.Equal(
            option.Length > 0,
            run["detail"].All("overrides").Any(note => note.ToString().Contains("load (EQ-1) is overdue"))
        );
    }

    [Fact]
    public void A_frozen_analyzer_is_still_noticed_after_reconnecting() =>
        Assert.Equal(
            ["pass", "error", "error"],
            Test(Samples.FourPort, ["fault=stale-trace"], "--serial", "A", "--serial", "B", "--serial", "C")
                .Lines.Select(run => run.Text("verdict"))
        );

    [Theory]
    [InlineData("coupling=1", "looks like the main line")]
    [InlineData("directivity=85", "only noise")]
    public void What_no_coupler_on_this_bench_can_read_is_doubted(string unit, string message) =>
        Assert.Contains(
            message,
            Test(Write(Samples.TwoPort()), ["ideal=true", unit], "--bench", Write(Samples.Residuals)).Exits(3).Error
        );

    [Fact]
    public void Another_serial_does_not_confirm_a_hookup() =>
        Assert.Contains(
            "does not confirm",
            Typing("A\nB\n", ["run", Samples.FourPort, .. Sim(), "--json"]).Exits(3).Json.Text("error")
        );
}
