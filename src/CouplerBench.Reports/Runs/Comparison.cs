using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Runs;

/// <summary>
/// Where a quantity moved most, and its largest En; that is NaN unless both runs have an uncertainty.
/// </summary>
public sealed record Change(Channel Channel, double AtHz, double First, double Second, double En, double EnAtHz);

/// <summary>
/// What differs between two runs. Only frequencies that both measured are compared; nothing is interpolated.
/// </summary>
public sealed class Comparison(RunRecord first, RunRecord second)
{
    public string Title => $"Comparison: {RunReport.Subject(second.Run)}";

    public IReadOnlyList<Change> Changes { get; } = Find(first, second);

    public IEnumerable<(string What, string? First, string? Second)> Differences =>
        Setup(first).Zip(Setup(second), (a, b) => (a.Label, a.Value, b.Value)).Where(pair => pair.Item2 != pair.Item3);

    private PortNames Names => second.Run.PortNames;

    /// <summary>
    /// The difference over the combined uncertainty.
    /// Of an asymmetric interval, the side that faces the other result counts.
    /// </summary>
    public static double En((double Value, double Low, double High) a, (double Value, double Low, double High) b)
    {
        var (lower, upper) = a.Value <= b.Value ? (a, b) : (b, a);
        return (b.Value - a.Value) / double.Hypot(lower.High - lower.Value, upper.Value - upper.Low);
    }

    /// <summary>So that a change reads as what has become of the unit, whichever run was named first.</summary>
    public Comparison OlderFirst()
    {
        // On one station the order of storing counts, since its clock may have been wrong.
        bool byPlace =
            first.Run.Station == second.Run.Station && (first.Detail.MeasuredAt ?? second.Detail.MeasuredAt) is null;
        bool reversed = byPlace
            ? first.Run.Position > second.Run.Position
            : (first.MeasuredAt, first.Run.Position).CompareTo((second.MeasuredAt, second.Run.Position)) > 0;
        return reversed ? new(second, first) : this;
    }

    public IEnumerable<Block> Report()
    {
        string[] runs = [$"Run {first.Run.ShortId}", $"Run {second.Run.ShortId}"];
        bool en = Changes.Any(change => !double.IsNaN(change.En));
        Row Line(Change change) =>
            new(
                [
                    ReportText.Title(change.Channel, Names),
                    ReportText.Hertz(change.AtHz),
                    ReportText.Value(change.Channel, change.First),
                    ReportText.Value(change.Channel, change.Second),
                    Formats.Signed(change.Second - change.First, 3),
                    .. en ? new[] { Formats.Signed(change.En, 2) } : [],
                ],
                Math.Abs(change.En) > 1 ? Tone.Bad : Tone.Plain
            );
        string[] numbers = ["At", .. runs, "Change", .. en ? ["Largest En"] : Array.Empty<string>()];
        List<Block> blocks =
        [
            new Heading("What moved"),
            new Paragraph(
                $"From run {first.Run.ShortId}, measured at {Formats.Local(first.MeasuredAt)}, "
                    + $"to run {second.Run.ShortId}, measured at {Formats.Local(second.MeasuredAt)}."
            ),
            .. StandingText.Notes(first.Run).Union(StandingText.Notes(second.Run)),
        ];
        blocks.AddRange(
            first.Run.Simulated || second.Run.Simulated ? [new Paragraph(ReportText.Simulated, Tone.Caution)] : []
        );
        blocks.Add(
            Changes.Count == 0
                ? new Paragraph("The runs share no quantity at any frequency.")
                : new Table(["Largest change", .. numbers.Select(Column.Number)], [.. Changes.Select(Line)])
        );
        blocks.AddRange(
            en
                ?
                [
                    new Paragraph(
                        "An En beyond ±1 is more than the two uncertainties explain. "
                            + "It takes them to be independent, which on one bench is lenient.",
                        Tone.Quiet
                    ),
                ]
                : []
        );
        var rows = Differences.Select(pair => new Row([pair.What, pair.First ?? "–", pair.Second ?? "–"])).ToList();
        blocks.Add(
            rows.Count == 0
                ? new Paragraph("Unit, verdict, bench and settings are the same.")
                : new Table(["Differs", runs[0], runs[1]], rows)
        );
        foreach (var (name, lines) in Files().Where(file => file.Lines.Count > 0))
        {
            blocks.AddRange(
                [new Heading($"Lines of the {name} file that differ"), new Listing(string.Join('\n', lines))]
            );
        }

        return [.. blocks, .. Overlays(), .. Changes.Count == 0 ? [] : ByFrequency()];
    }

    public IEnumerable<Figure> Overlays() =>
        Changes
            .GroupBy(change => change.Channel.Quantity)
            .OrderBy(quantity => quantity.Key != Quantity.Directivity)
            .Select(quantity =>
                TracePlot.Of(
                    [
                        .. from change in quantity
                        from record in new[] { first, second }
                        select new Curve(
                            change.Channel.Port is { } port
                                ? $"{record.Run.ShortId} {Names.Say(port)}"
                                : record.Run.ShortId,
                            record.FrequencyHz,
                            record.Traces.First(trace => trace.Channel == change.Channel)
                        ),
                    ],
                    [.. second.Run.Checks.Select(check => check.Limit)],
                    Names
                )
            );

