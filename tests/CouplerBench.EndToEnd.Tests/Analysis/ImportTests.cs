using System.Security.Cryptography;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Analysis;

public class ImportTests : Sandbox
{
    [Fact]
    public void Separate_sweeps_of_the_bridge_match_the_index()
    {
        var entry = Needs
            .SharedJson("couplers/index.json")
            .All("couplers")
            .Single(each => each["coupling"] is not null);
        string[] files =
        [
            .. new[] { "coupling", "isolation", "through" }.SelectMany(role =>
                new[] { $"--{role}", Needs.Shared($"couplers/{entry[role]}") }
            ),
        ];
        string[] command = ["analyze", .. files, "--from", "45MHz", "--to", "5GHz", "--json"];

        var run = Cb(command).Ok().Json;

        Assert.Equal((111, ""), (run.Numbers("frequency_hz").Length, run.Warnings()));
        Assert.Equal(entry["reversed"].Number("directivity_min_db"), run.Values("directivity").Min(), 1e-4);
        Assert.Equal(entry["reversed"].Number("coupling_max_db"), run.Values("coupling").Max(), 1e-4);
        Assert.Equal(
            entry.Number("loss_corrected_directivity_min_db"),
            Cb([.. command, "--directivity", "loss-corrected", "--port", "P3"])
                .Ok()
                .Json.Values("directivity", "P3")
                .Min(),
            1e-4
        );
    }

    [Fact]
    public void Roles_are_worked_out_unless_that_is_ambiguous_or_limits_depend_on_it()
    {
        Assert.Contains("worked out as --ports 1,2,4,3", Cb("analyze", Samples.Macom("02")).Ok().Error);
        Cb("analyze", Samples.Macom("02"), "--sequence", Needs.Shared("examples/two-port.yaml"))
            .Refuses("--ports 1,2,4,3");
        Cb("analyze", Needs.Shared("couplers/narda-hybrid-1-2ghz/Narda_hybrid_171_1-2GHz.s4p"))
            .Refuses("ambiguous", "--ports 1,3,2,4");
        Assert.Contains("looks wrong", Cb("analyze", Samples.Macom("02"), "--ports", "1,2,3,4").Ok().Error);
    }

    [Fact]
    public void Too_few_points_are_warned_of_and_prove_no_flatness()
    {
        string[] command =
        [
            "analyze",
            Write(Samples.Coupler(30, points: 3), "a.s4p"),
            "--ports",
            "1,2,3,4",
            "--sequence",
        ];
        string flatness = Samples.TwoPort(more: "  - { quantity: coupling-flatness, max: 1 dB, to: 300 MHz }");

        Assert.Contains(
            "only 3 points where the sequence sweeps 31",
            Cb([.. command, Write(Samples.TwoPort())]).Ok().Error
        );
        Cb([.. command, Write(flatness)]).Refuses("flatness needs two points");
    }

