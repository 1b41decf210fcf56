using OxyPlot;
using PdfSharp.Drawing;

namespace CouplerBench.Reports.Pdf;

/// <summary>Draws an OxyPlot model into a PDF page, as vectors.</summary>
internal sealed class PdfPlotContext(XGraphics graphics) : ClippingRenderContext
{
    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 1 && Pen(stroke, thickness, dashArray) is { } pen)
        {
            graphics.DrawLines(pen, Points(points));
        }
    }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    {
        if (points.Count > 2 && fill.IsVisible())
        {
            graphics.DrawPolygon(new XSolidBrush(Colour(fill)), Points(points), XFillMode.Winding);
        }

        if (points.Count > 2 && Pen(stroke, thickness, dashArray) is { } pen)
        {
            graphics.DrawPolygon(pen, Points(points));
        }
    }

    public override void DrawText(
        ScreenPoint p,
        string text,
        OxyColor fill,
        string fontFamily,
        double fontSize,
        double fontWeight,
        double rotation,
        HorizontalAlignment horizontalAlignment,
        VerticalAlignment verticalAlignment,
        OxySize? maxSize
    )
    {
        var size = MeasureText(text, fontFamily, fontSize, fontWeight);
        graphics.Save();
        graphics.TranslateTransform(p.X, p.Y);
        graphics.RotateTransform(rotation);
        var corner = new XPoint(
            -size.Width * ((int)horizontalAlignment + 1) / 2,
            -size.Height * ((int)verticalAlignment + 1) / 2
        );
        graphics.DrawString(
            text,
            PdfFonts.Of(fontSize, fontWeight > FontWeights.Normal),
            new XSolidBrush(Colour(fill)),
            corner,
            XStringFormats.TopLeft
        );
        graphics.Restore();
    }

    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight)
    {
        var size = graphics.MeasureString(text ?? "", PdfFonts.Of(fontSize, fontWeight > FontWeights.Normal));
        return new OxySize(size.Width, size.Height);
    }

    protected override void SetClip(OxyRect clippingRectangle)
    {
        graphics.Save();
        graphics.IntersectClip(
            new XRect(clippingRectangle.Left, clippingRectangle.Top, clippingRectangle.Width, clippingRectangle.Height)
        );
    }

    protected override void ResetClip() => graphics.Restore();

    private static XColor Colour(OxyColor colour) => XColor.FromArgb(colour.A, colour.R, colour.G, colour.B);

    private static XPoint[] Points(IList<ScreenPoint> points) =>
        [.. points.Select(point => new XPoint(point.X, point.Y))];

    private static XPen? Pen(OxyColor stroke, double thickness, double[]? dashes) =>
        stroke.IsInvisible() || thickness <= 0 ? null
        : dashes is null ? new XPen(Colour(stroke), thickness) { LineJoin = XLineJoin.Round }
        : new XPen(Colour(stroke), thickness) { DashStyle = XDashStyle.Custom, DashPattern = dashes };
}
