using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Xml.Linq;
using CouplerBench.Reports.Certificates;
using Microsoft.Extensions.Time.Testing;
using UglyToad.PdfPig;

namespace CouplerBench.Tests.Reports;

public class CertificateTests : Sandbox
{
    private static readonly XNamespace Si = "https://ptb.de/si";

    [Theory]
    [InlineData(28.4149, 0.8249, 0.8249, "28.41 ±0.82")]
    [InlineData(28.4149, 0.0996, 0.0996, "28.41 ±0.10")]
    [InlineData(30.04, 2.39, 3.3, "30.0 −2.4/+3.3")]
    [InlineData(25.004, 0.954, 1.07, "25.00 −0.95/+1.1")]
    [InlineData(40.04, 6.02, double.PositiveInfinity, "40.0 (at least 34.0)")]
    public void Uncertainty_has_two_digits_and_the_value_matches(
        double value,
        double minus,
        double plus,
        string expected
    ) => Assert.Equal(expected, StatedResult.Of(value, value - minus, value + plus).ToString());

    [Theory]
    [InlineData(30)]
    [InlineData(42)]
    public void The_XML_is_valid_and_PDF_XML_and_run_agree(double directivity)
    {
        var run = Import(directivity).Json;
        var files = Issue("--frequencies", "200MHz,0.5GHz").Ok().Json;
        var xml = XDocument.Load(files.Text("xml")!);
        string pdf = PdfText(files);

        Validate(files.Text("xml")!);
        Assert.Subset(
            new HashSet<string> { @"\hertz", @"\decibel", @"\degreecelsius", @"\percent" },
            xml.Descendants().Where(e => e.Name.LocalName.StartsWith("unit")).Select(e => e.Value).ToHashSet()
        );
        foreach (var list in xml.Descendants().Where(element => element.Name.LocalName == "list"))
        {
            string[] Column(string name) => list.Descendants(Si + name).Last().Value.Split(' ');
            var trace = run.Trace(list.Parent!.Parent!.Elements().First().Value.Split(' ')[0].ToLowerInvariant());
            Assert.Equal(
                run.Numbers("frequency_hz"),
                list.Descendants(Si + "valueXMLList").First().Value.Split(' ').Select(double.Parse)
            );
            foreach (
                var (name, column) in new[]
                {
                    ("values", "valueXMLList"),
                    ("low", "intervalMinXMLList"),
                    ("high", "intervalMaxXMLList"),
                }
            )
            {
                Assert.Equal(trace.Numbers(name), Column(column).Select(double.Parse), (a, b) =>
                    a.Equals(b) || Math.Abs(a - b) <= (name == "high" ? 0.6 : 0.1)
                );
            }

            // The last point decides the checks, and isolation has none.
            int[] tabled = trace.Text("quantity") == "isolation" ? [1, 4] : [1, 4, 9];
            Assert.All(tabled, point => Assert.Contains(Column("valueXMLList")[point] + " ", pdf));
        }

        Assert.Equal(directivity > 40, pdf.Contains(" at least 3"));
    }

    [Fact]
    public void The_PDF_carries_the_checklist_on_numbered_pages_with_its_data_inside()
    {
        Import(30);
        var files = Issue(
                "--customer",
                "Müller & Söhne <RF>",
                "--customer-address",
                "Łódź",
                "--paper",
                "letter",
                "--measured-on",
                "2020-02-03"
            )
            .Ok()
            .Json;
        using var pdf = PdfDocument.Open(files.Text("pdf")!);

        Assert.All(pdf.GetPages(), page =>
            Assert.Contains($"Certificate ERL-s1-00001 Page {page.Number} of {pdf.NumberOfPages}", Words(page))
        );
        string[] items =
        [
            "Calibration certificate",
            "Example RF Laboratory",
            "1 Example Road",
            "Müller & Söhne <RF>",
            "Łódź",
            "Serial number U1",
            "Date of calibration 2020-02-03",
            "Date of issue",
            "23 °C, 45 %",
            "Approved by Head of lab",
            "directivity: reversed",
            "EQ-114",
            "2099-06-30",
            "Traceable through",
            "k = 2",
            "Decision rule: simple",
            "Pass: the item",
            "relate only to the item",
            "Reflected power",
            "End of certificate",
        ];
        Assert.All(items, item => Assert.Contains(item, PdfText(files)));
        Assert.DoesNotMatch("(?i)accredit|SPECIMEN", PdfText(files));
        Assert.Equal(612, pdf.GetPage(1).Width, 0);
        Assert.True(pdf.Advanced.TryGetEmbeddedFiles(out var attached));
        Assert.Equal(
            File.ReadAllBytes(files.Text("xml")!),
            attached.Single(file => file.Name == "certificate.xml").Bytes.ToArray()
        );
        Assert.Contains(attached, file => file.Name == "data.s4p");
    }

    [Fact]
    public void Long_names_and_many_rows_flow_across_pages()
    {
        Cb(
                "analyze",
                Write(Samples.Coupler(30, points: 181), "a.s4p"),
                "--ports",
                "1,2,3,4",
                "--bench",
                Write(Samples.Bench),
                "--store"
            )
            .Ok();

        var files = Issue(
                "--customer",
                new string('W', 6000),
                "--frequencies",
                string.Join(',', Enumerable.Range(0, 181).Select(i => $"{100 + (5 * i)}MHz"))
            )
            .Ok()
            .Json;
        using var pdf = PdfDocument.Open(files.Text("pdf")!);

        Assert.InRange(PdfText(files).Count(c => c == 'W'), 6000, 6020);
        Assert.All(pdf.GetPages(), page =>
            Assert.All(page.Letters, letter =>
                Assert.True(letter.EndBaseLine.X < page.Width - 50 && letter.StartBaseLine.Y > 35)
            )
        );
    }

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

