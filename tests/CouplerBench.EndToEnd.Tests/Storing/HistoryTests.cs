using System.Text.Json.Nodes;
using CouplerBench.Core.Benches;
using CouplerBench.Web.Hosting;
using Microsoft.Extensions.Time.Testing;

namespace CouplerBench.EndToEnd.Tests.Storing;

/// <summary>One suite of questions, asked of a station's file and of the plant's copy of it.</summary>
public class HistoryTests(Postgres postgres) : Sandbox, IClassFixture<Postgres>
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public async Task History_answers_the_same_on_both_engines(bool plant)
    {
        string db = Fill(plant);
        string Serials(params string[] filter) =>
            string.Join(
                ' ',
                Cb(["runs", "--json", "--db", db, .. filter]).Ok().Lines.Select(run => run.Text("serial"))
            );

        Assert.Equal("' OR 1=1 -- B A B", Serials());
        Assert.Equal("B B", Serials("--serial", "B"));
        Assert.Equal("' OR 1=1 --", Serials("--serial", "' OR 1=1 --"));
        Assert.Equal("A B", Serials("--lot", "L1", "--part", "C30", "--station", "s1"));
        Assert.Equal("B", Serials("--verdict", "fail"));
        Assert.Equal("B A", Serials("--since", "2030-01-02", "--until", "2030-01-03"));
        Assert.Equal("A", Serials("--until", "2030-01-03T13:00+02:00", "--limit", "1"));
        Cb("show", "ffffffffff", "--db", db).Refuses("has no run");

        var (first, last) = (
            Cb("runs", "--verdict", "fail", "--json").Json.Text("id")!,
            Cb("runs", "--serial", "B", "--json").Lines[0].Text("id")!
        );
        string[][] questions =
        [
            ["runs"],
            ["show", "last"],
            ["show", first[..8]],
            ["compare", first, last],
            ["stats", "--simulated"],
            ["verify"],
        ];
        Assert.All(
            questions,
            question =>
                Assert.Equal(
                    Cb([.. question, "--json"]).Ok().Output,
                    Cb([.. question, "--json", "--db", db]).Ok().Output
                )
        );
        Assert.Contains(
            "3 of 3 units would pass",
            Cb("reevaluate", "--sequence", Write(Samples.TwoPort("min: 1 dB")), "--db", db).Ok().Output
        );
        Cb("export", "--format", "json", "--traces", "--out", In("here")).Ok();
        Cb("export", "--format", "json", "--traces", "--out", In("there"), "--db", db).Ok();
        Assert.Equal(File.ReadAllText(In("here")), File.ReadAllText(In("there")));

        await using var server = await WebServer.StartAsync(new Site(new(db, Bench.None, Clock)));
        using var client = new HttpClient { BaseAddress = new Uri(server.Url) };
        using var page = await client.GetAsync("/api/runs?limit=3", Needs.Cancel);
        Assert.Equal(
            first,
            JsonNode
                .Parse(
                    await client.GetStringAsync(
                        page.Headers.GetValues("Link").Single().Split('<', '>')[1],
                        Needs.Cancel
                    )
                )!
                .AsArray()
                .Single()
                .Text("id")
        );
        Assert.Contains("50.0 %", await client.GetStringAsync("/statistics?simulated=on&lot=L1", Needs.Cancel));
        Assert.Contains("Returned", await client.GetStringAsync($"/runs/{first}", Needs.Cancel));
    }

    private string Fill(bool plant)
    {
        var clock = new FakeTimeProvider(DateTimeOffset.Parse("2030-01-01T12:00:00Z"));
        Clock = clock;
        (string Serial, string Lot, int Db)[] units =
        [
            ("B", "L1", 20),
            ("A", "L1", 40),
            ("B", "L2", 30),
            ("' OR 1=1 --", "L2", 30),
        ];
        foreach (var (serial, lot, db) in units)
        {
            Test(
                Write(Samples.TwoPort()),
                [$"directivity={db}", "ideal=true"],
                "--serial",
                serial,
                "--lot",
                lot,
                "--bench",
                Write(Samples.Bench.Replace("46 dB, asset", "30 dB, asset"))
            );
            Cb("note", "last", "Returned").Ok();
            clock.Advance(TimeSpan.FromDays(1));
        }

        string url = plant ? postgres.NewDatabase() : Db;
        return !plant || Cb("sync", "--to", url).Ok().Output.Contains("4 runs, 4 remarks")
            ? url
            : throw new InvalidOperationException("not synced");
    }
}
