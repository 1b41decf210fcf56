using System.Numerics;
using System.Text.Json.Nodes;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Files;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>What a coupler's owner asks of one measured unit.</summary>
public class UnitInUseTests : Sandbox
{
    private const string MacomPorts = "1,2,4,3";

    private static string Macom => Samples.Macom("02");

    [Fact]
    public void The_answer_is_for_the_frequency_that_was_asked_for()
    {
        JsonNode Ask(params string[] more) =>
            Cb(["errors", "--file", Macom, "--ports", MacomPorts, "--reading", "1.5", "--json", .. more]).Ok().Json;

        var (there, between) = (Ask("--at", "145MHz"), Ask("--at", "144MHz"));

        Assert.Equal(1.32, there["true_vswr"].Number("min"), 0.01);
        Assert.Equal(1.71, there["true_vswr"].Number("max"), 0.01);
        Assert.Equal((144e6, true), (between.Number("at_hz"), (bool)between["interpolated"]!));
        Cb("errors", "--file", Macom, "--ports", MacomPorts, "--at", "90GHz").Refuses("does not hold 90 GHz");
    }

    [Theory]
    [InlineData("02")]
    [InlineData("12")]
    [InlineData("17")]
    public void Any_load_lies_within_the_ranges_of_its_readings_and_some_phase_reaches_their_ends(string unit)
    {
        var (network, random) = (DataFile.Read(Samples.Macom(unit)), new Random(1));
        int[] ports = [.. MacomPorts.Split(',').Select(int.Parse)];
        for (int trial = 0; trial < 25; trial++)
        {
            int point = random.Next(network.FrequencyHz.Length);
            Complex S(int to, int from) => network.Parameters[new(ports[to - 1], ports[from - 1])][point];
            var load = Complex.FromPolarCoordinates(0.6 * random.NextDouble(), 7 * random.NextDouble());
            var toward = S(2, 1) * 10 / (1 - (S(2, 2) * load));
            var (b3, b4) = ((S(3, 1) * 10) + (S(3, 2) * load * toward), (S(4, 1) * 10) + (S(4, 2) * load * toward));

            var answer = Cb(
                    "errors",
                    "--file",
                    Samples.Macom(unit),
                    "--ports",
                    MacomPorts,
                    "--at",
                    $"{network.FrequencyHz[point]}Hz",
                    "--forward-reading",
                    $"{Power(b3):R}W",
                    "--reflected-reading",
                    $"{Power(b4):R}W",
                    "--json"
                )
                .Ok()
                .Json;

            // Each phase between the two readings belongs to one pair of waves into the main line.
            var others = Enumerable
                .Range(0, 720)
                .Select(step =>
                {
                    var turned = b4 * Complex.FromPolarCoordinates(1, step * Math.PI / 360);
                    var determinant = (S(3, 1) * S(4, 2)) - (S(3, 2) * S(4, 1));
                    var (a1, a2) = (
                        ((b3 * S(4, 2)) - (turned * S(3, 2))) / determinant,
                        ((turned * S(3, 1)) - (b3 * S(4, 1))) / determinant
                    );
                    return (Forward: Power((S(2, 1) * a1) + (S(2, 2) * a2)), Reflected: Power(a2));
                })
                .ToList();
            Holds(answer["true_forward_w"], Power(toward), others.Select(each => each.Forward));
            Holds(answer["true_reflected_w"], Power(toward * load), others.Select(each => each.Reflected));
            Holds(
                answer["true_vswr"],
                load.Magnitude,
                others.Select(each => Math.Min(1, Math.Sqrt(each.Reflected / each.Forward))),
                Rho
            );
        }
    }

    [Fact]
    public void On_an_ideal_coupler_the_note_s_largest_reading_leads_back_to_its_load()
    {
        // With 25 dB, the note's load of VSWR 1.5 at 100 W may read as much as 6.565 W with as little as 97.763 W.
        var answer = Cb(
                "errors",
                "--directivity",
                "25",
                "--coupling",
                "30",
                "--forward-reading",
                "97.763mW",
                "--reflected-reading",
                "6.5656mW",
                "--json"
            )
            .Ok()
            .Json;

        Assert.Equal(1.5, answer["true_vswr"].Number("min"), 0.02);
        Assert.Equal(4, answer["true_reflected_w"].Number("min"), 0.03);
        Assert.InRange(100, answer["true_forward_w"].Number("min"), answer["true_forward_w"].Number("max"));
    }

