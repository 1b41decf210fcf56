using System.Numerics;

namespace CouplerBench.EndToEnd.Tests.Calibrating;

/// <summary>Sweeps of a dual coupler with 24 dB of coupling, and 27 and 31 dB of directivity at P3 and P4.</summary>
public class TwoPortFileTests : Sandbox
{
    private const string BothArms = """
        sweep: { start: 100 MHz, stop: 1 GHz, points: 21 }
        steps:
          - connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 }
          - measure: [coupling, isolation]
        limits:
          - { quantity: directivity, min: 26 dB }
        """;

    [Fact]
    public void Any_sweeps_with_their_ports_cover_both_arms_whichever_way_round_they_were_saved()
    {
        var run = Analyze(Sweep(1, 3), Sweep(3, 2), Sweep(4, 1), Sweep(2, 4)).Ok().Json;

        Assert.Equal(27, run.Values("directivity", "P3").Min(), 1e-6);
        Assert.Equal(31, run.Values("directivity", "P4").Min(), 1e-6);
    }

    [Fact]
    public void An_arm_that_no_file_covers_cannot_pass() => Assert.NotEqual(0, Analyze(Sweep(1, 3), Sweep(2, 3)).Exit);

    [Fact]
    public void Two_files_for_one_pair_of_ports_are_refused() =>
        Assert.Contains("both given for", Analyze(Sweep(1, 3), Sweep(3, 1)).Exits(2).Error);

    [Fact]
    public void A_doubt_names_its_files()
    {
        string loose = $"2,4={File(2, 4, (a, b, hz) => (a, b) == (4, 4) ? 0.45 : Value(a, b, hz))}";

        var run = Analyze(Sweep(1, 3), Sweep(2, 3), Sweep(1, 4), loose).Exits(4).Json;

        Assert.Matches(@"2-4\.s2p: P4 reads .* Sweep 3 is 1-4\.s2p", run.Warnings());
    }

    [Theory]
    [InlineData(1, 2, 3)]
    [InlineData(2, 1, 4)]
    public void The_reflections_tell_which_arm_three_sweeps_are_of(int coupled, int isolated, int arm)
    {
        var run = Cb(
                "analyze",
                "--through",
                File(1, 2),
                "--coupling",
                File(coupled, arm),
                "--isolation",
                File(isolated, arm),
                "--json"
            )
            .Ok()
            .Json;

        Assert.Equal(arm == 3 ? 27 : 31, run.Values("directivity", $"P{arm}").Min(), 1e-6);
        Assert.Equal("", run.Warnings());
    }

    [Fact]
    public void A_copy_of_S11_is_no_reflection_of_the_other_port()
    {
        string Mirrored(int from) => File(from, 4, (a, b, hz) => a == b ? Value(from, from, hz) : Value(a, b, hz));

        var run = Cb(
                "analyze",
                "--coupling",
                Mirrored(2),
                "--isolation",
                Mirrored(1),
                "--sequence",
                Write(Samples.TwoPort()),
                "--json"
            )
            .Ok()
            .Json;

        Assert.Contains("copy", run.Warnings());
        Assert.Equal("unknown", run.State("hook-up"));
    }

    [Fact]
    public void Equal_outputs_in_quadrature_are_two_sweeps()
    {
        Complex Hybrid(int a, int b, double hz) =>
            (a, b) switch
            {
                (1, 2) => 0.69,
                (1, 3) => new Complex(0, 0.69),
                _ => Value(a, b, hz),
            };

        Cb(
                "analyze",
                "--through",
                File(1, 2, Hybrid),
                "--coupling",
                File(1, 3, Hybrid),
                "--isolation",
                File(2, 3),
                "--port",
                "P3"
            )
            .Ok();
    }

    [Theory]
    [InlineData(0.2, "confirmed")]
    [InlineData(0.6, "refuted")]
    public void Outputs_that_together_exceed_the_input_are_gain_with_no_bench_file(double gainDb, string state)
    {
        Complex Hybrid(int a, int b, double hz) =>
            (
                a == b ? 0.03
                : a + b == 5 ? 0.02
                : a + b is 3 or 7 ? Math.Sqrt(0.5)
                : new Complex(0, Math.Sqrt(0.5))
            ) * Complex.FromPolarCoordinates(Samples.Size(-gainDb), -hz / 1e9);

        Assert.Equal(
            state,
            Cb("analyze", Write(Samples.Part(Hybrid), "unit.s4p"), "--ports", "1,2,3,4", "--json").Json.State("hook-up")
        );
    }

    [Theory]
    [InlineData("! Correction: S11(Off) S21(Off)", "correction is off")]
    [InlineData("! CORRECTION OFF", "correction is off")]
    public void What_a_file_says_of_its_history_outlasts_a_fixture(string comment, string message)
    {
        string unit = Write($"{comment}\n{Samples.Coupler(30)}", "unit.s4p");
        Cb("correct", unit, "--fixture", $"1={Write(Samples.Adapter(0.01), "adapter.s2p")}", "--out", In("out.s4p"))
            .Ok();

        Assert.Contains(
            message,
            Cb("analyze", In("out.s4p"), "--ports", "1,2,3,4", "--sequence", Write(Samples.TwoPort())).Exits(4).Error
        );
    }

