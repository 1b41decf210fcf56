using CouplerBench.Instruments.Drivers;
using CouplerBench.Simulator;

namespace CouplerBench.EndToEnd.Tests.Analyzers;

/// <summary>What each family confirms, refutes or leaves unknown of its own state.</summary>
public class AnalyzerEvidenceTests : Sandbox
{
    private static readonly string[] TellTheirType =
    [
        "keysight-pna",
        "keysight-ena",
        "rohde-schwarz",
        "copper-mountain",
        "anritsu",
        "librevna",
    ];

    public static TheoryData<string> TypedDrivers => [.. TellTheirType];

    [Theory]
    [InlineData("keysight-pna", "confirmed", "confirmed")]
    [InlineData("rohde-schwarz", "confirmed", "confirmed")]
    [InlineData("keysight-ena", "unknown", "confirmed")]
    [InlineData("copper-mountain", "unknown", "confirmed")]
    [InlineData("librevna", "unknown", "confirmed")]
    [InlineData("anritsu", "unknown", "unknown")]
    [InlineData("siglent-sna", "unknown", "unknown")]
    [InlineData("keysight-fieldfox", "unknown", "unknown")]
    public void Silence_confirms_nothing_and_bars_a_pass_only_where_evidence_is_required(
        string driver,
        string correction,
        string unaltered
    )
    {
        var run = Test(Samples.Dual, [$"model={driver}"]).Ok().Json;

        Assert.Equal(
            [correction, unaltered, "confirmed", "confirmed", "confirmed"],
            run.All("evidence").Select(each => each.Text("state"))
        );
        Test(Write(Samples.TwoPort(more: "evidence: required")), [$"model={driver}"])
            .Exits(correction == "confirmed" ? 0 : 4);
    }

    [Theory]
    [InlineData(
        "keysight-pna",
        "port-extension fixture offset trace-math power-uncoupled power-slope frequency-offset other-impedance"
    )]
    [InlineData("keysight-ena", "port-extension fixture power-uncoupled power-slope frequency-offset other-impedance")]
    [InlineData(
        "copper-mountain",
        "port-extension fixture trace-math power-uncoupled power-slope frequency-offset other-impedance"
    )]
    [InlineData("rohde-schwarz", "port-extension fixture offset power-slope frequency-offset other-impedance")]
    [InlineData("anritsu", "port-extension fixture offset other-impedance")]
    [InlineData("siglent-sna", "port-extension power-uncoupled power-slope other-impedance")]
    [InlineData("keysight-fieldfox", "other-impedance")]
    [InlineData("librevna", "fixture")]
    public void A_hidden_setting_ends_the_unit_even_if_it_is_switched_on_midway(string driver, string faults) =>
        Assert.All(faults.Split(' '), fault =>
        {
            var run = Test(Samples.Dual, [$"model={driver}", $"fault={fault}@2"]).Exits(3).Json;

            Assert.Equal(("altered", "refuted"), (run.Codes()[^1], run.State("unaltered")));
        });

    [Fact]
    public void What_the_bench_declares_is_allowed_and_nothing_else()
    {
        string bench = Write("instruments: { vna: { applies: [port-extension, offset] } }");
        string sequence = Write(Samples.TwoPort(more: "evidence: required"));

        Assert.Equal(
            "",
            Test(sequence, ["fault=port-extension", "fault=offset"], "--bench", bench).Ok().Json.Warnings()
        );
        Assert.Equal(["not-applied"], Test(sequence, ["fault=offset"], "--bench", bench).Ok().Json.Codes());
        Test(sequence, ["fault=fixture"], "--bench", bench).Exits(3);
        Cb("check", Write("instruments: { vna: { applies: [trace-math] } }"))
            .Refuses("Expected port-extension, fixture or offset");
    }