    [Theory]
    [InlineData("both powers", "--directivity", "25", "--coupling", "30", "--forward-reading", "1W")]
    [InlineData("coupling too", "--directivity", "25", "--forward-reading", "1W", "--reflected-reading", "0dBm")]
    [InlineData(
        "swapped",
        "--directivity",
        "25",
        "--coupling",
        "30",
        "--forward-reading",
        "0dBm",
        "--reflected-reading",
        "1W"
    )]
    [InlineData("run or a file", "--directivity", "25", "--at", "1GHz")]
    public void A_question_that_cannot_be_answered_is_refused(string reason, params string[] options) =>
        Cb(["errors", .. options]).Refuses(reason);

    [Fact]
    public void The_uncertainty_and_the_meter_each_widen_the_ranges()
    {
        string run = Import("A").Ok().Json.Text("id")!;
        JsonNode Ask(params string[] more) =>
            Cb(
                    [
                        "errors",
                        "--run",
                        run,
                        "--at",
                        "550MHz",
                        "--forward-reading",
                        "20dBm",
                        "--reflected-reading",
                        "6dBm",
                        "--json",
                        .. more,
                    ]
                )
                .Ok()
                .Json;
        static double Most(JsonNode? answer) => answer!["true_vswr"].Number("max");

        var answer = Ask();

        Assert.InRange(Most(answer["with_uncertainty"]) - Most(answer), 0.02, 0.2);
        Assert.InRange(Most(Ask("--meter-accuracy", "5%")) - Most(answer), 0.02, 0.05);
    }

    [Fact]
    public void A_table_has_a_row_for_each_frequency_and_marks_what_is_interpolated()
    {
        string run = Import("=A,=1").Ok().Json.Text("id")!;
        string[] Table(params string[] more)
        {
            Cb(["export", run, "--format", "table", "--out", In("t.csv"), "--force", .. more]).Ok();
            return File.ReadAllLines(In("t.csv"));
        }

        string[] two = Table("--quantity", "directivity", "--frequencies", "540MHz,1GHz");

        // The directivity falls in a line from 32.7 dB at 100 MHz to 30 dB at 1 GHz.
        Assert.Equal(["frequency_hz,directivity_P4_db", "540000000,31.4", "1000000000,30"], two[..3]);
        Assert.All(two[3..], remark => Assert.Matches("^# [^,;]*$", remark));
        Assert.Contains(two, line => line.Contains("Interpolated between two points of the sweep: 540 MHz"));
        Assert.Equal(11, Table().Count(line => !line.StartsWith('#')));
        Assert.EndsWith(",yes", Table("--frequencies", "550MHz")[1]);
        Cb("export", run, "--format", "table", "--out", In("u.csv"), "--frequencies", "2GHz")
            .Refuses("does not hold 2 GHz");
    }

    [Fact]
    public void Scikit_rf_reads_an_exported_path_as_that_part_of_the_matrix()
    {
        string run = Cb("analyze", Macom, "--ports", MacomPorts, "--store", "--json").Json.Text("id")!;
        Cb("export", run, "--format", "touchstone", "--path", "P1,P3", "--out", In("path.s2p")).Ok();
        const string Script =
            "import skrf, sys; a, b = map(skrf.Network, sys.argv[1:]); print(abs(a.s - b.s[:, [0, 3]][:, :, [0, "
                + "3]]).max())";

        Assert.InRange(
            double.Parse(Needs.Run(Needs.ScikitRf(), "-c", Script, In("path.s2p"), Macom).Ok().Output),
            0,
            1e-9
        );
    }

    [Fact]
    public void A_certificate_states_the_frequencies_that_were_asked_for()
    {
        string run = Import("A").Ok().Json.Text("id")!;

        Certify(run, "--frequencies", "144MHz,433.92MHz,500MHz").Ok();

        string xml = File.ReadAllText(Directory.GetFiles(In("out"), "*.xml").Single());
        Assert.Contains("144000000 433920000<", xml);
        Assert.Contains("The results at 144 MHz and 433.92 MHz are interpolated", xml);
    }

    [Fact]
    public void A_limit_holds_at_listed_frequencies_alone_and_only_close_ones_are_interpolated()
    {
        string sequence = Write(Samples.TwoPort(sweep: "frequencies: [144 MHz, 146 MHz, 433.92 MHz, 900 MHz]"));

        Assert.Equal(3, Test(sequence, []).Ok().Json.All("checks")[0].All("gaps").Count);

        Cb("errors", "--run", "last", "--at", "145MHz").Ok();
        Cb("errors", "--run", "last", "--at", "300MHz").Refuses("does not hold 300 MHz");
    }