    [Fact]
    public void A_simulated_runs_export_stays_simulated_through_a_fixture()
    {
        Test(Write(BothArms.Replace("isolation]", "isolation, insertion-loss, cross-coupling]")), ["directivity=35"])
            .Ok();
        Cb("export", "last", "--format", "touchstone", "--out", In("run.s4p")).Ok();
        Cb(
                "correct",
                In("run.s4p"),
                "--fixture",
                $"1={Write(Samples.Adapter(0.01), "adapter.s2p")}",
                "--out",
                In("out.s4p")
            )
            .Ok();

        Assert.True((bool)Cb("analyze", In("out.s4p"), "--json").Json["simulated"]!);
    }

    [Theory]
    [InlineData("inspect", "a.csv", "Frequency (MHz),Level (dBm)\n100,-40\n200,-41\n", "levels need a reference sweep")]
    [InlineData("inspect", "a.s1p", "3e6 0.1 0\n4e6 0.1 0\n", "option line is missing")]
    [InlineData("check", "a.yaml", "limits: [{ quantity: insertion-loss, min: -0.5 dB }]", "write `max: 0.5 dB`")]
    [InlineData("check", "a.yaml", "limits: [{ quantity: coupling, nominal: -20 ± 1 dB }]", "write `nominal: 20")]
    public void A_message_names_the_cause(string command, string name, string text, string message) =>
        Assert.Contains(message, Cb(command, Write(text, name)).Exits(2).Error);

    [Fact]
    public void Titles_may_index_a_matrix() =>
        Assert.Matches(
            @"S12 +-7\.00",
            Cb("inspect", Write("f (MHz),|S[1][2]| (dB),|S[2][2]| (dB)\n1,-7,-20\n2,-7,-21\n", "a.csv")).Ok().Output
        );

    private static Complex Value(int a, int b, double hz) =>
        Complex.FromPolarCoordinates(
            Samples.Size(a == b ? 18 + (2 * a) : (a, b) switch { (1, 2) => 0.3, (2, 3) => 51, (1, 4) => 55, _ => 24 }),
            (a * b) - (hz * (a + b) / 2e9)
        );

    private Outcome Analyze(params string[] sweeps) =>
        Cb(
            [
                "analyze",
                .. sweeps.SelectMany(sweep => new[] { "--sweep", sweep }),
                "--sequence",
                Write(BothArms),
                "--json",
            ]
        );

    private string Sweep(int from, int to) => $"P{from},P{to}={File(from, to)}";

    private string File(int from, int to, Func<int, int, double, Complex>? part = null)
    {
        Complex Between(int a, int b, double hz)
        {
            var (one, other) = (a == 1 ? from : to, b == 1 ? from : to);
            return (part ?? Value)(Math.Min(one, other), Math.Max(one, other), hz);
        }

        return Write(Samples.Part(Between, ports: 2), $"{from}-{to}.s2p");
    }

    [Fact]
    public void Sweeps_that_are_plainly_of_the_other_arm_are_not_judged_as_the_sequences() =>
        Assert.Contains(
            "are of the arm P3",
            Cb(
                    "analyze",
                    "--through",
                    File(1, 2),
                    "--coupling",
                    File(1, 3),
                    "--isolation",
                    File(2, 3),
                    "--sequence",
                    Write(Samples.TwoPort())
                )
                .Exits(2)
                .Error
        );

    [Fact]
    public void One_path_of_an_uncorrected_run_is_exported_as_uncorrected()
    {
        string sequence = Write(Samples.TwoPort());
        string off = Write($"! CORRECTION OFF\n{System.IO.File.ReadAllText(File(1, 4))}", "off.s2p");
        Cb("analyze", "--coupling", File(2, 4), "--isolation", off, "--sequence", sequence, "--store").Exits(4);
        Cb("export", "last", "--format", "touchstone", "--path", "P1,P4", "--out", In("path.s2p")).Ok();

        Cb("analyze", "--coupling", File(2, 4), "--isolation", In("path.s2p"), "--sequence", sequence).Exits(4);
    }

    [Fact]
    public void A_fixture_that_turns_a_whole_circle_between_its_two_points_is_refused()
    {
        string cable = Write("# MHz S MA R 50\n100 0 0 1 -41 1 -41 0 0\n1000 0 0 1 -50 1 -50 0 0\n", "cable.s2p");

        Assert.Contains(
            "to be interpolated",
            Cb("correct", File(1, 3), "--fixture", $"1={cable}", "--out", In("out.s2p")).Exits(2).Error
        );
    }
}
