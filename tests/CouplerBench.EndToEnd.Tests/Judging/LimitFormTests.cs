using System.Text.Json.Nodes;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Judging;

public class LimitFormTests : Sandbox
{
    private const string Questions = """
        steps:
          - { ask: connectors, say: Are the connectors undamaged?, expect: yes }
          - { ask: torque, unit: Nm, min: 0.8, max: 1.2 Nm }
        """;

    /// <summary>Directivity falls in a straight line from 32.7 dB at 100 MHz to 30 dB at 1 GHz.</summary>
    [Theory]
    [InlineData("of: mean, min: 31 dB", 31.35, "mean")]
    [InlineData("of: mean, from: 150 MHz, to: 420 MHz, nominal: 32 +1/-0.5 dB", 32.145, "mean")]
    [InlineData("of: midrange, from: 500 MHz, min: 30.7 dB", 30.75, "midrange")]
    [InlineData("at: 650 MHz, min: 31 dB", 31.05, "spot")]
    [InlineData("at: 1 GHz, min: 30 dB", 30, "spot")]
    public void A_mean_or_a_spot_is_judged_and_named_apart(string limit, double reading, string qualifier)
    {
        string[] more = ["--ports", "1,2,3,4", "--bench", Write(Samples.Bench), "--store", "--json"];
        var check = Cb([
                "analyze",
                Write(Samples.Coupler(30), "a.s4p"),
                "--sequence",
                Write(Samples.TwoPort(limit)),
                .. more,
            ])
            .Ok()
            .Json.All("checks")[0];

        Assert.Equal(reading, check.Number("worst"), 6);
        Assert.InRange(reading, check.Number("low") + 0.1, check.Number("high") - 0.1);
        Assert.Equal(qualifier, Cb("stats", "--json").Json.All("checks")[0].Text("qualifier"));
        Assert.Equal($"directivity {qualifier}", Sql("SELECT quantity || ' ' || qualifier FROM check_results"));
        Certify("last").Ok();
    }

    [Theory]
    [InlineData("Y", "1,0 nm", 0)]
    [InlineData("no", "1", 1)]
    [InlineData("yes", "1.3", 1)]
    [InlineData("A123", "1", 2)]
    public void An_answer_is_a_check_like_any_other(string connectors, string torque, int exit)
    {
        Test(
                Write(Samples.TwoPort().Replace("steps:", Questions)),
                [],
                "--answer",
                $"connectors={connectors}",
                "--answer",
                $"torque={torque}"
            )
            .Exits(exit);

        Assert.Equal(
            exit == 1 ? 1L : 0L,
            Sql(
                exit == 2
                    ? "SELECT 0"
                    : "SELECT COUNT(*) FROM check_results WHERE quantity = 'answer' AND verdict = 'fail'"
            )
        );
    }

    [Fact]
    public void A_file_without_the_answers_cannot_pass_and_with_them_is_certified()
    {
        string[] import =
        [
            "analyze",
            Write(Samples.Coupler(30), "a.s4p"),
            "--ports",
            "1,2,3,4",
            "--bench",
            Write(Samples.Bench),
            "--sequence",
            Write(Samples.TwoPort().Replace("steps:", Questions)),
            "--store",
            "--json",
        ];

        Assert.Contains("unanswered", Cb(import).Exits(4).Json.Codes());
        Cb([.. import, "--answer", "connectors=yes", "--answer", "torque=1"]).Ok();
        Assert.Contains("Inspection: Connectors = yes", File.ReadAllText(Certify("last").Ok().Json.Text("xml")!));
    }

