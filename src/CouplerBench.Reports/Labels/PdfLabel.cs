using CouplerBench.Reports.Pdf;
using PdfSharp.Drawing;

namespace CouplerBench.Reports.Labels;

/// <summary>A label as a PDF page of its own size.</summary>
internal static class PdfLabel
{
    private const double PointsPerMm = 72 / 25.4;

    public static byte[] Write(Label label) => PdfFile.Write($"Label {label.Payload}", document =>
        {
            var page = document.AddPage();
            (page.Width, page.Height) = (
                XUnit.FromMillimeter(label.Stock.WidthMm),
                XUnit.FromMillimeter(label.Stock.HeightMm)
            );
            using var graphics = XGraphics.FromPdfPage(page);
            DrawCode(
                graphics,
                label,
                new XRect(
                    0,
                    (label.Stock.HeightMm - label.CodeSize) / 2 * PointsPerMm,
                    label.CodeSize * PointsPerMm,
                    label.CodeSize * PointsPerMm
                )
            );
            foreach (var line in label.Lines.Where(line => line.Text.Length > 0))
            {
                string text = PdfFonts.Transliterate(line.Text);
                double size = line.Height * PointsPerMm;
                size *= Math.Min(
                    1,
                    label.TextWidth * PointsPerMm / graphics.MeasureString(text, PdfFonts.Of(size, line.Bold)).Width
                );
                graphics.DrawString(
                    text,
                    PdfFonts.Of(size, line.Bold),
                    XBrushes.Black,
                    label.CodeSize * PointsPerMm,
                    line.Top * PointsPerMm,
                    XStringFormats.TopLeft
                );
            }
        });

    // One path, since separate squares would show seams.
    private static void DrawCode(XGraphics graphics, Label label, XRect box)
    {
        var (code, path) = (label.Code, new XGraphicsPath { FillMode = XFillMode.Winding });
        double module = box.Width / (code.Size + (2 * Label.QuietModules));
        for (int i = 0; i < code.Size * code.Size; i++)
        {
            var (x, y) = (i % code.Size, i / code.Size);
            if (code.GetModule(x, y))
            {
                path.AddRectangle(
                    box.X + ((x + Label.QuietModules) * module),
                    box.Y + ((y + Label.QuietModules) * module),
                    module,
                    module
                );
            }
        }

        graphics.DrawPath(XBrushes.Black, path);
    }
}
