using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Physics;

namespace CouplerBench.EndToEnd.Tests.Judging;

public class UncertaintyTests : Sandbox
{
    private const string PerfectAnalyzer = """
        residuals: { directivity: 300 dB, source-match: 300 dB, load-match: 300 dB, reflection-tracking: 0 dB, transmission-tracking: 0 dB, noise-floor: 300 dB, repeatability: 0 dB }

        """;

    [Theory]
    [InlineData(30, 27.61, 33.30)]
    [InlineData(40, 33.98, double.NaN)]
    public void One_40_dB_load_gives_the_textbook_bounds(double reading, double low, double high)
    {
        string bench = Write(
            PerfectAnalyzer + "loads: { load: { return-loss: 40 dB }, perfect: { return-loss: 300 dB } }"
        );
        string sequence = Write(Samples.TwoPort().Replace("P3: load", "P3: perfect"));

        var trace = Test(sequence, ["ideal=true", $"directivity={reading}"], "--bench", bench)
            .Json.Trace("directivity");

        Assert.Equal(low, trace.Numbers("low")[0], 0.02);
        Assert.Equal(high, trace.Numbers("high")[0], 0.02);
        Assert.Equal(double.IsNaN(high), Cb("show", "last").Output.Contains("at least"));
    }

    [Theory]
    [InlineData(20)]
    [InlineData(30)]
    [InlineData(40)]
    public void Over_many_benches_the_truth_is_inside_95_percent_of_intervals_that_are_not_too_wide(double truth)
    {
        var bench = BenchFile.Parse(new SourceText("bench", Samples.Bench));
        double[] axis = FrequencyAxis.Create(1e8, 1e9, 10, logarithmic: false);
        var (inside, all) = (0, 0);
        for (int seed = 1; seed <= 400; seed++)
        {
            var physics = new SimulatedBench(SimulatorOptions.Parse([$"directivity={truth}", $"seed={seed}"]));
            var noise = new Noise(seed);
            Sweep Measure(SignalPath path)
            {
                var hookup = Hookup.Across(path, 4, _ => "load");
                Reading Read(SignalPath each, int receiver, int source) =>
                    new(
                        each,
                        noise.Add(physics.Read(new Wiring(hookup), new(receiver, source), axis, raw: false), 1e3, 0)
                    );
                return new Sweep(
                    hookup,
                    [
                        Read(path, 2, 1),
                        Read(SignalPath.Reflection(path.From), 1, 1),
                        Read(SignalPath.Reflection(path.To), 2, 2),
                    ]
                );
            }

            var measurement = new Measurement(
                axis,
                [Measure(SignalPath.Isolation(Port.P4)), Measure(SignalPath.Coupling(Port.P4))],
                50
            );
            var derived = new DerivedTraces(measurement, new Specification(1e8, 1e9, default), bench);
            var trace = derived.Traces.Single(each =>
                each.Channel.Quantity == Quantity.Directivity
            );
            for (int i = 0; i < axis.Length; i++, all++)
            {
                // The worst case in amplitude: both 46 dB loads in phase, and 0.03 dB of tracking on each sweep.
                double reading = Math.Pow(10, -trace.Values[i] / 20);
                double worstCase = (2 * Math.Pow(10, -46 / 20.0)) + (2 * 0.00346 * reading);
                inside += trace.Low![i] <= truth && truth <= trace.High![i] ? 1 : 0;
                Assert.InRange(Math.Pow(10, -trace.Low[i] / 20) - reading, 0.7 * worstCase, 1.3 * worstCase);
            }
        }

        Assert.InRange((double)inside / all, 0.95, 1);
    }

    [Fact]
    public void The_budget_has_each_idle_ports_load_and_its_shares_add_up()
    {
        var run = Test(Samples.Dual, [], "--bench", Write(Samples.Bench)).Ok().Json;
        var terms = run["detail"].All("budgets").First(budget => budget.Text("quantity") == "directivity").All("terms");

        Assert.Equal(1, terms.Sum(term => term.Number("share")), 9);
        Assert.Equal(
            ["P1→P4 load on P2", "P1→P4 load on P3"],
            terms.Take(2).Select(term => term.Text("source")).Order()
        );
        Assert.All(
            new[]
            {
                "tracking",
                "mismatch",
                "noise and crosstalk",
                "repeatability",
                "Divisor",
                "u-shaped",
                "assumes the worst",
            },
            word => Assert.Contains(word, Cb("show", "last", "--budget").Output)
        );
    }

