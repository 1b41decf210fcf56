using System.Security.Cryptography.X509Certificates;
using CouplerBench.Core.Certificates;
using CouplerBench.Files.Exports;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Pdf;
using CouplerBench.Rf.Input;
using PdfSharp;
using PdfSharp.Drawing;
using PdfSharp.Pdf;
using PdfSharp.Pdf.Signatures;

namespace CouplerBench.Reports.Certificates;

/// <summary>The certificate as a PDF, with the XML and the raw data inside it.</summary>
internal static class CertificatePdf
{
    private const int MaxLogoMegabytes = 10;

    public static byte[] Write(Certificate certificate, byte[] xml) =>
        PdfFile.Write($"Calibration certificate {certificate.Number}", document =>
        {
            document.Info.Author = certificate.Lab.Name!;
            document.Info.CreationDate = certificate.Issued.UtcDateTime;
            var attachments = Attachments(certificate, xml);
            LayOut(document, certificate, attachments.Select(file => file.Name));
            attachments.ForEach(file => document.AddEmbeddedFile(file.Name, new MemoryStream(file.Content)));
            if (certificate.Request.Signer is { } signer)
            {
                Sign(document, signer, certificate);
            }
        });

    private static List<(string Name, byte[] Content)> Attachments(Certificate certificate, byte[] xml)
    {
        static byte[] Bytes(Action<Stream> write)
        {
            using var stream = new MemoryStream();
            write(stream);
            return stream.ToArray();
        }

        // The bench file and the analyzer's address tell of the lab's network, which is not the customer's business.
        var (record, detail) = (certificate.Record, certificate.Record.Detail);
        var shared = record with
        {
            Bench = null,
            Detail = detail with { Analyzer = detail.Analyzer is { } used ? used with { Resource = "" } : null },
        };
        byte[] run = Bytes(stream => JsonOutput.Line(stream, new RawRunJson(shared)));
        return
        [
            ("certificate.xml", xml),
            ($"data.{TouchstoneExport.Extension(record)}", Bytes(stream => TouchstoneExport.Write(stream, record))),
            (
                "table.csv",
                Bytes(new CorrectionTable(record, new ExportChoice(certificate.Request.Frequencies)).WriteCsv)
            ),
            ("run.json", run),
        ];
    }

    private static void LayOut(PdfDocument document, Certificate certificate, IEnumerable<string> attachments)
    {
        var lab = certificate.Lab;
        var text = new PdfText { FurtherFont = lab.Font is { } font ? PdfFonts.Add(font) : null };
        using (
            var flow = new PdfFlow(document, certificate.Request.Paper == Paper.Letter ? PageSize.Letter : PageSize.A4)
            {
                Text = text,
            }
        )
        {
            using var logo = lab.Logo is { } path
                ? PdfImages.Read(InputFile.Read(path, MaxLogoMegabytes), $"The logo {path}")
                : null;
            string address = $"{lab.Address}, {lab.City}, {lab.Country}";
            flow.Letterhead(lab.Name!, lab.Contact is null ? address : $"{address}\n{lab.Contact}", logo);
            flow.Title(
                certificate.Amendment is null ? "Calibration certificate" : "Calibration certificate: amendment"
            );
            flow.Add(new CertificatePages(certificate).Blocks(attachments));
            if (flow.Text.Problems.ToList() is { Count: > 0 } problems)
            {
                throw new InputException(["No certificate was issued:", .. problems.Select(problem => $"  {problem}")]);
            }
        }

        for (int page = 0; page < document.PageCount; page++)
        {
            using var graphics = XGraphics.FromPdfPage(document.Pages[page]);
            Decorate(graphics, text, certificate, $"Page {page + 1} of {document.PageCount}");
        }
    }

    private static void Decorate(XGraphics graphics, PdfText text, Certificate certificate, string page)
    {
        var size = graphics.PageSize;
        var footer = new XRect(PdfFlow.Margin, size.Height - PdfFlow.Margin + 2, size.Width - (2 * PdfFlow.Margin), 10);
        graphics.DrawLine(PdfFlow.Rule, footer.Left, footer.Top - 2, footer.Right, footer.Top - 2);
        string[] lines =
        [
            $"Certificate {certificate.Number}, serial {PlainText.Reversible(certificate.Run.Serial)}",
            PlainText.Printable(certificate.Lab.Name!),
        ];
        foreach (var (index, line) in lines.Index())
        {
            double fit = Math.Min(1, (footer.Width - 70) / text.Width(line, PdfFonts.Of(8)));
            text.Draw(graphics, line, PdfFonts.Of(8 * fit), PdfFlow.Quiet, footer.Left, footer.Top + (9 * index));
        }
        graphics.DrawString(page, PdfFonts.Of(8), PdfFlow.Quiet, footer, XStringFormats.TopRight);
        if (certificate.Specimen)
        {
            var centre = new XPoint(size.Width / 2, size.Height / 2);
            graphics.RotateAtTransform(-40, centre);
            graphics.DrawString(
                Certificate.SpecimenNumber,
                PdfFonts.Of(96, bold: true),
                new XSolidBrush(XColor.FromArgb(30, 0xB3, 0x26, 0x1E)),
                centre,
                XStringFormats.Center
            );
        }
    }

    private static void Sign(PdfDocument document, X509Certificate2 signer, Certificate certificate) =>
        DigitalSignatureHandler.ForDocument(
            document,
            new PdfSharpDefaultSigner(signer, PdfMessageDigestType.SHA256),
            new DigitalSignatureOptions
            {
                Reason = $"Issue of certificate {certificate.Number}",
                Location = certificate.Lab.City!,
                AppName = "CouplerBench",
                AppearanceHandler = new Invisible(),
            }
        );

    /// <summary>The first page already says that the file is signed.</summary>
    private sealed class Invisible : PdfSharp.Pdf.Annotations.IAnnotationAppearanceHandler
    {
        public void DrawAppearance(XGraphics gfx, XRect rect) { }
    }
}
