using System.Net;
using System.Text.RegularExpressions;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Legends;
using OxyPlot.Series;

namespace CouplerBench.Reports.Plots;

/// <summary>The look that all plots share, and their SVG.</summary>
public static partial class PlotStyle
{
    // Told apart in greyscale and by most colour-blind eyes.
    private static readonly OxyColor[] Palette =
    [
        .. new[] { "#14598f", "#b45f06", "#2f7d5b", "#7a4b9c", "#5b6670", "#0b8ea3" }.Select(OxyColor.Parse),
    ];

    public static OxyColor LimitColour { get; } = OxyColor.Parse("#b3261e");

    public static OxyColor Ink { get; } = OxyColor.Parse("#1c2733");

    public static OxyColor Colour(int index) => Palette[index % Palette.Length];

    public static string SvgFile(Figure figure) => Svg(figure.Create(), standalone: true, 800, 460);

    /// <param name="standalone">
    /// A file of its own, rather than part of a page, where it scales and its ids must be unique.
    /// </param>
    public static string Svg(
        PlotModel model,
        bool standalone,
        double width = 640,
        double height = 340,
        IReadOnlyList<PointLink>? links = null
    )
    {
        model.Background = standalone ? OxyColors.White : OxyColors.Undefined;
        string svg = SvgExporter.ExportToString(
            model,
            width,
            height,
            isDocument: standalone,
            new SvgTextRuler(),
            useVerticalTextAlignmentWorkaround: true
        );
        svg = SvgTag().Replace(svg, $"<svg viewBox=\"0 0 {width} {height}\" ", 1);
        svg = svg.Replace(
            "</svg>",
            $"{string.Concat(links?.Select(link => Anchor(model, link)) ?? [])}</svg>",
            StringComparison.Ordinal
        );
        return standalone
            ? svg
            : ClipName().Replace(svg[svg.IndexOf("<svg", StringComparison.Ordinal)..], $"$1clip{Guid.NewGuid():N}");
    }

    internal static PlotModel Model(string title, Axis x, Axis y)
    {
        var model = new PlotModel
        {
            Title = Literal(title),
            TitleFontSize = 14,
            TitleHorizontalAlignment = TitleHorizontalAlignment.CenteredWithinPlotArea,
            DefaultFont = "Arial, Helvetica, sans-serif",
            DefaultFontSize = 12,
            TextColor = Ink,
            PlotAreaBorderColor = OxyColor.Parse("#9aa5b1"),
            Padding = new OxyThickness(6, 6, 16, 6),
        };
        (x.Position, y.Position) = (AxisPosition.Bottom, AxisPosition.Left);
        foreach (var axis in new[] { x, y })
        {
            axis.MajorGridlineStyle = axis is CategoryAxis ? LineStyle.None : LineStyle.Solid;
            axis.MajorGridlineColor = OxyColor.Parse("#e3e7eb");
            axis.TickStyle = TickStyle.None;
            axis.AxisTitleDistance = 10;
            axis.IntervalLength = axis == y ? 32 : 60;
            model.Axes.Add(axis);
        }

        model.Legends.Add(
            new Legend
            {
                LegendPlacement = LegendPlacement.Outside,
                LegendPosition = LegendPosition.BottomCenter,
                LegendOrientation = LegendOrientation.Horizontal,
                LegendMargin = 0,
                LegendPadding = 2,
                LegendSymbolLength = 20,
                LegendItemSpacing = 12,
            }
        );
        return model;
    }

    internal static LineSeries Line(
        string? title,
        IEnumerable<DataPoint> points,
        OxyColor colour,
        LineStyle style = LineStyle.Solid,
        double thickness = 1.8
    )
    {
        var series = new LineSeries
        {
            Title = title is null ? null : Literal(title),
            Color = colour,
            LineStyle = style,
            StrokeThickness = thickness,
        };
        series.Points.AddRange(points);
        series.Dashes = style switch
        {
            LineStyle.Dash => [5, 3],
            LineStyle.Dot => [2, 2],
            _ => null,
        };
        series.MarkerType = series.Points.Count == 1 ? MarkerType.Circle : MarkerType.None;
        series.MarkerFill = colour;
        return series;
    }

    internal static LineSeries Level(
        string? title,
        double from,
        double to,
        double value,
        OxyColor colour,
        LineStyle style = LineStyle.Dash
    ) => Line(title, from == to ? [new(from, value)] : [new(from, value), new(to, value)], colour, style, 1.5);

    // Hundreds of stops would trap a keyboard, which reaches the same runs through the list.
    private static string Anchor(PlotModel model, PointLink link)
    {
        var at = model.DefaultXAxis.Transform(link.X, link.Y, model.DefaultYAxis);
        string title = WebUtility.HtmlEncode(PlainText.Printable(link.Title));
        return $"<a href=\"{WebUtility.HtmlEncode(link.Link)}\" tabindex=\"-1\" aria-label=\"{title}\">"
            + $"<title>{title}</title>"
            + $"<circle cx=\"{Formats.Fixed(at.X, 1)}\" cy=\"{Formats.Fixed(at.Y, 1)}\" r=\"5\" /></a>";
    }

    // OxyPlot reads ^{ and _{ as superscript and subscript.
    internal static string Literal(string text) => PlainText.Printable(text).Replace('{', '(').Replace('}', ')');

    [GeneratedRegex("<svg ")]
    private static partial Regex SvgTag();

    [GeneratedRegex("(id=\"|url\\(#)clipPath")]
    private static partial Regex ClipName();
}
