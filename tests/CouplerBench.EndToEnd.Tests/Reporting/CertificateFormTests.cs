using System.Xml.Linq;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Certificates;
using UglyToad.PdfPig;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>What the PDF and the XML say.</summary>
public class CertificateFormTests : Laboratory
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
        Validate(files.Text("xml")!);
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
            Assert.Matches(
                $"Certificate ERL-s1-00001, serial .* Page {page.Number} of {pdf.NumberOfPages}",
                Words(page)
            )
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
    public void Only_an_adjustment_that_was_made_is_stated_with_the_results_as_found()
    {
        string bench = Write(Samples.Bench);
        Test(Samples.Dual, [], "--bench", bench).Ok();
        Assert.DoesNotContain("adjust", PdfText(Issue().Ok().Json));

        var run = Test(Write(Samples.Trimmed), ["directivity=33", "trim=6"], "--bench", bench).Ok().Json;
        var files = Issue().Ok().Json;

        double found = run["as_found"].All("checks").Single().Number("worst");
        Assert.Matches($@"(?i)as found.*{(int)found}\.\d", PdfText(files));
        Assert.Contains("as left", PdfText(files));
        Validate(files.Text("xml")!);
    }

    [Fact]
    public void Conditions_outside_the_labs_range_are_stated_as_a_deviation()
    {
        Import(30);

        Assert.DoesNotContain("Deviation:", PdfText(Issue().Ok().Json));
        var files = Issue("--temperature", "73").Ok().Json;
        Assert.Contains("Deviation: the temperature of 73 °C", PdfText(files));
        Assert.Contains("Deviation: the temperature of 73 °C", File.ReadAllText(files.Text("xml")!));
    }

    [Fact]
    public void Other_programs_accept_both_signatures()
    {
        var (pdfsig, xmlsec) = (Needs.Program("pdfsig"), Needs.Program("xmlsec1"));
        using var signer = WriteKey("lab.pfx", "CN=Example RF Laboratory");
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

    [Fact]
    public void A_pass_inside_its_uncertainty_says_so_on_the_first_page()
    {
        Import(25.1);

        using var pdf = PdfDocument.Open(Issue().Ok().Json.Text("pdf")!);

        Assert.Contains("not every one by more than its uncertainty", Words(pdf.GetPage(1)));
    }
}
