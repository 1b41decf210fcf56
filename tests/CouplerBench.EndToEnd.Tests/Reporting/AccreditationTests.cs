using System.Xml.Linq;
using CouplerBench.Core.Certificates;
using CouplerBench.Files.Benches;
using CouplerBench.Operations;
using CouplerBench.Operations.Certificates;
using CouplerBench.Rf.Input;

namespace CouplerBench.EndToEnd.Tests.Reporting;

public sealed class AccreditationTests : Laboratory
{
    private const string Cmc =
        "\n  cmc:\n    - { quantity: coupling, to: 500 MHz, uncertainty: 0.20 dB }\n    - { quantity: directivity, "
            + "uncertainty: 3 dB }";

    private static readonly XNamespace Si = "https://ptb.de/si";

    [Fact]
    public void Nothing_smaller_than_the_scope_is_stated_and_what_lies_outside_it_is_marked()
    {
        Import(30);

        var files = Issue("--bench", Write(Samples.Bench + Cmc), "--frequencies", "200MHz,800MHz").Ok().Json;

        string text = PdfText(files);
        Assert.Contains("200 MHz 30.00 ±0.20 800 MHz", text);
        Assert.Matches(@"800 MHz 30\.0+ ±0\.0\d+ †", text);
        Assert.Contains("coupling at 600 MHz", text);
        var coupling = XDocument
            .Load(files.Text("xml")!)
            .Descendants(Si + "intervalMinXMLList")
            .Select(each => each.Value)
            .Single(each => each.StartsWith("29.80"));
        Assert.StartsWith("29.80 29.80 29.80 29.80 29.80 29.9", coupling);
        Assert.Contains("Not accredited at these frequencies, in Hz: 600000000", File.ReadAllText(files.Text("xml")!));
        Validate(files.Text("xml")!);
    }

    [Fact]
    public void A_pass_that_the_scope_would_not_allow_must_be_evaluated_again()
    {
        string guarded = Write(Samples.TwoPort("min: 27.2 dB", "decision-rule: guarded"));
        string[] analyze =
        [
            "analyze",
            Write(Samples.Coupler(30), "U1.s4p"),
            "--ports",
            "1,2,3,4",
            "--sequence",
            guarded,
        ];
        string accredited = Write(Samples.Bench + Cmc);
        Cb([.. analyze, "--bench", Write(Samples.Bench), "--store", "--operator", "op1"]).Ok();

        Assert.Equal(1, Cb([.. analyze, "--bench", accredited]).Exit);
        Assert.Contains("reevaluate", Issue("--bench", accredited).Error);
        Assert.Equal(
            1,
            Cb("reevaluate", "last", "--sequence", guarded, "--bench", accredited, "--store", "--operator", "qa1").Exit
        );
        Assert.Matches(
            "Measured by op1 Re-evaluation Nothing was measured anew.* by qa1.*Fail: the item",
            PdfText(Issue("--bench", accredited).Ok().Json)
        );
    }

    [Theory]
    [InlineData(
        "station: s1",
        "station: s1\nequipment: [{ description: Module, serial: MY123, calibration-due: DUE }]"
    )]
    [InlineData("instruments:", "instruments:\n  ecal: { description: Module, serial: MY123, calibration-due: DUE }")]
    public void Equipment_that_no_step_uses_is_listed_and_held_to_its_date(string before, string after)
    {
        Outcome Certified(string due)
        {
            string bench = Write(Samples.Bench.Replace(before, after.Replace("DUE", due)));
            Test(Write(Samples.TwoPort()), [], "--bench", bench).Ok();
            return Issue();
        }

        Assert.Contains("was overdue", Certified("2020-06-30").Error);
        Assert.Matches("Module.{0,8} MY123 – 2090-06-30", PdfText(Certified("2090-06-30").Ok().Json));
    }

    [Theory]
    [InlineData("Australia/Sydney", "2030-01-16", 0)]
    [InlineData("America/Los_Angeles", "2030-01-15", 2)]
    public void Dates_are_those_of_the_lab(string zone, string day, int exitIfReceivedOn16th)
    {
        Clock = new SettableClock(new DateTimeOffset(2030, 1, 15, 22, 0, 0, TimeSpan.Zero));
        string bench = Write($"{Samples.Bench}\n  time-zone: {zone}");
        Import(30);

        Assert.Matches(
            $"Date of calibration {day} .*Date of issue {day} .*{zone}",
            PdfText(Issue("--bench", bench).Ok().Json)
        );
        Assert.Equal(exitIfReceivedOn16th, Issue("--bench", bench, "--received", "2030-01-16").Exit);
    }

    [Fact]
    public void An_expired_key_does_not_sign_and_a_signed_certificate_takes_no_unsigned_amendment()
    {
        Import(30);
        using var key = WriteKey("key.pfx", "CN=Head");
        var order = new CertificateOrder
        {
            Customer = "C",
            CustomerAddress = "A",
            ApprovedBy = "H",
            Temperature = "23",
            Signer = key,
        };
        var clock = new SettableClock(DateTimeOffset.UtcNow);
        using var workspace = new WorkspaceOptions(Db, BenchFile.Read(Write(Samples.Bench)), clock).Open();
        using var signer = SigningKey.Open(In("key.pfx"), "secret");
        string number = workspace.Certificates.Issue("last", order with { Signer = signer }).Number!;

        Assert.Contains("must be signed too", Issue("--amends", number, "--reason", "Typo").Error);
        clock.Now += TimeSpan.FromDays(2);
        Assert.Contains(
            "has expired",
            Assert
                .Throws<InputException>(() =>
                    workspace.Certificates.Issue("last", order with { Customer = "D", Signer = signer })
                )
                .Message
        );
    }