    [Theory]
    [InlineData("reversed")]
    [InlineData("side-ports")]
    [InlineData("loss-corrected")]
    public void A_meter_does_not_care_how_directivity_is_defined(string definition)
    {
        string file = Write(Samples.Coupler(30, forwardDb: 20), "unit.s4p");
        Cb("analyze", file, "--ports", "1,2,3,4", "--directivity", definition, "--store").Ok();

        var answer = Cb("errors", "--run", "last", "--at", "1GHz", "--json").Ok().Json;

        Assert.Equal(30, answer.Number("directivity_db"), 6);
        Assert.Equal(20, answer.Number("forward_directivity_db"), 6);
    }

    [Fact]
    public void A_sweep_can_list_its_frequencies()
    {
        string sequence = Write(
            Samples.TwoPort(sweep: "frequencies: [433.92 MHz, 144 MHz, 146 MHz], if-bandwidth: 1 kHz")
        );

        Assert.All(DriverCatalog.Names.Where(model => model != "hp8753"), model =>
            Assert.Equal([144e6, 146e6, 433.92e6], Test(sequence, [$"model={model}"]).Ok().Json.Numbers("frequency_hz"))
        );
    }

    [Fact]
    public void Source_match_is_the_reflection_of_the_output_less_what_levelling_takes_away()
    {
        Complex Value(int a, int b, double hz) =>
            (a, b) switch
            {
                (2, 2) => new Complex(0.03, 0.04),
                (1, 2) or (3, 4) => 0.9,
                (1, 3) or (2, 4) => new Complex(0, 0.1),
                (2, 3) or (1, 4) => 0.002,
                _ => 0.02,
            };
        string sequence = Write(
            """
            sweep: { start: 100 MHz, stop: 1 GHz, points: 21 }
            steps: [{ connect: { P1: vna1, P2: vna2, P3: vna3, P4: vna4 } }, { measure: source-match }]
            limits: [{ quantity: source-match, min: 20 dB }]
            """
        );

        var run = Cb(
                "analyze",
                Write(Samples.Part(Value), "u.s4p"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                sequence,
                "--bench",
                Write(Samples.Bench),
                "--json"
            )
            .Ok()
            .Json;

        // 0.03 + 0.04j − 0.9 · 0.002 / 0.1j = 0.03 + 0.058j.
        Assert.Equal(-20 * Math.Log10(double.Hypot(0.03, 0.058)), run.Values("source-match", null)[0], 6);
        Assert.InRange(run.Trace("source-match", null).Numbers("low")[0], 21.5, 23.2);
    }

    [Fact]
    public void Output_coupling_may_be_negative_and_check_names_an_arm_that_its_limit_leaves_out()
    {
        string sequence = Write(
            """
            sweep: { start: 100 MHz, stop: 1 GHz, points: 21 }
            steps:
              - connect: { P1: vna1, P2: vna2 }
              - measure: insertion-loss
              - connect: { P1: vna1, P3: vna2 }
              - measure: coupling
              - connect: { P2: vna1, P4: vna2 }
              - measure: coupling
            limits: [{ quantity: output-coupling, min: -0.5 dB, max: 0.5 dB }]
            """
        );

        Assert.Contains(
            "does not hold at P4",
            Cb("check", sequence, "--bench", Write(Samples.Bench), "--json").Ok().Output
        );
        Test(sequence, []).Ok();
    }

    private static double Power(Complex wave) => wave.Magnitude * wave.Magnitude;

    private static double Rho(double? vswr) => (vswr - 1) / (vswr + 1) ?? 1;

    /// <param name="read">Turns an end of the range into the truth's terms.</param>
    private static void Holds(
        JsonNode? range,
        double truth,
        IEnumerable<double> reached,
        Func<double?, double>? read = null
    )
    {
        read ??= end => end!.Value;
        var (least, most) = (read((double?)range!["min"]), read((double?)range["max"]));
        Assert.InRange(truth, least * (1 - 1e-6), most * (1 + 1e-6));
        Assert.Equal(least, reached.Min(), 0.005 * most);
        Assert.Equal(most, reached.Max(), 0.005 * most);
    }
}
