using System.Diagnostics;
using CouplerBench.Files.Json;
using CouplerBench.Storage.Schema;

namespace CouplerBench.EndToEnd.Tests.Storing;

public class PlantTests(Postgres postgres) : Sandbox, IClassFixture<Postgres>
{
    [Fact]
    public void Eight_stations_sync_at_once_while_senders_and_server_are_killed()
    {
        const int Runs = 350;
        string url = postgres.NewDatabase();
        string[] stations = [.. Enumerable.Range(0, 8).Select(i => In($"station{i}.db"))];
        Array.ForEach(stations, station => Units(station, Runs));
        List<Process> StartAll() =>
            [.. stations.Select(station => Needs.Start(Process("sync", "--to", url, "--db", station)))];
        long Arrived() =>
            postgres.Sql(url, "SELECT to_regclass('runs')::text") is string
                ? (long)postgres.Sql(url, "SELECT COUNT(*) FROM runs")!
                : 0;
        void Until(long count) => Assert.True(SpinWait.SpinUntil(() => Arrived() >= count, TimeSpan.FromMinutes(1)));

        var senders = StartAll();
        Until(100);
        senders.ForEach(sender => sender.Kill());
        senders.ForEach(sender => sender.WaitForExit());
        senders = StartAll();
        Until(Arrived() + 100);
        postgres.Kill();
        senders.ForEach(sender => sender.WaitForExit());
        postgres.Start();

        Assert.Contains(senders, sender => sender.ExitCode == 3);
        Assert.InRange(Arrived(), 200, (8 * Runs) - 1);
        senders = [.. StartAll(), Needs.Start(Process("sync", "--to", url, "--db", stations[0]))];
        senders.ForEach(sender => sender.WaitForExit());
        Assert.All(senders, sender => Assert.Equal(0, sender.ExitCode));
        Assert.Equal(stations.SelectMany(Ids).Order(), Ids(url).Order());
        Assert.Equal(8 * Runs, Cb("verify", "--json", "--db", url).Ok().Json.Number("records"));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_restored_station_and_a_restored_server_end_with_every_run_once(bool byBackup)
    {
        var (url, restored) = (postgres.NewDatabase(), In("restored.db"));
        Units(Db, 2);
        Sent(url, Db, 2);
        if (byBackup)
        {
            Cb("backup", restored).Ok();
        }
        else
        {
            File.Copy(Db, restored);
        }

        string older = url + "_older";
        postgres.Sql(
            url.Replace(new Uri(url).Segments[^1], "postgres"),
            $"CREATE DATABASE {new Uri(older).Segments[^1]} TEMPLATE {new Uri(url).Segments[^1]}"
        );
        Units(Db, 3);
        Sent(url, Db, 3);
        Units(restored, 4);

        Sent(url, restored, 4);
        Sent(url, restored, 0);
        Sent(older, Db, 3);
        Assert.Equal(9, Cb("verify", "--json", "--db", url).Ok().Json.Number("records"));
    }

    [Fact]
    public void The_guarded_checks_of_version_1_1_reach_the_plant()
    {
        string url = postgres.NewDatabase();
        File.Copy(Needs.InRepo("tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/format-2-guarded-checks.db"), Db);

        Sent(url, Db, 3);

        Cb("verify", "--db", url).Ok();
    }

    [Fact]
    public void A_restored_station_issues_nothing_until_it_has_learnt_its_certificates_and_voids()
    {
        var (url, restored) = (postgres.NewDatabase(), In("restored.db"));
        var (kept, voided) = (Stored(Db, "U1"), Stored(Db, "U2"));
        Sent(url, Db, 2);
        Cb("backup", restored).Ok();
        Issue(Db, kept, "first").Ok();
        Cb("void", voided, "--reason", "Mis-scan").Ok();
        Sent(url, Db, 0);

        Issue(restored, kept, "second").Refuses("sync` first");
        Sent(url, restored, 0);

        Assert.Equal("ERL-s1-00002", Issue(restored, kept, "second").Ok().Json.Text("number"));
        Issue(restored, voided, "third").Refuses("is void");
        Cb("verify", In("first/ERL-s1-00001.pdf"), "--db", restored).Ok();
        Sent(url, restored, 0);
        Assert.All([restored, url], db => Assert.Equal("", Cb("verify", "--db", db).Ok().Error));
    }

    [Fact]
    public void A_doubled_number_overwrites_nothing_and_is_reported_until_it_is_amended()
    {
        var (url, twin) = (postgres.NewDatabase(), In("twin.db"));
        Issue(Db, Stored(Db, "U1"), "first").Ok();
        Issue(twin, Stored(twin, "U2"), "second").Ok();
        Sent(url, Db, 1);

        Assert.All([1, 2], _ =>
            Assert.Contains(
                "certificate ERL-s1-00001: the server has other content",
                Cb("sync", "--to", url, "--db", twin).Exits(3).Error
            )
        );
        Sent(url, Db, 0);
        Issue(twin, "last", "second", "--amends", "ERL-s1-00001", "--reason", "Doubled").Ok();
        Sent(url, twin, 0);

        Assert.Contains("no amendment", Cb("verify", In("first/ERL-s1-00001.pdf"), "--db", url).Ok().Output);
        Cb("verify", In("second/ERL-s1-00001.pdf"), "--db", url).Exits(1);
        Assert.Contains("conflict was recorded", Cb("verify", "--db", url).Ok().Error);
    }

    [Fact]
    public void A_damaged_run_is_held_back_and_arrives_after_a_restore()
    {
        var (url, restored) = (postgres.NewDatabase(), In("restored.db"));
        Units(Db, 1);
        Cb("backup", restored).Ok();
        Sql("DROP TRIGGER runs_no_update; UPDATE runs SET lot = 'x'");

        Assert.All([1, 2], _ => Assert.Contains("was altered", Cb("sync", "--to", url).Exits(3).Error));
        Assert.Empty(Ids(url));
        Sent(url, restored, 1);

        Assert.Equal(Ids(restored), Ids(url));
        Assert.Equal("", Cb("verify", "--db", url).Ok().Error);
    }

    [Fact]
    public void A_finished_run_takes_no_further_check_and_no_recorded_conflict_excuses_one()
    {
        string url = postgres.NewDatabase();
        Units(Db, 1);
        Sent(url, Db, 1);
        const string Addition =
            "INSERT INTO checks SELECT seq, 9, 'vswr', 'P1', 'max', 2, 1, 2, 1, 1, 1, 1, 1, 'pass' FROM runs";

        Assert.Contains("cannot be changed", Assert.ThrowsAny<Exception>(() => postgres.Sql(url, Addition)).Message);
        postgres.Sql(url, $"DROP TRIGGER no_late_check ON checks; {Addition}");
        postgres.Sql(url, "INSERT INTO conflicts SELECT hash, kind, key, 'none' FROM ledger");

        Assert.Contains("was altered", Cb("verify", "--db", url).Exits(1).Output);
    }

    [Theory]
    [InlineData("postgress://user:hunter2@127.0.0.1:1/db")]
    [InlineData("jdbc:postgresql://127.0.0.1:1/db?password=hunter2")]
    [InlineData("postgresql://user@127.0.0.1:1/db;password=hunter2")]
    public void A_mistyped_address_is_refused_without_its_password(string url) =>
        Assert.DoesNotContain("hunter2", Cb("runs", "--db", url).Exits(2).Error);

    [Fact]
    public void A_stations_role_can_only_add_and_its_password_reaches_no_message()
    {
        string url = postgres.NewDatabase();
        Units(Db, 1);
        Sent(url, Db, 1);
        Units(Db, 1);
        postgres.Sql(
            url,
            "CREATE ROLE station LOGIN PASSWORD 'hunter2'; "
                + "GRANT SELECT, INSERT ON ALL TABLES IN SCHEMA public TO station"
        );
        Outcome As(string password)
        {
            var start = Process("sync", "--to", url.Replace("postgres@", "station@"));
            start.Environment["PGPASSWORD"] = password;
            return Needs.Run(start);
        }

        Assert.DoesNotContain("hunter", As("hunter3").Exits(3).Error);
        Assert.Contains("Sent 1 run", As("hunter2").Ok().Output);
        Assert.DoesNotContain(
            "hunter",
            Cb("sync", "--to", url.Replace("postgres@", "station:hunter2@")).Exits(2).Error
        );
        Assert.Contains(
            "can only be added",
            Assert.ThrowsAny<Exception>(() => postgres.Sql(url, "DELETE FROM runs")).Message
        );
        Cb("note", "last", "x", "--db", url).Refuses("station's own database");
    }

    [Fact]
    public void An_unreachable_server_exits_3_and_loses_nothing()
    {
        Units(Db, 1);

        Assert.Contains("cannot be reached", Cb("sync", "--to", "postgresql://u@127.0.0.1:1/d").Exits(3).Error);
        Cb("verify").Ok();
    }

    [Fact]
    public void A_unit_has_one_history_and_a_bench_that_reads_differently_shows()
    {
        string url = postgres.NewDatabase();
        foreach (var (station, db) in new[] { ("left", 30), ("middle", 30), ("right", 27) })
        {
            string[] serials = [.. Enumerable.Range(0, 12).SelectMany(i => new[] { "--serial", $"{i}" })];
            Test(
                    Samples.Dual,
                    ["ideal=true", "spread=0.3", $"directivity={db}"],
                    [.. serials, "--bench", Write($"station: {station}"), "--db", In($"{station}.db")]
                )
                .Ok();
            Sent(url, In($"{station}.db"), 12);
        }

        var stats = Cb("stats", "--by", "station", "--simulated", "--json", "--db", url).Ok().Json;
        var right = stats.All("stations")[2].All("checks").Single(check => check.Text("quantity") == "directivity");

        Assert.Equal(3, Cb("runs", "--serial", "7", "--json", "--db", url).Lines.Count);
        Assert.Equal(
            (12, -3, true),
            (stats.Number("units"), Math.Round(right.Number("offset"), 6), (bool)right["differs"]!)
        );
        Assert.All(stats.All("stations")[0].All("checks"), check => Assert.False((bool)check["differs"]!));
    }

    [Fact]
    public async Task The_station_syncs_in_the_background_and_shows_its_backlog()
    {
        string url = postgres.NewDatabase();
        Units(Db, 3);
        postgres.Kill();
        await using var station = await Served.StartAsync(this, $"central: {url}");
        using var choice = await station.PostAsync("/station/setup", ("sequence", "dual-30db.yaml"));

        await station.UntilPageHoldsAsync("3 waiting");
        postgres.Start();
        await station.UntilPageHoldsAsync("up to date");

        Assert.Equal(3, Ids(url).Count());
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_station_restored_by_a_plain_copy_does_not_certify_a_run_that_was_voided(bool inPlace)
    {
        var (url, copy, run) = (postgres.NewDatabase(), In("copy.db"), Stored(Db, "U1"));
        Sent(url, Db, 1);
        File.Copy(Db, copy);
        Cb("void", run, "--reason", "Mis-scan").Ok();
        Sent(url, Db, 0);
        File.Copy(copy, inPlace ? Db : In("other.db"), overwrite: true);

        Certify(run, "--db", inPlace ? Db : In("other.db")).Refuses(inPlace ? "sync` first" : "is void");

        Sent(url, copy, 0);
        Assert.True((bool)Cb("show", run, "--json", "--db", copy).Json["voided"]!);
    }

    [Fact]
    public void A_run_that_is_damaged_or_that_the_server_refuses_lets_the_others_pass()
    {
        string url = postgres.NewDatabase();
        Units(Db, 1);
        Sent(url, Db, 1);
        postgres.Sql(url, "ALTER TABLE runs ADD CHECK (serial <> '1')");
        Units(Db, 5);
        Tamper("UPDATE runs SET files = '[{' WHERE serial = '2'");

        var result = Cb("sync", "--to", url, "--json").Exits(3).Json;

        Assert.Equal((3, 2), (result.Number("runs"), result.All("conflicts").Count));
        Assert.Equal(2, Cb("verify", "--json", "--db", url).Ok().Json.All("conflicts").Count);
    }

    [Fact]
    public void A_void_reaches_all_that_was_made_from_the_runs_data()
    {
        string Rejudged(string run) =>
            Cb("reevaluate", run, "--sequence", Write(Samples.TwoPort()), "--store", "--json").Ok().Json.Text("id")!;
        var (url, original) = (postgres.NewDatabase(), Stored(Db, "U1"));
        string derived = Rejudged(Rejudged(original));
        Issue(Db, derived, "first").Ok();

        Assert.Contains("ERL-s1-00001", Cb("void", original, "--reason", "Mis-scan").Ok().Error);

        Cb("label", derived, "--out", In("label.zpl")).Ok();
        Assert.DoesNotContain("PASS", File.ReadAllText(In("label.zpl")));
        Sent(url, Db, 3);
        Assert.All(
            [Db, url],
            each => Assert.Equal("its run is void", Cb("certificates", "--json", "--db", each).Json.Text("standing"))
        );
    }

    [Fact]
    public async Task QAs_pages_read_the_plant()
    {
        string url = postgres.NewDatabase();
        string[] ids = [Stored(Db, "U1"), Stored(Db, "U2")];
        Issue(Db, ids[0], "first").Ok();
        Sent(url, Db, 2);
        await using var served = await Served.StartAsync(Process("serve", "--db", url, "--port", "0"));

        (string Page, string Shows)[] pages =
        [
            ("/runs?search=u2", ids[1][..8]),
            ($"/runs/{ids[0]}", "ERL-s1-00001"),
            ("/statistics", "100.0 %"),
            ($"/compare?first={ids[0]}&second={ids[1]}", "What moved"),
            ("/export?format=csv&by=unit", "U2"),
            ("/certificates?search=u1", "ERL-s1-00001"),
            ("/rejudge", "Re-judge"),
        ];
        foreach (var (page, shows) in pages)
        {
            Assert.Contains(shows, await served.Client.GetStringAsync(page, Needs.Cancel));
        }
    }

    [Fact]
    public void A_server_that_is_not_UTF8_is_refused_at_the_first_sync()
    {
        Units(Db, 1);

        Assert.Contains(
            "encoding LATIN1",
            Cb("sync", "--to", postgres.NewDatabase("ENCODING 'LATIN1' TEMPLATE template0")).Exits(3).Error
        );
    }

    [Fact]
    public void The_plant_follows_a_stations_own_order_and_verifies_its_schema()
    {
        var (url, clock) = (postgres.NewDatabase(), new SettableClock(DateTimeOffset.UtcNow));
        Clock = clock;
        Import("A").Ok();
        clock.Now -= TimeSpan.FromHours(1);
        Import("A", directivityDb: 20).Exits(1);
        Sent(url, Db, 2);

        Assert.Equal("fail", Cb("show", "last", "--json", "--db", url).Json.Text("verdict"));
        Assert.Equal("fail", Cb("runs", "--serial", "A", "--limit", "1", "--json", "--db", url).Json.Text("verdict"));
        Assert.Equal(0, Cb("stats", "--json", "--db", url).Json.Number("final_yield"));
        postgres.Sql(
            url,
            "ALTER TABLE runs DISABLE TRIGGER only_add; DROP VIEW run_results; CREATE VIEW run_results AS SELECT 1"
        );
        Assert.Equal(2, Cb("verify", "--json", "--db", url).Exits(1).Json.All("problems").Count);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void An_earlier_plant_is_read_as_it_is_and_is_migrated_so_that_version_1_still_takes_it(int format)
    {
        string url = postgres.NewDatabase();
        postgres.Sql(url, Migrations.Between(0, format, plant: true));
        postgres.Sql(url, $"INSERT INTO meta VALUES ('schema', '1'){(format > 1 ? ", ('format', '2')" : "")}");
        Assert.Empty(Ids(url));
        Cb("verify", "--db", url).Ok();
        File.Copy(Needs.InRepo("tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/format-1.db"), Db);

        Cb("sync", "--to", url).Ok();

        Assert.Equal(
            "3 1",
            postgres.Sql(url, "SELECT string_agg(value, ' ' ORDER BY key) FROM meta WHERE key IN ('format', 'schema')")
        );
        Assert.Equal(7, Cb("verify", "--json", "--db", url).Ok().Json.Number("records"));
    }

    private string Stored(string database, string serial) => Import(serial, 30, "--db", database).Ok().Json.Text("id")!;

    private Outcome Issue(string database, string run, string customer, params string[] more) =>
        Certify(run, ["--customer", customer, "--db", database, "--out", In(customer), .. more]);

    private void Units(string database, int count) =>
        Test(
                Write(Samples.TwoPort().Replace("points: 31", "points: 3")),
                ["ideal=true"],
                [.. Enumerable.Range(0, count).SelectMany(i => new[] { "--serial", $"{i}" }), "--db", database]
            )
            .Ok();

    private void Sent(string url, string database, int runs) =>
        Assert.Equal(runs, Cb("sync", "--to", url, "--db", database, "--json").Ok().Json.Number("runs"));

    private IEnumerable<string> Ids(string database) =>
        Cb("runs", "--json", "--db", database).Ok().Lines.Select(run => run.Text("id")!);
}