    [Fact]
    public void In_a_folder_one_bad_file_does_not_stop_the_rest()
    {
        string good = Write(Samples.Coupler(30), "lot/007.s4p");
        Write("nonsense", "lot/008.s4p");
        Write(Samples.Coupler(20), "lot/009.s4p");

        var outcome = Cb(
                "analyze",
                In("lot"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                Write(Samples.TwoPort()),
                "--store",
                "--json"
            )
            .Exits(2);
        var stored = Cb("show", outcome.Lines[0].Text("id")!, "--json").Json;

        Assert.Equal(
            [("007", "pass"), ("009", "fail")],
            outcome.Lines.Select(run => (run.Text("serial"), run.Text("verdict")))
        );
        Assert.Contains("008.s4p:1", outcome.Error);
        Assert.Equal(("imported", 3), (stored.Text("kind"), stored.All("traces").Count));
        Assert.Equal(
            Convert.ToHexStringLower(SHA256.HashData(File.ReadAllBytes(good))),
            stored["detail"].All("sources").Single().Text("sha256")
        );
    }

    [Fact]
    public void Magnitudes_from_a_spreadsheet_are_enough_and_are_taken_to_have_had_the_usual_load()
    {
        var run = Analyze(Table("100;-30", "200;-30,5"), Table("100;-55", "200;-56"), "--bench", Write(Samples.Bench))
            .Ok()
            .Json;

        Assert.Equal([25, 25.5], run.Values("directivity").Select(db => Math.Round(db, 9)));
        Assert.Equal(23.54, run.Trace("directivity").Numbers("low")[0], 0.02);
    }

    [Fact]
    public void Sweeps_that_do_not_belong_together_are_refused()
    {
        string coupling = Table("100;-30", "200;-31");

        Analyze(coupling, Table("100;-30", "200;-31")).Refuses("same sweep");
        Analyze(coupling, Table("100;-55", "201;-55")).Refuses("different frequencies");
        Analyze(coupling, Table("100;-200", "200;-200")).Refuses("not measured");
        Analyze(coupling, Table("100;0", "200;0")).Refuses("not measured");
        Cb("analyze", coupling).Refuses("--coupling FILE and --isolation FILE");
    }

    [Fact]
    public void Swapped_files_are_a_warning() =>
        Assert.Contains(
            "wrong order",
            Analyze(Table("100;-55", "200;-56"), Table("100;-30", "200;-31")).Ok().Json.Warnings()
        );

    [Fact]
    public void A_hole_in_the_band_or_a_band_without_data_never_passes()
    {
        string[] limits = ["--sequence", Write(Samples.TwoPort())];

        Assert.Contains(
            "no value at 500 MHz",
            Analyze(Table("100;-30", "500;-30", "1000;-30"), Table("100;-60", "500;-200", "1000;-60"), limits)
                .Exits(3)
                .Error
        );
        Analyze(Table("100;-30", "500;-30"), Table("100;-60", "500;-60"), limits)
            .Refuses("covers only 100 MHz to 500 MHz");
    }

    [Fact]
    public void Inspect_leaves_out_what_was_not_measured()
    {
        var file = Cb("inspect", Write("# MHz S MA R 50\n1 0.1 0 0.01 90 0 0 0 0\n", "nano.s2p"), "--json").Ok().Json;

        Assert.Equal(["S11", "S21"], file["parameters"]!.AsObject().Select(parameter => parameter.Key));
        Assert.Equal(
            (-40, 90),
            (
                Math.Round(file["parameters"]!["S21"].Numbers("db")[0], 9),
                Math.Round(file["parameters"]!["S21"].Numbers("deg")[0], 9)
            )
        );
    }

    [Theory]
    [InlineData("Freq (MHz),S21 (dB)\n100,30\n1000,30\n", 2, "of gain")]
    [InlineData("Freq (MHz),S21 (dB)\n100,-30\n1000,0\n", 3, "no value at 1 GHz")]
    [InlineData("Freq (MHz),Coupling,Spec (dB)\n100,30,3\n1000,30,3\n", 2, "no magnitude with a unit")]
    [InlineData("Freq (MHz),Return loss (dB)\n100,20\n1000,20\n", 2, "not measured")]
    [InlineData("Freq (MHz),Coupling (dBc),Limit (dB)\n100,30,3\n1000,30,3\n", 1, "left out")]
    [InlineData("Freq (MHz),S21 (dB)\n100,-0.3\n1000,-0.4\n", 4, "looks like the main line")]
    public void A_wrong_coupling_column_does_not_quietly_pass_a_poor_coupler(string coupling, int exit, string message)
    {
        var outcome = Analyze(
            Write(coupling, "c.csv"),
            Table("100;-48", "1000;-48"),
            "--sequence",
            Write(Samples.TwoPort())
        );

        Assert.Contains(message, outcome.Exits(exit).Error);
    }

    [Fact]
    public void One_table_may_hold_coupling_and_isolation()
    {
        string table = Write(
            "Frequency (MHz),Coupling (dB),Isolation (dB),Directivity (dB)\n100,30,55,1\n1000,31,57,1\n",
            "both.csv"
        );

        var run = Cb("analyze", table, "--sequence", Write(Samples.TwoPort()), "--json").Ok().Json;

        Assert.Equal([25, 26], run.Values("directivity").Select(db => Math.Round(db, 9)));
    }

    [Fact]
    public void A_folder_is_stored_in_the_order_of_its_files()
    {
        var serials = Enumerable.Range(10, 20).Select(i => $"u{i}").ToList();
        serials.ForEach(serial =>
            Write(Samples.Coupler(30, points: serial[^1] % 2 == 0 ? 500 : 2), $"lot/{serial}.s4p")
        );

        Cb("analyze", In("lot"), "--store").Ok();

        Assert.Equal(serials, Cb("runs", "--json").Lines.Select(run => run.Text("serial")!).Reverse());
    }

    private string Table(params string[] rows) =>
        Write($"Frequency (MHz);Level (dB)\n{string.Join('\n', rows)}\n", $"{Guid.NewGuid()}.csv");

    private Outcome Analyze(string coupling, string isolation, params string[] more) =>
        Cb(["analyze", "--coupling", coupling, "--isolation", isolation, "--json", .. more]);
}