        Validate(amendment.Text("xml")!);
        Assert.Contains("replaces certificate ERL-s1-00001 in full. Reason: Wrong customer", PdfText(amendment));
        Assert.Contains("superseded by ERL-s1-00002", Cb("verify", first).Ok().Output);
        Issue("--amends", "ERL-s1-00001", "--reason", "Again").Refuses("already been replaced");
        File.AppendAllText(first, " ");
        Cb("verify", first).Exits(1);
        Cb("verify").Ok();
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
                "SELECT COUNT(DISTINCT ordinal) = COUNT(*) AND MAX(ordinal) = COUNT(*) AND COUNT(*) >= 3 FROM certificates"
            )
        );
    }

    [Fact]
    public void Other_programs_accept_both_signatures()
    {
        var (pdfsig, xmlsec) = (Needs.Program("pdfsig"), Needs.Program("xmlsec1"));
        using var key = RSA.Create(2048);
        using var signer = new CertificateRequest(
            "CN=Example RF Laboratory",
            key,
            HashAlgorithmName.SHA256,
            RSASignaturePadding.Pkcs1
        ).CreateSelfSigned(DateTimeOffset.UtcNow.AddDays(-1), DateTimeOffset.UtcNow.AddDays(1));
        File.WriteAllBytes(In("lab.pfx"), signer.Export(X509ContentType.Pfx, "secret"));
        Import(30);

        Typing("wrong\n", Command("--sign", In("lab.pfx"))).Refuses("password is wrong");
        var files = Typing("secret\n", Command("--sign", In("lab.pfx"))).Ok().Json;

        Assert.Matches(
            "(?s)Total document signed.*Signature is Valid",
            Needs.Run(pdfsig, "-nocert", files.Text("pdf")!).Output
        );
        Needs
            .Run(
                xmlsec,
                "--verify",
                "--trusted-pem",
                Write(signer.ExportCertificatePem(), "lab.pem"),
                files.Text("xml")!
            )
            .Ok();
        Validate(files.Text("xml")!);
    }

    [Theory]
    [InlineData("seed=1", 0, "SPECIMEN")]
    [InlineData("fault=correction-off", 2, "uncorrected")]
    public void Exporting_and_importing_a_run_does_not_clear_its_marks(string simulator, int exit, string message)
    {
        string sequence = Write(Samples.TwoPort(more: "calibration: optional"));
        Test(sequence, [simulator]).Ok();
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
            .Ok();

        Assert.Contains(message, Issue().Exits(exit).Error);
        Assert.Equal(0L, Sql("SELECT COUNT(*) FROM certificates"));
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

    [Fact]
    public void A_pass_inside_its_uncertainty_says_so_on_the_first_page()
    {
        Import(25.1);

        using var pdf = PdfDocument.Open(Issue().Ok().Json.Text("pdf")!);

        Assert.Contains("not every one by more than its uncertainty", Words(pdf.GetPage(1)));
    }

    private static string Words(UglyToad.PdfPig.Content.Page page) =>
        System.Text.RegularExpressions.Regex.Replace(
            UglyToad.PdfPig.DocumentLayoutAnalysis.TextExtractor.ContentOrderTextExtractor.GetText(page),
            @"\s+",
            " "
        );

    private static string PdfText(System.Text.Json.Nodes.JsonNode files)
    {
        using var pdf = PdfDocument.Open(files.Text("pdf")!);
        return string.Join(' ', pdf.GetPages().Select(Words));
    }

    private static void Validate(string xml) =>
        Needs
            .Run(
                new ProcessStartInfo(
                    Needs.Program("xmllint"),
                    ["--nonet", "--noout", "--schema", Needs.Shared("dcc/v3.3.0/dcc.xsd"), xml]
                )
                {
                    Environment = { ["XML_CATALOG_FILES"] = Needs.Shared("dcc/catalog.xml") },
                }
            )
            .Ok();

    private Outcome Import(double directivity) =>
        Cb(
                "analyze",
                Write(Samples.Coupler(directivity), "U1.s4p"),
                "--ports",
                "1,2,3,4",
                "--sequence",
                Write(Samples.TwoPort()),
                "--bench",
                Write(Samples.Bench),
                "--store",
                "--json"
            )
            .Ok();

    private Outcome Issue(params string[] options) => Cb(Command(options));

    private string[] Command(params string[] options)
    {
        string[][] usual =
        [
            ["--out", In("out")],
            ["--bench", Write(Samples.Bench)],
            ["--customer", "Example Ltd"],
            ["--customer-address", "2 Example Street"],
            ["--approved-by", "Head of lab"],
            ["--temperature", "23"],
            ["--humidity", "45"],
        ];
        return
        [
            "certificate",
            "last",
            "--json",
            .. options,
            .. usual.Where(pair => !options.Contains(pair[0])).SelectMany(pair => pair),
        ];
    }
}