    [Theory]
    [InlineData("", "no bench file")]
    [InlineData(Samples.Residuals, "loads.load.return-loss")]
    [InlineData(Samples.Residuals + "loads: { load: [{ to: 500 MHz, return-loss: 46 dB }] }", "over the whole sweep")]
    public void A_missing_figure_gives_no_interval_and_says_so(string bench, string cause)
    {
        string[] option = bench.Length == 0 ? [] : ["--bench", Write(bench)];

        Assert.Null(Test(Samples.Dual, [], option).Ok().Json.Trace("directivity")["low"]);
        Assert.Contains(cause, Cb("show", "last").Output);
        Test(Write(Samples.TwoPort(more: "decision-rule: guarded")), [], option).Refuses("needs the uncertainty");
    }

    [Theory]
    [InlineData("load: [{ to: 500 MHz, return-loss: 60 dB }, { from: 500 MHz, return-loss: 40 dB }]")]
    [InlineData("load: { return-loss: [{ to: 500 MHz, value: 60 dB }, { from: 500 MHz, value: 40 dB }] }")]
    public void Figures_may_differ_by_band(string load)
    {
        double[] low = Test(Samples.Dual, ["ideal=true"], "--bench", Write($"{PerfectAnalyzer}loads:\n  {load}"))
            .Json.Trace("directivity")
            .Numbers("low");

        Assert.Equal(-20 * Math.Log10(Math.Pow(10, -1.4) + 0.002), low[0], 0.02);
        Assert.Equal(-20 * Math.Log10(Math.Pow(10, -1.4) + 0.02), low[^1], 0.02);
    }

    // The coupler reads 28 dB, and its interval is 26.05 to 30.52.
    [Theory]
    [InlineData("simple", 26, "pass", 0, false)]
    [InlineData("simple", 28, "pass", 0, true)]
    [InlineData("simple", 29, "fail", 1, true)]
    [InlineData("simple", 31, "fail", 1, false)]
    [InlineData("guarded", 26, "pass", 0, false)]
    [InlineData("guarded", 27, "fail", 1, false)]
    [InlineData("conditional", 26, "pass", 0, false)]
    [InlineData("conditional", 27, "conditional-pass", 4, false)]
    [InlineData("conditional", 29, "conditional-fail", 4, false)]
    [InlineData("conditional", 31, "fail", 1, false)]
    public void The_decision_rules(string rule, double limit, string verdict, int exit, bool warned)
    {
        var run = Test(
                Write(Samples.TwoPort($"min: {limit} dB", $"decision-rule: {rule}")),
                ["ideal=true", "directivity=28"],
                "--bench",
                Write(Samples.Bench)
            )
            .Exits(exit)
            .Json;

        Assert.Equal(verdict, run.All("checks")[0].Text("verdict"));
        Assert.Equal(warned, run.Warnings().Contains("inside its uncertainty"));
    }

    [Fact]
    public void Advice_says_what_a_unit_must_read_and_what_loads_would_do() =>
        Assert.Contains(
            "a unit must read 42.5 dB to prove 35 dB with these loads; with 60 dB loads, 36.6 dB",
            Cb("check", Write(Samples.TwoPort("min: 35 dB")), "--bench", Write(Samples.Bench)).Ok().Output
        );

    [Fact]
    public void Advice_says_when_nothing_can_prove_a_limit() =>
        Assert.Contains(
            "no reading can prove 45 dB with these loads; with",
            Cb("check", Write(Samples.TwoPort("min: 45 dB")), "--bench", Write(Samples.Bench)).Ok().Output
        );

    [Fact]
    public void A_reflection_read_in_two_hook_ups_carries_the_worse_load()
    {
        string sequence = Write(
            """
            sweep: { start: 100 MHz, stop: 1 GHz, points: 46 }
            steps:
              - connect: { P1: vna1, P2: vna2, P3: load }
              - measure: return-loss
              - connect: { P1: vna1, P3: vna2, P2: pad }
              - measure: return-loss
            """
        );
        string bench = Write(
            Samples.Residuals + "loads: { load: { return-loss: 40 dB }, pad: { return-loss: 26 dB } }"
        );
        double truth = Test(sequence, ["ideal=true"]).Ok().Json.Values("return-loss", "P1")[0];

        var trace = Test(sequence, [], "--bench", bench).Ok().Json.Trace("return-loss", "P1");

        Assert.All(trace.Numbers("low"), low => Assert.InRange(low, 15, truth));
        Assert.DoesNotContain(trace.Numbers("high"), high => high < truth);
    }

    [Fact]
    public void Advice_covers_flatness_and_says_what_coupling_it_assumes()
    {
        string sequence = Write(Samples.TwoPort().TrimEnd() + "\n  - { quantity: coupling-flatness, max: 0.02 dB }");

        string advice = Cb("check", sequence, "--bench", Write(Samples.Bench)).Ok().Output;

        Assert.Contains("no reading can prove 0.02 dB", advice);
        Assert.Contains("assumes 20 dB", advice);
    }
}
