using System.Text.Json.Nodes;
using CouplerBench.Files.Json;

namespace CouplerBench.EndToEnd.Tests.Storing;

/// <summary>The two promises. Every fixture here was written by the released version that it names.</summary>
public class CompatibilityTests : Sandbox
{
    [Theory]
    [InlineData("format-1", 7)]
    [InlineData("format-1-warnings", 9)]
    public void A_database_of_format_1_opens_whole(string name, int records)
    {
        File.Copy(Fixture($"{name}.db"), Db);

        Assert.Equal(records, Cb("verify", "--json").Ok().Json.Number("records"));
        foreach (var then in File.ReadLines(Fixture($"{name}.jsonl")).Select(line => JsonNode.Parse(line)!))
        {
            HoldsAllOf(then, Cb("show", then.Text("id")!, "--json").Ok().Json);
        }

        string passed = Cb("runs", "--verdict", "pass", "--json")
            .Lines.First(run => run.Text("kind") == "measured")
            .Text("id")!;
        Cb("rerun", passed, "--vna", "sim", "--yes").Ok();
        Cb("verify").Ok();
        Assert.Equal(
            (3L, 0L),
            (Sql("PRAGMA user_version"), Sql("SELECT COUNT(*) FROM runs WHERE seal IS NULL AND finished IS NOT NULL"))
        );
        Assert.Equal(records, Cb("verify", "--json", "--db", $"{Db}.format-1.bak").Ok().Json.Number("records"));
        Assert.Equal(1L, Sql("PRAGMA user_version", $"{Db}.format-1.bak"));
    }

    [Fact]
    public void A_database_of_format_2_opens_whole()
    {
        File.Copy(Fixture("format-2.db"), Db);

        Assert.Equal(8, Cb("verify", "--json").Ok().Json.Number("records"));
        foreach (var then in File.ReadLines(Fixture("format-2.jsonl")).Select(line => JsonNode.Parse(line)!))
        {
            HoldsAllOf(then, Cb("show", then.Text("id")!, "--json").Ok().Json);
        }

        Test(Samples.Dual, []).Ok();
        Assert.Equal(9, Cb("verify", "--json").Ok().Json.Number("records"));
        Assert.Equal((3L, 2L), (Sql("PRAGMA user_version"), Sql("PRAGMA user_version", $"{Db}.format-2.bak")));
        Assert.Equal(8, Cb("verify", "--json", "--db", $"{Db}.format-2.bak").Ok().Json.Number("records"));
    }

    [Fact]
    public void The_guarded_and_conditional_checks_of_version_1_1_are_sound()
    {
        File.Copy(Fixture("format-2-guarded-checks.db"), Db);

        Cb("verify").Ok();
        var listed = Cb("runs", "--json").Lines;
        Assert.Equal(["error", "pass", "pass"], listed.Select(run => run.Text("verdict")));
        Assert.All(listed, run => Assert.False((bool)Cb("show", run.Text("id")!, "--json").Json["altered"]!));
        Assert.Empty(Cb("recover", Db, "--db", In("new.db"), "--json").Ok().Json.All("damaged"));
        Cb("verify", "--db", In("new.db")).Ok();

        Tamper("UPDATE runs SET operator = 'someone else' WHERE seq = 1");
        Assert.Single(Cb("verify", "--json").Exits(1).Json.All("problems"));
    }

    [Fact]
    public void A_migration_that_fails_changes_nothing_and_does_not_stop_the_line()
    {
        File.Copy(Fixture("format-1.db"), Db);
        Sql("CREATE TABLE accounts (theirs)");

        Assert.Contains("stays in format 1", Test(Samples.Dual, []).Ok().Error);

        Assert.Equal(1L, Sql("PRAGMA user_version"));
        Assert.Equal("pass", Cb("show", "last", "--json").Json.Text("verdict"));
        Cb("verify").Ok();
    }

    [Theory]
    [InlineData("sound", 0, "")]
    [InlineData("doubted", 2, "main-line")]
    [InlineData("close", 0, "close-to-limit")]
    [InlineData("uncorrected", 2, "uncorrected")]
    [InlineData("response", 0, "correction-unconfirmed")]
    [InlineData("insisted", 0, "insisted")]
    [InlineData("error", 2, "bench-fault")]
    [InlineData("aborted", 2, "")]
    public void A_run_with_only_sentences_is_certified_or_refused_as_version_1_did(string serial, int exit, string code)
    {
        File.Copy(Fixture("format-1-warnings.db"), Db);
        string[] order = ["--draft", "--out", In("out"), "--temperature", "23", "--bench", Write(Samples.Bench)];
        string[] names = ["--customer", "a", "--customer-address", "b", "--approved-by", "c"];
        var runs = Cb("runs", "--serial", serial, "--json").Lines.ConvertAll(run => run.Text("id")!);

        Assert.NotEmpty(runs);
        foreach (string id in runs)
        {
            Cb(["certificate", id, .. order, .. names]).Exits(exit);
            Assert.Equal(code, Cb("show", id, "--json").Json.Codes().FirstOrDefault(each => each != "old-warning", ""));
        }
    }

    [Fact]
    public void An_export_keeps_its_columns_and_values()
    {
        File.Copy(Fixture("format-1-warnings.db"), Db);
        Cb("export", "--format", "csv", "--out", In("now.csv")).Ok();
        string[] then = File.ReadAllLines(Fixture("format-1-warnings.csv"));
        string[] now = File.ReadAllLines(In("now.csv"));

        Assert.Equal(then.Length, now.Length);
        Assert.All(then, (line, i) => Assert.StartsWith(line, now[i]));
    }

    [Fact]
    public void A_run_gives_the_JSON_that_version_1_gave()
    {
        var then = JsonNode.Parse(File.ReadAllText(Fixture("run-1.0.json")))!.AsObject();
        var now = Test(Write(Samples.TwoPort().Replace("points: 31", "points: 4"), "s.yaml"), ["ideal=true"]).Ok().Json;
        var detail = then["detail"]!.AsObject();

        // These differ from one run to the next.
        Array.ForEach(["id", "station", "started", "finished"], name =>
            Assert.True(then.Remove(name) && now[name] is not null)
        );
        Array.ForEach(["software", "timing"], name => Assert.True(detail.Remove(name)));
        detail["analyzer"]!.AsObject().Remove("resource");

        HoldsAllOf(then, now);
    }

    private static string Fixture(string name) =>
        Needs.InRepo($"tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/{name}");

    /// <summary>A later version may add fields.</summary>
    private static void HoldsAllOf(JsonNode? then, JsonNode? now)
    {
        switch (then)
        {
            case JsonObject members:
                Assert.All(members, member => HoldsAllOf(member.Value, now![member.Key]));
                break;
            case JsonArray items:
                Assert.Equal(items.Count, now!.AsArray().Count);
                Assert.All(items, (item, i) => HoldsAllOf(item, now[i]));
                break;
            default:
                Assert.Equal(then?.ToJsonString(), now?.ToJsonString());
                break;
        }
    }
}
