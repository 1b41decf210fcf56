using System.IO.Compression;
using System.Text.Json.Nodes;
using System.Xml.Linq;
using CouplerBench.Core.Benches;
using CouplerBench.Files.Json;
using CouplerBench.Operations;
using CouplerBench.Operations.Maintenance;

namespace CouplerBench.EndToEnd.Tests.Storing;

/// <summary>Damage and a wrong clock change nothing that is certified, and stop nothing that is sound.</summary>
public class DamageTests : Sandbox
{
    [Fact]
    public void A_retest_stays_the_last_word_when_the_clock_went_back()
    {
        var clock = new SettableClock(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));
        Clock = clock;
        string pass = Import("A").Ok().Json.Text("id")!;
        clock.Now -= TimeSpan.FromHours(1);

        var retest = Import("A", directivityDb: 20).Exits(1).Json;

        Assert.Contains("clock-went-back", retest.Codes());
        Assert.Equal("fail", Cb("show", "last", "--json").Json.Text("verdict"));
        Assert.Equal(
            ["fail", "pass"],
            Cb("runs", "--since", "2026-03-01", "--json").Lines.Select(run => run.Text("verdict"))
        );
        Assert.Equal(
            (1, 0),
            (Cb("stats", "--json").Json.Number("first_pass_yield"), Cb("stats", "--json").Json.Number("final_yield"))
        );
        Certify(pass).Refuses("lies in the future");
        clock.Now -= TimeSpan.FromHours(1);
        Assert.Contains("clock-went-back", Test(Samples.Dual, []).Ok().Json.Codes());
    }

    [Theory]
    [InlineData("UPDATE runs SET verdict = 'pass' WHERE serial = 'B'", true)]
    [InlineData("UPDATE runs SET verdict = 'pass', seal = NULL WHERE serial = 'B'", true)]
    [InlineData("UPDATE runs SET verdict = 'interrupted', finished = NULL, seal = NULL WHERE serial = 'B'", false)]
    [InlineData("UPDATE runs SET warnings = '{', started = 'x', kind = 7 WHERE serial = 'B'", true)]
    [InlineData("UPDATE checks SET worst = 30, verdict = 'pass' WHERE run_seq = 2", true)]
    [InlineData(
        "UPDATE run_data SET traces = CAST(substr(traces, 1, 300) || x'01' || substr(traces, "
            + "302) AS BLOB) WHERE run_seq = 2",
        false
    )]
    public void An_altered_run_is_marked_and_is_never_used_as_sound(string damage, bool seenInLists)
    {
        string sound = Import("A").Ok().Json.Text("id")!;
        Import("B", directivityDb: 20).Exits(1);
        Tamper(damage);

        var shown = Cb("show", "last", "--json").Ok().Json;
        Assert.Equal(("error", true, 0), (shown.Text("verdict"), (bool)shown["altered"]!, shown.All("checks").Count));
        Assert.Contains("ALTERED", Cb("show", "last").Output);
        Assert.Equal(seenInLists, (bool)Cb("runs", "--serial", "B", "--json").Json["altered"]!);
        Certify("last").Refuses("altered or damaged");
        Cb("reevaluate", "last", "--sequence", Write(Samples.TwoPort("min: 10 dB"))).Refuses("altered or damaged");
        Cb("export", "last", "--format", "touchstone", "--out", In("b.s4p")).Refuses("altered or damaged");
        Cb("export", "--format", "csv", "--out", In("all.csv")).Ok();
        Assert.Contains("ALTERED", File.ReadAllLines(In("all.csv"))[1]);

        Import("B").Ok();
        Cb("stats").Ok();
        Certify(sound).Ok();
    }

    [Fact]
    public void A_damaged_file_that_runs_share_is_mended_by_the_next_run_that_uses_it()
    {
        Import("A").Ok();
        Tamper("UPDATE documents SET text = text || ' '");
        Cb("verify").Exits(1);

        Import("B").Ok();

        Cb("verify").Ok();
    }

    [Theory]
    [InlineData("UPDATE remarks SET kind = 'note'")]
    [InlineData("UPDATE remarks SET run_id = 'x'")]
    [InlineData("DELETE FROM remarks")]
    public void A_void_run_gets_no_certificate_when_its_remark_is_damaged(string damage)
    {
        Import("A").Ok();
        Cb("void", "last", "--reason", "Mis-scan").Ok();
        Tamper(damage);

        Certify("last").Refuses("may have voided");
        Import("B").Ok();
        Certify("last").Ok();
    }

    [Theory]
    [InlineData("-wal")]
    [InlineData("-shm")]
    public void Passes_outlast_a_log_that_is_deleted_while_in_use(string suffix)
    {
        Assert.SkipWhen(OperatingSystem.IsWindows(), "Windows does not let an open file be deleted.");
        using var process = Needs.Start(Process(["run", Samples.Dual, .. Sim(), "--yes", "--json"]));
        process.BeginErrorReadLine();
        foreach (string serial in new[] { "A", "B", "C" })
        {
            process.StandardInput.WriteLine(serial);
            Assert.Equal("pass", JsonNode.Parse(process.StandardOutput.ReadLine()!).Text("verdict"));
            File.Delete(serial == "A" ? Db + suffix : In("nothing"));
        }

        process.Kill();
        process.WaitForExit();

        Assert.Equal(
            ["C", "B", "A"],
            Cb("runs", "--verdict", "pass", "--json").Lines.Select(run => run.Text("serial"))
        );
        Cb("verify").Ok();
    }

    [Theory]
    [InlineData("01\u001D21X", "01<U+001D>21X")]
    [InlineData("A\uFFFE_x0041_", "A<U+FFFE>_x0041_")]
    [InlineData("<U+0041>", "<U+003C>U+0041>")]
    public void Any_serial_is_written_visibly_and_can_be_found_by_what_is_written(string serial, string written)
    {
        Import(serial).Ok();
        Cb("export", "--format", "csv", "--out", In("a.csv")).Ok();
        Cb("export", "--format", "xlsx", "--out", In("a.xlsx")).Ok();
        using var workbook = ZipFile.OpenRead(In("a.xlsx"));
        var cells = XDocument
            .Load(workbook.GetEntry("xl/worksheets/sheet1.xml")!.Open())
            .Descendants()
            .Where(cell => cell.Name.LocalName == "t");

        Assert.Contains($",{written},", File.ReadAllText(In("a.csv")));
        Assert.Contains(written, cells.Select(cell => System.Xml.XmlConvert.DecodeName(cell.Value)));
        Assert.Contains(
            written,
            XDocument.Load(Certify("last").Ok().Json.Text("xml")!).Descendants().Select(each => each.Value)
        );
        Assert.Equal(serial, Cb("runs", "--serial", written, "--json").Json.Text("serial"));
    }

    [Fact]
    public void A_part_that_the_plant_could_not_index_is_refused_before_any_test() =>
        Test(Write(Samples.TwoPort().Replace("C30", new string('x', 3000))), [])
            .Refuses(":1: part has 3000 characters");

    [Fact]
    public void A_copy_is_made_each_day_and_damaged_ones_push_out_no_sound_one()
    {
        var clock = new SettableClock(new DateTimeOffset(2026, 3, 1, 12, 0, 0, TimeSpan.Zero));
        var backup = new DailyBackup(new BackupPlan(In("copies"), Keep: 2), "s1", clock);
        Import("A").Ok();
        for (int day = 1; day <= 6; day++, clock.Now += TimeSpan.FromDays(1))
        {
            Tamper(day == 4 ? "UPDATE runs SET serial = 'B'" : "SELECT 1");
            using var workspace = new WorkspaceOptions(Db, Bench.None, clock).Open();
            Assert.All([1, 2], _ => Assert.Equal(day < 4, backup.Run(workspace, Needs.Cancel)));
        }

        Assert.Equal(
            ["s1-2026-03-02.db", "s1-2026-03-03.db", "s1-2026-03-05-damaged.db", "s1-2026-03-06-damaged.db"],
            Directory.GetFiles(In("copies")).Select(Path.GetFileName).Order()
        );
        Cb("verify", "--db", In("copies/s1-2026-03-03.db")).Ok();
    }

    [Fact]
    public async Task The_station_goes_on_beside_a_damaged_run_and_says_so()
    {
        Test(Samples.FourPort, [], "--lot", "L1").Ok();
        Tamper("UPDATE runs SET warnings = '{'");
        await using var station = await Served.StartAsync(
            this,
            $"{Samples.Bench}backup: {{ folder: copies, keep: 3 }}"
        );

        await station.PostAsync("/station/setup", ("sequence", "four-port.yaml"), ("lot", "L1"));

        await station.UntilPageHoldsAsync("Set aside as damaged: 1 stored run");
        await station.UntilPageHoldsAsync("Backup: damaged records");
    }
}
