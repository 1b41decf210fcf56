using CouplerBench.Core.Judging;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Runs;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>The expected values are the published ones that ../shared/statistics quotes.</summary>
public class StatisticsTests : Sandbox
{
    [Fact]
    public void The_NIST_flow_rate_chart_comes_out_of_stored_runs()
    {
        Rows("nist_flowrate.csv").ForEach(row => Import(double.Parse(row[1]), row[0], "min: 40 dB"));

        var check = Cb("stats", "--json").Ok().Json.All("checks").Single();

        Assert.Equal(
            [50.81, 1.8778, 45.8159, 55.8041, 6.1347],
            new[] { "mean", "moving_range_mean", "lcl", "ucl", "moving_range_ucl" }.Select(name =>
                Math.Round(check.Number(name), 4)
            )
        );
        Assert.Equal((50.81 - 40) / (3 * 1.664697), check.Number("cpk"), 5);
        Assert.True((bool)check["provisional"]!);
    }

    [Fact]
    public void The_viscosity_chart_signals_at_batch_4()
    {
        var chart = new ControlChart(
            [.. Rows("qcc_viscosity.csv").Where(row => row[2] == "TRUE").Select(row => double.Parse(row[1]))]
        );

        Assert.Equal(
            (0.5076521, 32.56504, 35.61096),
            (Math.Round(chart.SigmaWithin, 7), Math.Round(chart.Lcl, 5), Math.Round(chart.Ucl, 5))
        );
        Assert.Equal([3], chart.Signals.Where(signal => signal.Rule == 1).Select(signal => signal.Index));
        Assert.Equal([3], chart.MovingRangeSignals);
    }

    [Fact]
    public void The_piston_rings_have_their_overall_capability()
    {
        var chart = new ControlChart(
            [.. Rows("qcc_pistonrings.csv").Where(row => row[2] == "TRUE").Select(row => double.Parse(row[0]))]
        );
        var upper = new CheckStatistics(
            new CheckKey(null, null, null, new Limit(new Channel(Quantity.Coupling, Port.P4), Side.Max, 74.05, 0, 1)),
            [],
            chart,
            0
        );

        Assert.Equal(
            (74.001176, 0.010069968, 1.616159),
            (Math.Round(chart.Mean, 6), Math.Round(chart.SigmaOverall, 9), Math.Round(upper.Ppk, 6))
        );
    }

    [Fact]
    public void The_AIAG_gauge_study_comes_out_of_stored_runs_or_its_missing_cell_is_named()
    {
        var rows = Rows("aiag_gauge_rr.csv");
        void Trial(string[] row) => Import(30 + double.Parse(row[3]), row[0], "min: 20 dB", "--operator", row[1]);
        rows[..^1].ForEach(Trial);
        Cb("stats", "--gauge").Refuses("serial \"10\" by operator \"C\" has 2 of 3 runs");

        Trial(rows[^1]);
        var study = Cb("stats", "--gauge", "--json").Ok().Json.All("gauge").Single();

        Assert.Equal(
            [0.199933, 0.226838, 0.302372, 1.042327, 1.0853, 4],
            new[] { "repeatability", "reproducibility", "grr", "part_to_part", "total", "ndc" }.Select(name =>
                Math.Round(study.Number(name), 6)
            )
        );
        Assert.Equal(
            (27.86, 0.974),
            (Math.Round(study.Number("grr_percent"), 2), Math.Round(study.Number("interaction_p"), 3))
        );
    }

    [Fact]
    public void A_study_whose_repeats_are_all_the_same_grades_nothing()
    {
        foreach (string who in new[] { "A", "A", "B", "B" })
        {
            Import(30, "1", "min: 20 dB", "--operator", who);
            Import(33, "2", "min: 20 dB", "--operator", who);
        }

        Assert.Null(Cb("stats", "--gauge", "--json").Ok().Json.All("gauge").Single()["ndc"]);
        Assert.Contains("cannot grade the gauge", Cb("stats", "--gauge").Ok().Output);
    }

    [Fact]
    public void An_interaction_that_is_significant_counts_as_reproducibility()
    {
        // MSE is 0.02 and the interaction's mean square 8, so its variance is (8 − 0.02) / 2.
        var study = GaugeStudy.Of(
            [
                [
                    [0.9, 1.1],
                    [-1.1, -0.9],
                ],
                [
                    [-1.1, -0.9],
                    [0.9, 1.1],
                ],
            ]
        );

        Assert.Equal(
            (0.02, 3.99),
            (Math.Round(Math.Pow(study.Repeatability, 2), 9), Math.Round(Math.Pow(study.Reproducibility, 2), 9))
        );
    }

