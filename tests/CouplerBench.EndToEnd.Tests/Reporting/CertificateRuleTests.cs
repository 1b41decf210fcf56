using Microsoft.Extensions.Time.Testing;
using UglyToad.PdfPig;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>When a certificate is issued, and under which number.</summary>
public class CertificateRuleTests : Laboratory
{
    [Fact]
    public void Everything_missing_is_listed_at_once_and_uses_no_number()
    {
        Test(
                Write(Samples.TwoPort(more: "calibration: optional")),
                ["fault=correction-off"],
                "--bench",
                Write("loads: { load: { calibration-due: 2001-01-01 } }"),
                "--allow-overdue"
            )
            .Ok();
        Cb("void", "last", "--reason", "x").Ok();

        Cb("certificate", "last", "--out", In("out"))
            .Refuses(
                "lab's details",
                "--customer.",
                "--approved-by",
                "--temperature",
                "uncertainty is missing",
                "uncorrected",
                "overdue",
                "is void"
            );
        Test(Samples.Dual, ["fault=nan"]);
        Issue().Refuses("unfinished");
        Import(30);
        Issue("--customer", "株式会社").Refuses("U+682A");
        Assert.False(Directory.Exists(In("out")));
        Assert.Equal("ERL-s1-00001", Issue().Ok().Json.Text("number"));
    }

    [Fact]
    public void An_import_that_shows_a_loose_cable_gets_no_certificate()
    {
        string sequence = Write(Samples.TwoPort());
        Typing("\ninsist\n\n", ["run", sequence, .. Sim("fault=open-cable@1"), "--serial", "A"]).Exits(4);
        ExportAndImport(sequence, exit: 4);

        Issue().Refuses("The imported data is in doubt");
    }

    [Fact]
    public void Equipment_comes_from_the_run_and_only_the_lab_from_today()
    {
        Import(30);

        string text = PdfText(
            Issue(
                    "--bench",
                    Write(
                        Samples.Bench.Replace("EQ-114", "EQ-999").Replace("1 Example Road", "2 New Road")
                            + "  accreditation: Lab 0000 of Example Body"
                    )
                )
                .Ok()
                .Json
        );

        Assert.All(["EQ-114", "2 New Road", "Lab 0000 of Example Body"], item => Assert.Contains(item, text));
    }

    [Fact]
    public void Asking_again_gives_the_same_bytes_and_an_amendment_supersedes()
    {
        Import(30);
        string first = Issue().Ok().Json.Text("pdf")!;
        Clock = new FakeTimeProvider(DateTimeOffset.UtcNow.AddDays(9));

        Assert.Equal(File.ReadAllBytes(first), File.ReadAllBytes(Issue("--out", In("again")).Ok().Json.Text("pdf")!));
        var amendment = Issue("--customer", "Other", "--amends", "ERL-s1-00001", "--reason", "Wrong customer")
            .Ok()
            .Json;

        Assert.Contains("replaces certificate ERL-s1-00001 in full. Reason: Wrong customer", PdfText(amendment));
        Assert.Contains("superseded by ERL-s1-00002", Cb("verify", first).Ok().Output);
        Issue("--amends", "ERL-s1-00001", "--reason", "Again").Refuses("already been replaced");
        File.AppendAllText(first, " ");
        Cb("verify", first).Exits(1);
        Cb("verify").Ok();
        Validate(amendment.Text("xml")!);
    }

    [Fact]
    public void Drafts_and_simulated_runs_are_specimens_and_take_conditions_from_answers()
    {
        Import(30);
        var draft = Issue("--draft").Ok().Json;
        Test(
                Write(Samples.TwoPort().Replace("steps:", "steps:\n  - { ask: temperature, unit: °C }")),
                [],
                "--bench",
                Write(Samples.Bench),
                "--answer",
                "temperature=21.5"
            )
            .Ok();
        var simulated = Cb([.. Command().TakeWhile(word => word != "--temperature")]).Ok().Json;

        foreach (var files in new[] { draft, simulated })
        {
            using var pdf = PdfDocument.Open(files.Text("pdf")!);
            Assert.All(pdf.GetPages(), page => Assert.Contains("Certificate SPECIMEN", Words(page)));
            Assert.Contains("uniqueIdentifier>SPECIMEN<", File.ReadAllText(files.Text("xml")!));
        }

        Assert.Contains("21.5 °C", PdfText(simulated));
        Assert.Equal(0L, Sql("SELECT COUNT(*) FROM certificates"));
    }