    [Theory]
    [MemberData(nameof(TypedDrivers))]
    public void A_partial_calibration_passes_only_where_the_sequence_says_so_and_one_of_other_ports_never(string driver)
    {
        string partial = Write(Samples.TwoPort(more: "calibration: partial"));

        Assert.All(new[] { "fault=correction-unknown", "fault=correction-one-path" }, fault =>
        {
            Assert.Equal(
                "partial-calibration",
                Test(Samples.Dual, [$"model={driver}", fault]).Exits(3).Json.Codes()[^1]
            );
            Assert.Contains(
                "which this sequence allows",
                Test(partial, [$"model={driver}", fault]).Ok().Json.Warnings()
            );
        });
        Assert.Equal(
            "refuted",
            Test(partial, [$"model={driver}", "fault=correction-other-ports"]).Exits(3).Json.State("correction")
        );
        Cb(
                "reevaluate",
                Cb("runs", "--verdict", "pass", "--json").Lines[0].Text("id")!,
                "--sequence",
                Write(Samples.TwoPort())
            )
            .Exits(4);
    }

    [Fact]
    public void A_FieldFoxs_factory_calibration_is_none() =>
        Assert.Contains(
            "the factory's alone",
            Test(Samples.Dual, ["model=keysight-fieldfox", "fault=factory-calibration"]).Exits(3).Error
        );

    [Fact]
    public void The_warning_of_interpolation_comes_at_every_start()
    {
        using var server = new SimulatorServer(SimulatorOptions.Parse(["model=keysight-ena", "sweep-time=0s"]));

        Assert.All(new[] { "A", "B" }, serial =>
            Assert.Equal(["other-sweep-before"], Run(server, Samples.Dual, serial).Ok().Json.Codes())
        );
    }

    [Theory]
    [InlineData("keysight-pna", "stale-trace")]
    [InlineData("keysight-fieldfox", "stale-trace")]
    [InlineData("keysight-fieldfox", "point-trigger")]
    [InlineData("anritsu", "partial-sweep")]
    [InlineData("librevna", "paused-trace")]
    public void Old_data_is_noticed_after_an_error_and_a_restart_with_an_empty_database(string driver, string fault)
    {
        using var server = new SimulatorServer(
            SimulatorOptions.Parse([$"model={driver}", $"fault={fault}", "sweep-time=0s"])
        );
        Run(server, Samples.Dual, "A").Exits(3);
        File.Delete(Db);

        var run = Run(server, Write(Samples.TwoPort().Replace("31", "91")), "B").Exits(3).Json;

        Assert.Equal(("stale", "refuted"), (run.Codes()[^1], run.State("fresh")));
    }

    [Theory]
    [InlineData("rohde-schwarz", "external-trigger")]
    [InlineData("anritsu", "external-trigger")]
    [InlineData("librevna", "unlevelled")]
    public void An_analyzer_is_put_into_a_state_in_which_it_can_sweep(string driver, string fault) =>
        Test(Samples.Dual, [$"model={driver}", $"fault={fault}"], "--timeout", "5s").Ok();

    [Theory]
    [InlineData("keysight-pna")]
    [InlineData("librevna")]
    public void A_driver_copied_from_version_1_works_with_its_evidence_unknown(string driver)
    {
        string file = Needs.InRepo($"tests/CouplerBench.EndToEnd.Tests/Analyzers/Version1Drivers/{driver}.yaml");

        var run = Test(Samples.Dual, [$"model={driver}"], "--driver", file).Ok().Json;

        Assert.Equal(("unknown", "unknown"), (run.State("correction"), run.State("unaltered")));
    }

    [Theory]
    [InlineData("SENS1:FOM:STAT?", "confirmed")]
    [InlineData("SENS1:CORR:EXT?", "unknown")]
    public void A_refused_query_is_unknown_unless_it_asks_about_an_option(string query, string state)
    {
        string mine = Write(DriverCatalog.Named("keysight-pna").Source.Text.Replace(query, "NOPE?"));

        Assert.Equal(state, Test(Samples.Dual, [], "--driver", mine, "--timeout", "1s").Ok().Json.State("unaltered"));
    }

    [Fact]
    public void Older_firmware_than_the_driver_needs_is_named()
    {
        string mine = Write(DriverCatalog.Named("librevna").Source.Text.Replace("firmware: 1.6.1", "firmware: 1.7.0"));

        Assert.Contains("has version 1.6.5", Test(Samples.Dual, ["model=librevna"], "--driver", mine).Exits(3).Error);
    }

    private Outcome Run(SimulatorServer server, string sequence, string serial) =>
        Cb("run", sequence, "--vna", server.Resource, "--serial", serial, "--yes", "--json");
}
