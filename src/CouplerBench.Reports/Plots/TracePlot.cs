using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CouplerBench.Reports.Plots;

public sealed record Curve(string Name, double[] FrequencyHz, Trace Trace);

/// <summary>One quantity over frequency, with its limits and its uncertainty band.</summary>
public static class TracePlot
{
    // More points than a plot has pixels are thinned, keeping every peak and dip.
    private const int Buckets = 500;

    public static IEnumerable<Figure> ByQuantity(
        double[] frequencyHz,
        IEnumerable<Trace> traces,
        IReadOnlyList<Limit> limits,
        PortNames names
    ) =>
        traces
            .Where(trace =>
                trace.Channel.Quantity != Quantity.Vswr || limits.Any(limit => limit.Channel.Quantity == Quantity.Vswr)
            )
            .GroupBy(trace => trace.Channel.Quantity)
            .OrderBy(group => group.Key != Quantity.Directivity)
            .Select(group =>
                Of(
                    [
                        .. group.Select(trace => new Curve(
                            trace.Channel.Port is { } port ? names.Say(port) : "Measured",
                            frequencyHz,
                            trace
                        )),
                    ],
                    limits,
                    names
                )
            );

    public static Figure Of(
        IReadOnlyList<Curve> curves,
        IReadOnlyList<Limit> limits,
        PortNames names,
        string limitName = "Limit"
    )
    {
        var channel = curves[0].Trace.Channel with { Port = null };
        var shown = limits
            .Where(limit => limit.IsOnTrace && curves.Any(curve => curve.Trace.Channel == limit.Channel))
            .ToList();
        string LimitName(Port? only) => only is { } port ? $"{limitName} {names.Say(port)}" : limitName;
        return new Figure($"{ReportText.Title(channel)} against frequency", () =>
            Create(channel, curves, shown, LimitName)
        )
        {
            Quantity = channel.Quantity,
        };
    }

    /// <summary>Many units' traces of one channel. Those that did not pass stand out.</summary>
    public static Figure Overlay(
        Channel channel,
        IReadOnlyList<(Curve Curve, bool Passed)> units,
        IReadOnlyList<Limit> limits
    ) => new($"{ReportText.Title(channel)} of {PlainText.Count(units.Count, "unit")}, against frequency", () =>
        {
            var ordered = units.OrderByDescending(unit => unit.Passed).ToList();
            var model = Create(channel, ordered.ConvertAll(unit => unit.Curve), [.. limits], _ => "Limit");
            foreach (var (line, (index, unit)) in model.Series.OfType<LineSeries>().Zip(ordered.Index()))
            {
                bool first = index == 0 || ordered[index - 1].Passed != unit.Passed;
                line.Title = !first
                    ? null
                    : $"{ordered.Count(other => other.Passed == unit.Passed)} "
                        + $"{(unit.Passed ? "met the limit" : "did not")}";
                (line.Color, line.StrokeThickness) = unit.Passed
                    ? (OxyColor.FromAColor(90, PlotStyle.Colour(0)), 1)
                    : (PlotStyle.Colour(1), 1.6);
            }

            return model;
        });