    [Fact]
    public async Task Processes_at_once_and_a_crash_leave_no_gap_or_double()
    {
        Import(30);
        using var victim = Needs.Start(Process(Command("--customer", "killed")));
        var others = Task.WhenAll(
            Enumerable
                .Range(0, 3)
                .Select(i => Process(Command("--customer", $"c{i}")))
                .ToList()
                .Select(start => Task.Run(() => Needs.Run(start)))
        );
        Assert.True(
            SpinWait.SpinUntil(() => (long)Sql("SELECT COUNT(*) FROM certificates")! > 0, TimeSpan.FromMinutes(1))
        );
        victim.Kill();

        Assert.All(await others, outcome => outcome.Ok());
        Assert.Equal(
            1L,
            Sql(
                "SELECT COUNT(DISTINCT ordinal) = COUNT(*) AND MAX(ordinal) = COUNT(*) AND COUNT(*) >= 3 "
                    + "FROM certificates"
            )
        );
    }

    [Theory]
    [InlineData("seed=1", 0, "SPECIMEN")]
    [InlineData("fault=correction-off", 2, "uncorrected")]
    public void Exporting_and_importing_a_run_does_not_clear_its_marks(string simulator, int exit, string message)
    {
        string sequence = Write(Samples.TwoPort(more: "calibration: optional"));
        Test(sequence, [simulator]).Ok();
        ExportAndImport(sequence);

        Assert.Contains(message, Issue().Exits(exit).Error);
        Assert.Equal(0L, Sql("SELECT COUNT(*) FROM certificates"));
    }

    [Fact]
    public void A_restored_database_without_a_plant_warns_once_of_its_numbers()
    {
        Import(30);
        Cb("backup", In("restored.db")).Ok();

        Assert.Contains("comes from a backup", Issue("--db", In("restored.db")).Ok().Error);
        Assert.DoesNotContain("backup", Issue("--db", In("restored.db"), "--customer", "Other").Ok().Error);
    }

    [Fact]
    public void The_starters_placeholder_gives_only_a_specimen()
    {
        Cb("init", Folder).Ok();
        Import(30);

        Assert.Contains("starter's text", Issue("--bench", In("bench.yaml")).Ok().Error);
        Assert.Equal(0L, Sql("SELECT COUNT(*) FROM certificates"));
    }

    [Fact]
    public void Another_units_certificate_is_amended_only_once_its_run_is_void()
    {
        string first = Import(30).Json.Text("id")!;
        Issue().Ok();
        Cb("analyze", In("U1.s4p"), "--ports", "1,2,3,4", "--serial", "U2", "--bench", Write(Samples.Bench), "--store")
            .Ok();
        string[] amend = ["--amends", "ERL-s1-00001", "--reason", "Wrong serial"];

        Issue(amend).Refuses("another unit");
        Cb("void", first, "--reason", "Wrong serial").Ok();
        Issue(amend).Ok();
    }

    [Fact]
    public void Imported_data_is_held_to_the_due_dates_of_the_day_it_was_measured()
    {
        string bench = Write(Samples.Bench.Replace("2099-06-30", "2020-06-30"));
        Cb("analyze", Write(Samples.Coupler(30), "a.s4p"), "--ports", "1,2,3,4", "--bench", bench, "--store").Ok();

        Issue("--measured-on", "2020-07-01").Refuses("overdue");
        Issue("--measured-on", "2020-06-30").Ok();
    }

    private void ExportAndImport(string sequence, int exit = 0)
    {
        Cb("export", "last", "--format", "touchstone", "--out", In("a.s4p")).Ok();
        Cb(
                "analyze",
                In("a.s4p"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                sequence,
                "--bench",
                Write(Samples.Bench),
                "--store"
            )
            .Exits(exit);
    }
}
