using System.Diagnostics;
using UglyToad.PdfPig;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>A sandbox that issues certificates and reads them back.</summary>
public abstract class Laboratory : Sandbox
{
    private protected static string Words(UglyToad.PdfPig.Content.Page page) =>
        System.Text.RegularExpressions.Regex.Replace(
            UglyToad.PdfPig.DocumentLayoutAnalysis.TextExtractor.ContentOrderTextExtractor.GetText(page),
            @"\s+",
            " "
        );

    private protected static string PdfText(System.Text.Json.Nodes.JsonNode files)
    {
        using var pdf = PdfDocument.Open(files.Text("pdf")!);
        return string.Join(' ', pdf.GetPages().Select(Words));
    }

    /// <summary>Comes last in a test, since the rest is skipped where the schema is missing.</summary>
    internal static void Validate(string xml) =>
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

    private protected Outcome Import(double directivity) =>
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

    private protected Outcome Issue(params string[] options) => Cb(Command(options));

    private protected string[] Command(params string[] options)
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