    private static PlotModel Create(
        Channel channel,
        IReadOnlyList<Curve> curves,
        List<Limit> limits,
        Func<Port?,
        string> limitName
    )
    {
        double[] axis = curves[0].FrequencyHz;
        var (unit, scale) =
            axis[^1] >= 2e9 ? ("GHz", 1e9)
            : axis[^1] >= 2e6 ? ("MHz", 1e6)
            : ("kHz", 1e3);
        bool logarithmic =
            axis.Length > 2 && axis[0] > 0 && axis[^1] > 20 * axis[0] && axis[^1] - axis[^2] > 10 * (axis[1] - axis[0]);
        Axis x = logarithmic ? new LogarithmicAxis() : new LinearAxis();
        (x.Title, x.MinimumPadding, x.MaximumPadding) = ($"Frequency ({unit})", 0, 0);
        var (bottom, top) = Extent(curves, limits);
        var model = PlotStyle.Model(
            ReportText.Title(channel),
            x,
            new LinearAxis
            {
                Title = channel.Unit.Length > 0 ? channel.Unit : "VSWR",
                Minimum = bottom,
                Maximum = top,
            }
        );

        IEnumerable<DataPoint> Points(Curve curve, double[] values, Band band) =>
            Thin(values)
                .Where(i => band.Contains(curve.FrequencyHz[i]))
                .Select(i =>
                    double.IsNaN(values[i])
                        ? DataPoint.Undefined
                        : new DataPoint(curve.FrequencyHz[i] / scale, Math.Clamp(values[i], bottom - 1, top + 1))
                );
        // Nothing is drawn across a gap, where nothing is known.
        IEnumerable<List<DataPoint>> Pieces(Curve curve, double[] values) =>
            Gaps.In(curve.FrequencyHz)
                .Stretches(curve.FrequencyHz[0], curve.FrequencyHz[^1])
                .Select(each => Points(curve, values, new Band(each.FromHz, each.ToHz)).ToList());

        var bands = curves
            .Index()
            .Where(entry => entry.Item.Trace.Low is not null)
            .SelectMany(entry =>
                Pieces(entry.Item, entry.Item.Trace.Low!)
                    .Zip(Pieces(entry.Item, entry.Item.Trace.High!), (low, high) => (entry.Index, Low: low, High: high))
            );
        foreach (var (index, low, high) in bands)
        {
            var band = new AreaSeries
            {
                Fill = OxyColor.FromAColor(45, PlotStyle.Colour(index)),
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
                StrokeThickness = 0,
            };
            band.Points.AddRange(low.Where(point => point.IsDefined()));
            band.Points2.AddRange(high.Where(point => point.IsDefined()));
            model.Series.Add(band);
        }

        foreach (var (index, curve) in curves.Index())
        {
            string name = curve.Trace.Low is null ? curve.Name : $"{curve.Name}, 95 % shaded";
            model.Series.Add(
                PlotStyle.Line(
                    curves.Count > 2 ? curve.Name : name,
                    Pieces(curve, curve.Trace.Values)
                        .Aggregate((left, right) => [.. left, DataPoint.Undefined, .. right]),
                    PlotStyle.Colour(index)
                )
            );
        }

        AddLimits(model, curves, limits, limitName, scale);
        return model;
    }

    /// <summary>A limit that holds for only one of several curves takes that curve's colour.</summary>
    private static void AddLimits(
        PlotModel model,
        IReadOnlyList<Curve> curves,
        List<Limit> limits,
        Func<Port?, string> limitName,
        double scale
    )
    {
        var named = new HashSet<string>();
        var channels = curves.Select(curve => curve.Trace.Channel).ToList();
        var pieces = limits.SelectMany(limit =>
            limit
                .Gaps.Stretches(limit.FromHz, limit.ToHz)
                .Select(each => limit with { FromHz = each.FromHz, ToHz = each.ToHz })
        );
        foreach (var line in pieces.GroupBy(limit => (limit.Value, limit.FromHz, limit.ToHz, limit.Of)))
        {
            var only =
                line.Select(limit => limit.Channel).Distinct().ToList() is [var one] && channels.Distinct().Count() > 1
                    ? one
                    : (Channel?)null;
            string name = limitName(only?.Port) + (line.Key.Of is { } statistic ? $" on the {statistic.Word()}" : "");
            var colour = only is null ? PlotStyle.LimitColour : PlotStyle.Colour(channels.IndexOf(only.Value));
            model.Series.Add(
                PlotStyle.Level(
                    named.Add(name) ? name : null,
                    line.Key.FromHz / scale,
                    line.Key.ToHz / scale,
                    line.Key.Value,
                    colour,
                    line.Key.Of is null ? LineStyle.Dash : LineStyle.Dot
                )
            );
        }
    }

    /// <summary>
    /// An interval that runs far away, or has no end, is cut off rather than allowed to flatten the curve.
    /// </summary>
    private static (double Bottom, double Top) Extent(IReadOnlyList<Curve> curves, List<Limit> limits)
    {
        var values = curves
            .SelectMany(curve => curve.Trace.Values)
            .Concat(limits.Select(limit => limit.Value))
            .Where(double.IsFinite)
            .DefaultIfEmpty(0)
            .ToList();
        var (least, most) = (values.Min(), values.Max());
        var ends = curves
            .SelectMany(curve => (curve.Trace.Low ?? []).Concat(curve.Trace.High ?? []))
            .Where(end => end >= least - 10 && end <= most + 10);
        (least, most) = ends.Aggregate((least, most), (range, end) =>
            (Math.Min(range.least, end), Math.Max(range.most, end))
        );
        double padding = Math.Max(0.1 * (most - least), 0.02);
        return (least - padding, most + padding);
    }

    private static IEnumerable<int> Thin(double[] values) =>
        values.Length <= 2 * Buckets
            ? Enumerable.Range(0, values.Length)
            : Enumerable
                .Range(0, values.Length)
                .Chunk(values.Length / Buckets)
                .SelectMany(bucket => new[] { bucket.MinBy(i => values[i]), bucket.MaxBy(i => values[i]) }.Order())
                .Prepend(0)
                .Append(values.Length - 1);
}