    [Theory]
    [InlineData(1, new[] { 6.0 })]
    [InlineData(2, new[] { .5, .6, .4, .5, .3, .4, .6, .5, .4 })]
    [InlineData(3, new[] { -.6, -.4, -.2, .2, .4, .6 })]
    [InlineData(4, new[] { .5, -.5, .5, -.5, .5, -.5, .5, -.5, .5, -.5, .5, -.5, .5, -.5 })]
    [InlineData(5, new[] { 2.5, 0, 2.5 })]
    [InlineData(6, new[] { 1.5, 1.5, 0, 1.5, 1.5 })]
    [InlineData(7, new[] { .1, .2, -.1, -.2, .1, .2, -.1, -.2, .1, .2, -.1, -.2, .1, .2, -.1 })]
    [InlineData(8, new[] { 1.5, -1.5, -1.6, 1.5, 1.6, -1.5, -1.6, 1.5 })]
    public void Each_Nelson_rule_fires_on_its_pattern_and_not_a_point_earlier(int rule, double[] pattern)
    {
        // A long, quiet background with mean 0 and sigma 1, whose last points end any run.
        double[] background =
        [
            .. Enumerable.Repeat(new[] { 0, 1.128, 0, -1.128 }, 500).SelectMany(cycle => cycle),
            0,
            -1.128,
        ];
        double[] values =
        [
            .. background,
            .. rule is 4 or 8 ? [0, 0]
            : rule == 3 ? [0]
            : Array.Empty<double>(),
            .. rule == 4 ? [pattern[0]] : Array.Empty<double>(),
            .. pattern,
        ];

        Assert.Equal(
            [values.Length - 1],
            new ControlChart(values).Signals.Where(signal => signal.Rule == rule).Select(signal => signal.Index)
        );
    }

    [Fact]
    public void En_is_the_difference_over_the_combined_uncertainty() =>
        Assert.Equal(0.7, Comparison.En((20.03, 19.0, 20.09), (20.10, 20.02, 25.0)), 9);

    [Fact]
    public void Each_unit_counts_once_and_the_rest_stay_out()
    {
        Import(20, "retested");
        Import(30, "retested");
        Import(31, "good");
        Cb("reevaluate", "last", "--sequence", Write(Samples.TwoPort("min: 50 dB")), "--store").Exits(1);
        Import(21, "bad");
        Import(10, "mis-scanned");
        Cb("void", "last", "--reason", "Wrong serial").Ok();
        Cb("analyze", Write(Samples.Coupler(30), "unjudged.s4p"), "--store").Ok();
        Test(Samples.Dual, []).Ok();

        var stats = Cb("stats", "--json").Ok().Json;

        Assert.Equal(
            (3, 1, 1 / 3.0, 1 / 3.0),
            (
                stats.Number("units"),
                stats.Number("never_judged"),
                stats.Number("first_pass_yield"),
                stats.Number("final_yield")
            )
        );
        Assert.Equal(
            (24, 2),
            (
                Math.Round(stats.All("checks").Single().Number("mean"), 6),
                stats.All("pareto").Single().Number("failures")
            )
        );
        Assert.Equal("", stats.Warnings());
        Assert.Equal(1, Cb("stats", "--simulated", "--json").Json.Number("units"));
    }

    [Fact]
    public void Different_limits_are_kept_apart_and_that_is_said()
    {
        Import(30, "a");
        Import(30, "b", "min: 26 dB");

        var stats = Cb("stats", "--json").Ok().Json;

        Assert.Equal([1, 1], stats.All("checks").Select(check => check.Number("n")));
        Assert.Contains("different limits", stats.Warnings());
    }

    private static List<string[]> Rows(string file) =>
        [.. File.ReadLines(Needs.Shared($"statistics/{file}")).Skip(1).Select(line => line.Split(','))];

    private void Import(double directivityDb, string serial, string limit = "min: 25 dB", params string[] more) =>
        Assert.InRange(
            Cb(
                [
                    "analyze",
                    Write(Samples.Coupler(directivityDb), "a.s4p"),
                    "--ports",
                    "1,2,3,4",
                    "--sequence",
                    Write(Samples.TwoPort(limit)),
                    "--store",
                    "--serial",
                    serial,
                    .. more,
                ]
            ).Exit,
            0,
            1
        );
}