    [Fact]
    public void A_withdrawn_certificate_says_so_everywhere_and_is_never_handed_out_again()
    {
        Import(30);
        var files = Issue("--due", "2099-01-31").Ok().Json;
        string number = files.Text("number")!;

        Cb("withdraw", number, "--reason", "Wrong item").Ok();

        Assert.Equal("withdrawn", Cb("verify", files.Text("pdf")!, "--json").Ok().Json.Text("standing"));
        Assert.Equal(
            ("withdrawn", "Example Ltd"),
            (
                Cb("certificates", "--search", "2099-01", "--json").Json.Text("standing"),
                Cb("certificates", "--search", "example l", "--json").Json.Text("customer")
            )
        );
        Assert.Contains("Wrong item", Cb("unit", "U1").Output);
        Assert.Equal(
            (2, 2),
            (Cb("withdraw", number, "--reason", "Again").Exit, Issue("--amends", number, "--reason", "Typo").Exit)
        );
        Assert.NotEqual(number, Issue("--due", "2099-01-31").Ok().Json.Text("number"));
        Cb("verify").Ok();
    }

    [Fact]
    public async Task A_damaged_certificate_is_not_valid_and_spares_the_download_of_the_others()
    {
        Import(30);
        Issue().Ok();
        Issue("--customer", "Other").Ok();
        Tamper("UPDATE certificates SET pdf = x'00' WHERE ordinal = 1");
        await using var server = await Served.StartAsync(this);

        using var zip = new System.IO.Compression.ZipArchive(
            await server.Client.GetStreamAsync("/certificates.zip", Needs.Cancel)
        );

        Assert.Equal("ERL-s1-00002.pdf", Assert.Single(zip.Entries).Name);
        Assert.Equal(
            ["valid", "its stored file is damaged"],
            Cb("certificates", "--json").Lines.Select(line => line.Text("standing"))
        );
    }

    [Fact]
    public void The_change_since_last_year_has_its_En_and_a_lab_may_leave_out_the_plots()
    {
        string last = Import(30).Json.Text("id")!;
        Issue("--frequencies", "100MHz,250MHz,500MHz,800MHz,1GHz").Ok();
        Import(28);
        string bench = Write(
            $"{Samples.Bench}\n  omit: [plots, meter-errors]\n  cmc: [{{ quantity: directivity, uncertainty: 8 dB }}]"
        );

        var files = Cb(
                "certificate",
                "last",
                "--previous",
                last,
                "--approved-by",
                "H",
                "--temperature",
                "23",
                "--bench",
                bench,
                "--out",
                In("out"),
                "--json"
            )
            .Ok()
            .Json;

        // Both uncertainties are the scope's 8 dB, so En is −2 / (8 √2).
        Assert.Matches(@"Example Ltd.*1 GHz 30\.0 ±8\.0 28\.0 ±8\.0 -2\.0 -0\.18", PdfText(files));
        Assert.DoesNotMatch("Plots|Meter errors", PdfText(files));

        Assert.Contains("not measured before", Certify(last, "--previous", "last").Error);
        Validate(files.Text("xml")!);
    }

    [Fact]
    public void A_further_font_prints_what_the_usual_one_lacks()
    {
        const string Font = "/usr/share/fonts/truetype/droid/DroidSansFallbackFull.ttf";
        Needs.That(File.Exists(Font), "Debian's fonts-droid-fallback");
        Import(30);

        Assert.Contains("`font`", Issue("--approved-by", "Head 山田").Error);
        Assert.Matches(
            "Approved by Head ?山田",
            PdfText(Issue("--approved-by", "Head 山田", "--bench", Write($"{Samples.Bench}\n  font: {Font}")).Ok().Json)
        );
    }

    [Fact]
    public void A_result_between_two_points_is_no_narrower_than_its_scope()
    {
        Import(30);
        string bench = Write(Samples.Bench + "\n  cmc: [{ quantity: coupling, from: 520 MHz, uncertainty: 0.5 dB }]");

        Assert.Contains(
            "530 MHz 30.00 ±0.50",
            PdfText(Issue("--bench", bench, "--frequencies", "530MHz").Ok().Json)
                .Replace("(interpolated) ", "")
                .Replace("‡ ", "")
        );
    }

    [Fact]
    public void The_day_that_a_certificate_gave_imported_data_stays_with_it()
    {
        string first = Import(30).Json.Text("id")!;
        string number = Issue("--measured-on", "2024-01-05").Ok().Json.Text("number")!;
        Cb("reevaluate", first, "--sequence", Write(Samples.TwoPort("min: 24 dB")), "--store").Ok();

        var again = Issue().Ok();
        string judged = Cb("show", "last", "--json").Json.Text("id")!;
        Import(29);

        Assert.Contains("Date of calibration 2024-01-05", PdfText(again.Json));
        Assert.Contains($"also has {number}", again.Error + again.Output);
        Assert.Contains(
            "not measured before",
            Issue("--previous", judged, "--measured-on", "2023-01-05").Exits(2).Error
        );
        Assert.Contains("of 2024-01-05", PdfText(Issue("--previous", judged).Ok().Json));
    }
}
