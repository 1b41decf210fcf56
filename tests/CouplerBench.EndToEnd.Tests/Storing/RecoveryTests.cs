using CouplerBench.Campaigns.Damage;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Storing;

public class RecoveryTests : Sandbox
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void A_rescue_file_is_stored_once_and_can_then_be_judged(bool elsewhere)
    {
        double worst = Test(Samples.Dual, ["ideal=true"]).Ok().Json.All("checks")[0].Number("worst");
        Sql("CREATE TRIGGER full_disk BEFORE INSERT ON ledger BEGIN SELECT RAISE(ABORT, 'disk full'); END");
        string id = Test(Samples.Dual, ["ideal=true"], "--serial", "B").Exits(3).Json.Text("id")!;
        Sql("DROP TRIGGER full_disk");
        string[] db = ["--db", elsewhere ? In("other.db") : Db];
        string rescue = Assert.Single(Directory.GetFiles(Folder, "*.rescue-*.json"));

        Cb(["recover", rescue, .. db]).Ok();

        Assert.Contains("stored already", Cb(["recover", rescue, .. db]).Ok().Error);
        Assert.Equal(id, Cb(["runs", "--serial", "B", "--json", .. db]).Json.Text("id"));
        Assert.Contains("recovered", Cb(["show", id, "--json", .. db]).Json.Codes());
        Assert.Equal(
            worst,
            Cb(["reevaluate", id, "--sequence", Samples.Dual, "--json", .. db])
                .Ok()
                .Json.All("checks")[0]
                .Number("worst"),
            9
        );
        Cb(["verify", .. db]).Ok();
    }

    [Fact]
    public void A_rescue_file_of_version_1_is_stored_too()
    {
        Cb("recover", Needs.InRepo("tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/rescue-1.0.json")).Ok();

        var judged = Cb(
                "reevaluate",
                "last",
                "--sequence",
                Write(Samples.TwoPort().Replace("points: 31", "points: 4")),
                "--json"
            )
            .Ok()
            .Json;
        Assert.Equal(28, judged.All("checks")[0].Number("worst"), 6);
    }

    [Fact]
    public void A_rescue_file_that_is_cut_short_is_refused() =>
        Cb("recover", Write("{\"id\": \"4", "a.json")).Refuses("not a whole rescue file");

    [Theory]
    [InlineData("header")]
    [InlineData("end")]
    [InlineData("traces")]
    public void What_is_readable_of_a_damaged_database_goes_into_a_new_one(string lost)
    {
        string first = Import("A").Ok().Json.Text("id")!;
        Certify(first).Ok();
        Cb("void", first, "--reason", "Mis-scan").Ok();
        Test(Samples.Dual, [], "--serial", "B", "--serial", "C").Ok();
        byte[] bytes = File.ReadAllBytes(Db);
        byte[] traces = (byte[])Sql("SELECT substr(traces, -200, 100) FROM run_data ORDER BY run_seq DESC")!;
        var (start, length) = lost == "traces"
            ? (bytes.AsSpan().LastIndexOf(traces), 100)
            : (0, lost == "header" ? 100 : 0);
        bytes.AsSpan(start, length).Clear();
        File.WriteAllBytes(Db, lost == "end" ? bytes[..^8192] : bytes);
        string[] db = ["--db", In("new.db")];

        var result = Cb(["recover", Db, "--json", .. db]).Ok().Json;

        Assert.Equal(lost == "header" ? (3, 0) : (2, 1), (result.Number("runs"), result.All("damaged").Count));
        Assert.Equal(
            [lost == "header" ? "pass" : "error", "pass", "pass"],
            Cb(["runs", "--json", .. db]).Lines.Select(run => run.Text("verdict"))
        );
        Assert.True((bool)Cb(["verify", In("out/ERL-s1-00001.pdf"), "--json", .. db]).Ok().Json["run_voided"]!);
        Cb(["verify", .. db]).Ok();
        Cb(["recover", Db, .. db]).Refuses("holds runs already");
    }

    [Fact]
    public void No_flipped_bit_shows_an_altered_number_as_sound()
    {
        var tally = BitFlips.Run(Executable, flips: 40, Folder);

        Assert.Empty(tally.Failures);
        Assert.InRange(tally.Outcomes.Count, 2, 9);
    }

    [Fact]
    public void No_kill_in_a_test_a_migration_or_a_backup_loses_a_verdict() =>
        Assert.Empty(
            new Kills(
                Executable,
                Needs.InRepo("tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/format-1.db"),
                Folder,
                plant: null
            )
                .Run(6)
                .Failures
        );
}
