using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Sequences;

/// <summary>Reads a sweep, plain or in segments.</summary>
internal static class SweepReader
{
    public const int MostPoints = 200_001;

    private const int MostSegments = 100;

    public static double? IfBandwidth(YamlValue section) =>
        Spelling.Fold(section["if-bandwidth"].Scalar ?? "") == "auto"
            ? SweepSettings.Auto
            : section["if-bandwidth"].Number(Dimension.Frequency, 0.1, 1e8);

    public static int? Averages(YamlValue section) => section["averages"].Whole(1, 999);

    /// <summary>Null if it has problems, which are noted.</summary>
    public static SweepSettings? Read(YamlValue sweep)
    {
        if (
            sweep
                .Section(
                    "start",
                    "stop",
                    "points",
                    "segments",
                    "frequencies",
                    "spacing",
                    "if-bandwidth",
                    "power",
                    "averages"
                )
                .Entries
            is null
        )
        {
            return null;
        }

        var spacing = sweep["spacing"].Word<Spacing>() ?? default;
        var (bandwidth, power, averages) = (
            IfBandwidth(sweep),
            sweep["power"].Number(Dimension.Dbm, -150, 40),
            Averages(sweep) ?? 1
        );
        var segments =
            sweep["frequencies"].Exists ? Listed(sweep)
            : sweep["segments"].Exists ? Segments(sweep, spacing)
            : Stretch(sweep) is { } whole ? [whole]
            : null;
        return segments is null
            ? null
            : new SweepSettings(
                segments[0].StartHz,
                segments[^1].StopHz,
                segments.Sum(segment => segment.Points),
                spacing,
                bandwidth,
                power,
                averages
            )
            {
                Segments = sweep["segments"].Exists || segments.Count > 1 ? segments : null,
            };
    }

    /// <summary>Each frequency is a segment of one point.</summary>
    private static List<Segment>? Listed(YamlValue sweep)
    {
        var written = sweep["frequencies"]
            .List()
            .Select(each => each.Required().Number(Dimension.Frequency, 1, 1e13))
            .ToList();
        string[] others = ["start", "stop", "points", "segments", "spacing"];
        string? problem =
            others.Any(key => sweep[key].Exists)
                ? $"a sweep that lists its frequencies takes none of {PlainText.List(others)}."
            : written.Count is 0 or > MostSegments ? $"list 1 to {MostSegments} frequencies."
            : null;
        if (problem is not null)
        {
            sweep["frequencies"].Problem(problem);
        }

        return problem is not null || written.Contains(null)
            ? null
            : [.. written.OfType<double>().Distinct().Order().Select(hz => new Segment(hz, hz, 1, null))];
    }

    private static List<Segment>? Segments(YamlValue sweep, Spacing spacing)
    {
        var written = sweep["segments"].List();
        var segments = written
            .Select(segment => Stretch(segment.Section("start", "stop", "points", "if-bandwidth")))
            .OfType<Segment>()
            .ToList();
        string? problem =
            sweep["start"].Exists || sweep["stop"].Exists || sweep["points"].Exists || spacing == Spacing.Log
                ? "a sweep with segments takes its frequencies from them. Remove start, stop, points and spacing."
            : written.Count is 0 or > MostSegments || segments.Sum(segment => segment.Points) > MostPoints
                ? $"give 1 to {MostSegments} segments, with at most {MostPoints} points in all."
            : segments.Zip(segments.Skip(1)).Any(pair => pair.Second.StartHz < pair.First.StopHz)
                ? "segments must ascend, and may meet but not overlap."
            : null;
        if (problem is not null)
        {
            sweep["segments"].Problem(problem);
        }

        return problem is null && segments.Count == written.Count ? segments : null;
    }

    private static Segment? Stretch(YamlValue sweep)
    {
        double? start = sweep["start"].Required().Number(Dimension.Frequency, 1, 1e13);
        double? stop = sweep["stop"].Required().Number(Dimension.Frequency, 1, 1e13);
        if (sweep["points"].Required().Whole(1, MostPoints) is not { } points || start is null || stop is null)
        {
            return null;
        }

        if (points == 1 ? start != stop : start >= stop)
        {
            sweep.Problem(
                $"the sweep {new Band(start.Value, stop.Value)} in {PlainText.Count(points, "point")} is "
                    + "impossible. Stop must lie above start, or equal it for one point."
            );
            return null;
        }

        return new Segment(start.Value, stop.Value, points, IfBandwidth(sweep));
    }
}