    /// <summary>An overlay plot or the whole comparison, as the file's name asks.</summary>
    public string AsFile(string name) =>
        Path.GetExtension(name).ToLowerInvariant() switch
        {
            ".svg" => PlotStyle.SvgFile(
                Overlays().FirstOrDefault() ?? throw new InputException("The runs share no quantity to plot.")
            ),
            ".html" => HtmlReport.Render(Title, Report()),
            _ => throw new InputException($"{Phrase.Field("out")} {name}: name an .svg or an .html file."),
        };

    public ComparisonJson ToJson() =>
        new(
            first.Run.Id,
            second.Run.Id,
            Differences.Select(pair => new DifferenceJson(pair.What.ToLowerInvariant(), pair.First, pair.Second)),
            TextDifference.Lines(first.Sequence?.Text, second.Sequence?.Text),
            TextDifference.Lines(first.Bench?.File.Text, second.Bench?.File.Text),
            Changes.Select(change => new ChangeJson(change)),
            StandingJson.Of(first.Run),
            StandingJson.Of(second.Run)
        );

    private static IEnumerable<(string Label, string? Value)> Setup(RunRecord record) =>
        [
            ("Unit", RunReport.Subject(record.Run)),
            ("Verdict", record.Run.Verdict.Word()),
            ("Directivity", record.Run.Definition.Word()),
            ("Decision rule", record.Run.Rule.Word()),
            .. RunCircumstances.Setup(record),
        ];



    private static List<(int A, int B)> SharedPoints(RunRecord first, RunRecord second)
    {
        var shared = new List<(int A, int B)>();
        for (int a = 0, b = 0; a < first.FrequencyHz.Length && b < second.FrequencyHz.Length;)
        {
            if (FrequencyAxis.Same(first.FrequencyHz[a], second.FrequencyHz[b]))
            {
                shared.Add((a++, b++));
            }
            else
            {
                _ = first.FrequencyHz[a] < second.FrequencyHz[b] ? a++ : b++;
            }
        }

        return shared;
    }

    private static List<Change> Find(RunRecord first, RunRecord second)
    {
        var shared = SharedPoints(first, second);
        static (double, double, double) Point(Trace trace, int i) =>
            (trace.Values[i], trace.Low?[i] ?? double.NaN, trace.High?[i] ?? double.NaN);
        return
        [
            .. from before in first.Traces
            join after in second.Traces on before.Channel equals after.Channel
            let points = shared.FindAll(at => double.IsFinite(after.Values[at.B] - before.Values[at.A]))
            where points.Count > 0
            let largest = points.MaxBy(at => Math.Abs(after.Values[at.B] - before.Values[at.A]))
            let en = points
                .Select(at => (Value: En(Point(before, at.A), Point(after, at.B)), Hz: first.FrequencyHz[at.A]))
                .MaxBy(point => Math.Abs(point.Value))
            select new Change(
                before.Channel,
                first.FrequencyHz[largest.A],
                before.Values[largest.A],
                after.Values[largest.B],
                en.Value,
                double.IsNaN(en.Value) ? double.NaN : en.Hz
            ),
        ];
    }

    /// <summary>Points evenly across the band, and those where a quantity moved most.</summary>
    private IEnumerable<Block> ByFrequency()
    {
        const int Steps = 10;
        var shared = SharedPoints(first, second);
        var even = Enumerable.Range(0, Steps + 1).Select(step => shared[step * (shared.Count - 1) / Steps]);
        yield return new Heading("By frequency");
        foreach (var change in Changes.OrderBy(each => each.Channel.Quantity != Quantity.Directivity))
        {
            double[] Values(RunRecord record) => record.Traces.First(trace => trace.Channel == change.Channel).Values;
            var (before, after) = (Values(first), Values(second));
            var points = even.Union(shared.Where(at => first.FrequencyHz[at.A] == change.AtHz)).Order();
            var rows = points.Select(at => new Row(
                [
                    ReportText.Hertz(first.FrequencyHz[at.A]),
                    ReportText.Value(change.Channel, before[at.A]),
                    ReportText.Value(change.Channel, after[at.B]),
                    Formats.Signed(after[at.B] - before[at.A], 3),
                ]
            ));
            string[] numbers = [$"Run {first.Run.ShortId}", $"Run {second.Run.ShortId}", "Change"];
            yield return new Table(
                [ReportText.Title(change.Channel, Names), .. numbers.Select(Column.Number)],
                [.. rows]
            );
        }
    }

    private List<(string Name, List<string> Lines)> Files() =>
        [
            ("sequence", TextDifference.Lines(first.Sequence?.Text, second.Sequence?.Text)),
            ("bench", TextDifference.Lines(first.Bench?.File.Text, second.Bench?.File.Text)),
        ];
}