    [Fact]
    public void Phase_is_refused_on_magnitudes() =>
        Cb(
                "analyze",
                Write(Samples.Part((a, b, _) => a == b || a + b == 5 ? 0.02 : 0.7), "a.s4p"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                Write(
                    File.ReadAllText(Needs.InRepo("sequences/hybrid.yaml"))
                        .Replace("start: 1 GHz, stop: 2 GHz", "start: 100 MHz, stop: 1 GHz")
                )
            )
            .Refuses("only magnitudes");

    [Fact]
    public void Check_warns_of_tracking_on_a_hybrid() =>
        Assert.Contains(
            "`amplitude-balance`",
            Cb(
                    "check",
                    Write(
                        File.ReadAllText(Samples.FourPort)
                            + "  - { quantity: tracking, max: 1 dB }\n  - { quantity: coupling, max: 4 dB }\n"
                    )
                )
                .Ok()
                .Output
        );

    [Fact]
    public void Operators_read_the_names_on_the_unit()
    {
        var outcome = Cb([
                "run",
                Needs.InRepo("sequences/hybrid.yaml"),
                .. Sim("fault=open-cable@3"),
                "--serial",
                "A",
                "--yes",
            ])
            .Exits(3);

        Assert.Contains("ISO looks unconnected", outcome.Error);
        Assert.DoesNotMatch(
            @"\bP[1-4]\b",
            outcome.Error
                + outcome.Output
                + Cb(["run", Needs.InRepo("sequences/hybrid.yaml"), .. Sim(), "--serial", "A", "--yes"]).Ok().Output
        );
    }

    [Fact]
    public void A_rerun_uses_the_stored_row_and_compare_shows_a_changed_one()
    {
        string sequence = Write(Samples.TwoPort("min: $least dB", "parts: parts.csv").Replace("part: C30\n", ""));
        Write("Catalogue\n\nPart,Least\nA,20 dB\nB,-\nC,\n", "parts.csv");
        string first = Test(sequence, [], "--part", "A").Ok().Json.Text("id")!;
        Assert.Equal("measured", Test(sequence, [], "--part", "B").Ok().Json.Text("verdict"));
        Cb("check", sequence).Refuses("for \"C\", the cell under \"least\" is empty");
        Test(sequence, []).Refuses("Choose one with --part");
        Write("part,least\nA,21\n", "parts.csv");

        Assert.Equal(20, Cb(["rerun", first, .. Sim(), "--yes", "--json"]).Ok().Json.All("checks")[0].Number("limit"));
        Assert.Equal(
            21,
            Cb("reevaluate", first, "--sequence", sequence, "--json").Ok().Json.All("checks")[0].Number("limit")
        );
        Test(sequence, []).Ok();
        Assert.Contains("least 21", Cb("compare", first, "last").Ok().Output);
    }

    [Fact]
    public void An_automatic_bandwidth_is_chosen_for_a_trim_too()
    {
        string sequence = Write(Samples.Trimmed.Replace("say: Turn", "if-bandwidth: auto, say: Turn"));

        var run = Test(sequence, ["directivity=35"], "--bench", Write(Samples.Bench), "--trace", In("trace")).Ok();

        Assert.Contains("noise-assumed", run.Output);
        Assert.Contains("BWID 30000", File.ReadAllText(In("trace")));
    }

    [Fact]
    public void An_automatic_bandwidth_is_narrow_only_for_isolation_and_hardly_widens_an_interval()
    {
        string bench = Write(
            Samples
                .Bench.Replace("return-loss: 46 dB", "return-loss: 66 dB")
                .Replace(
                    "  repeatability:",
                    "  noise-floor-at: { if-bandwidth: 1 kHz, power: 0 dBm }\n  crosstalk: 150 dB\n  repeatability:"
                )
                .Replace("110 dB", "100 dB")
        );
        JsonNode Run(string bandwidth) =>
            Test(Write(File.ReadAllText(Samples.Dual).Replace("1 kHz", bandwidth)), ["ideal=true"], "--bench", bench)
                .Ok()
                .Json;
        double[] Widths(JsonNode run) =>
            [.. run.All("checks").Select(check => check.Number("high") - check.Number("low"))];

        var auto = Run("auto");

        double[] chosen = [.. auto["detail"].All("settings").Select(settings => settings.Number("if_bandwidth_hz"))];
        Assert.InRange(chosen[1] / chosen[0], 3, 1000);
        Assert.All(Widths(auto).Zip(Widths(Run("10 Hz"))), pair => Assert.InRange(pair.First / pair.Second, 1, 1.1));
        string sequence = Write(File.ReadAllText(Samples.Dual).Replace("1 kHz", "auto"));
        Assert.Contains("noise-assumed", Test(sequence, [], "--bench", Write(Samples.Bench)).Ok().Json.Codes());
        Test(sequence, []).Refuses("residuals");
    }
}
