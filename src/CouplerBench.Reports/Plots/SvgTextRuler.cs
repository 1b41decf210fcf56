using OxyPlot;

namespace CouplerBench.Reports.Plots;

/// <summary>
/// Estimates text for SVG, whose font the viewer chooses.
/// OxyPlot's own estimate is too narrow, and legends get cut off.
/// </summary>
internal sealed class SvgTextRuler : ClippingRenderContext
{
    public override OxySize MeasureText(string text, string fontFamily, double fontSize, double fontWeight) =>
        new(
            fontSize
                * (text ?? "").Sum(c =>
                    c is ' ' or '.' or ',' or 'i' or 'l' or 't' ? 0.34
                    : char.IsUpper(c) || c is '%' or 'm' or 'w' ? 0.8
                    : 0.63
                ),
            1.15 * fontSize
        );

    public override void DrawLine(
        IList<ScreenPoint> points,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    { }

    public override void DrawPolygon(
        IList<ScreenPoint> points,
        OxyColor fill,
        OxyColor stroke,
        double thickness,
        EdgeRenderingMode edgeRenderingMode,
        double[] dashArray,
        LineJoin lineJoin
    )
    { }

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
    { }

    protected override void SetClip(OxyRect clippingRectangle) { }

    protected override void ResetClip() { }
}
