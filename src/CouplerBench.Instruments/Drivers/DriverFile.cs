using System.Text.RegularExpressions;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Drivers;

/// <summary>Reads a driver file. docs/reference/drivers.md describes its keys.</summary>
public static partial class DriverFile
{
    // Instruments have small input buffers.
    private const int UsualMostCommands = 24;

    private static readonly string[] TracePlaceholders = ["trace", "name", "parameter"];
    private static readonly string[] SegmentPlaceholders = ["segment", "start", "stop", "points", "if-bandwidth"];
    private static readonly string[] StatePlaceholders = [.. TracePlaceholders, "port"];

    public static Driver Parse(SourceText source)
    {
        var file = new YamlFile(source);
        var root = file.Root.Section(
            "name",
            "title",
            "identity",
            "compound",
            "most-commands",
            "settings-wait",
            "coarse-data",
            "needs-two-points",
            "absent",
            "least-firmware",
            "most-power",
            "mode",
            "clear",
            "prepare",
            "format",
            "errors",
            "settings",
            "traces",
            "sweep",
            "segments",
            "raw",
            "axis",
            "correction",
            "facts",
            "state",
            "immune",
            "health",
            "recall",
            "release",
            "unconfirmed"
        );
        var format = root["format"].Required().Word<DataFormat>() ?? DataFormat.Triples;
        var facts = root["facts"].Section([.. Keyword.All<Fact>()]);
        var driver = new Driver(source)
        {
            Name = root["name"].Required().Text() ?? "",
            Title = root["title"].Text() ?? "",
            Identity = Pattern(root["identity"].Required())!,
            Compound = root["compound"].Flag() ?? false,
            MostCommands = root["most-commands"].Whole(1, 1000) ?? UsualMostCommands,
            SettingsWait = root["settings-wait"].Flag() ?? false,
            CoarseData = root["coarse-data"].Flag() ?? false,
            NeedsTwoPoints = root["needs-two-points"].Flag() ?? false,
            Absent = Absent(root["absent"].Section("identity", "advice")),
            LeastFirmware = Firmware(root["least-firmware"]),
            MostPowerDbm = root["most-power"].Dbm(),
            Mode = Mode(root["mode"].Section("query", "reply", "set")),
            Clear = root["clear"].Exists ? Commands(root["clear"]) : ["*CLS"],
            Prepare = Commands(root["prepare"]),
            Format = format,
            ErrorQuery = Query(root["errors"].Required()) ?? "",
            Settings = Settings(root["settings"].Required().Section([.. Keyword.All<Setting>()])),
            Traces = Traces(
                root["traces"]
                    .Required()
                    .Section("most", "first", "list", "remove", "count", "define", "confirm", "read", "together")
            ),
            Sweep = Sweep(
                root["sweep"]
                    .Required()
                    .Section(
                        "single",
                        "averaged",
                        "restart-average",
                        "averaging-on",
                        "averaging-off",
                        "averaging-state"
                    )
            ),
            Segments = Segments(root["segments"].Section("begin", "row", "each", "end", "bandwidth")),
            Raw = Raw(root["raw"].Section("read", "switch-off", "switch-on", "switch-term", "without")),
            Axis = EndingInQuery(
                format is DataFormat.Triples or DataFormat.Float64BigEndian ? root["axis"] : root["axis"].Required(),
                TracePlaceholders
            ),
            Correction = Correction(
                root["correction"]
                    .Section(
                        "query",
                        "corrected",
                        "uncorrected",
                        "interpolated",
                        "type",
                        "full-type",
                        "partial-type",
                        "none-type",
                        "type-is-hint",
                        "ports-query",
                        "ports"
                    )
            ),
            Facts = Enum.GetValues<Fact>()
                .Where(fact => facts[fact.Word()].Exists)
                .ToDictionary(
                    fact => fact,
                    fact =>
                        Query(
                            facts[fact.Word()],
                            fact == Fact.CalibrationDate ? ["calibration"]
                                : fact == Fact.Impedance ? ["port"]
                                : []
                        ) ?? ""
                ),
            State = [.. root["state"].List().Select(State)],
            Immune = [.. root["immune"].List().Select(word => word.Word<Alteration>("kind of state") ?? default)],
            Health = [.. root["health"].List().Select(Expect)],
            Recall = Commands(root["recall"], "calibration", "path"),
            Release = Commands(root["release"]),
            Unconfirmed = [.. root["unconfirmed"].List().Select(key => key.Text() ?? "")],
        };
        if (driver is { Traces.Together: true } and not { Compound: true, Format: DataFormat.Float64 })
        {
            root["traces"]
                ["together"]
                .Problem("traces are read together only with `compound: true` and `format: float64`.");
        }

        file.ThrowIfProblems();
        return driver;
    }

    private static Dictionary<Setting, SettingCommands> Settings(YamlValue settings)
    {
        var commands = new Dictionary<Setting, SettingCommands>();
        foreach (var setting in Enum.GetValues<Setting>())
        {
            var entry = settings[setting.Word()];
            if (
                (
                    settings.Exists && setting is Setting.Start or Setting.Stop or Setting.Points
                        ? entry.Required()
                        : entry
                )
                    .Section("set", "get")
                    .Exists
            )
            {
                commands[setting] = SetAndGet(entry);
            }
        }

        return commands;
    }

    private static SettingCommands SetAndGet(YamlValue entry) =>
        new(Template(entry["set"].Required(), "value") ?? "", Query(entry["get"].Required()) ?? "");

    private static Absence? Absent(YamlValue absent) =>
        absent.Exists ? new(Pattern(absent["identity"].Required())!, absent["advice"].Required().Text() ?? "") : null;

    private static TraceCommands Traces(YamlValue traces) =>
        new(
            traces["most"].Whole(1, 1000) ?? 16,
            Query(traces["list"]),
            Commands(traces["remove"], "name", "trace"),
            Commands(traces["count"], "count"),
            Commands(traces["define"], TracePlaceholders),
            traces["confirm"].Exists ? Expect(traces["confirm"]) : null,
            EndingInQuery(traces["read"].Required(), TracePlaceholders)
        )
        {
            Together = traces["together"].Flag() ?? false,
            First = traces["first"].Whole(1, 10_000),
        };

    // A sweep that nothing waits for would hand over the last unit's data.
    private static SweepCommands Sweep(YamlValue sweep) =>
        new(
            EndingInQuery(sweep["single"].Required()),
            EndingInQuery(sweep["averaged"], "averages"),
            Commands(sweep["restart-average"]),
            Commands(sweep["averaging-on"]),
            Commands(sweep["averaging-off"]),
            Query(sweep["averaging-state"])
        );

    private static SegmentCommands? Segments(YamlValue segments) =>
        !segments.Exists
            ? null
            : new(
                Commands(segments["begin"].Required(), "count", "rows"),
                Template(segments["row"], SegmentPlaceholders),
                Commands(segments["each"], SegmentPlaceholders),
                Commands(segments["end"].Required()),
                Query(segments["bandwidth"], "segment")
            );

    private static RawCommands Raw(YamlValue raw) =>
        new(
            EndingInQuery(raw["read"], TracePlaceholders),
            Commands(raw["switch-off"]),
            Commands(raw["switch-off"].Exists ? raw["switch-on"].Required() : raw["switch-on"]),
            Template(raw["switch-term"], "receiver", "source"),
            [.. raw["without"].List().Select(entry => SetAndGet(entry.Section("set", "get")))]
        );

    private static CorrectionQuery? Correction(YamlValue correction) =>
        !correction.Exists
            ? null
            : new(
                Query(correction["query"].Required(), TracePlaceholders) ?? "",
                Pattern(correction["corrected"].Required())!,
                Pattern(correction["uncorrected"].Required())!,
                Pattern(correction["interpolated"])
            )
            {
                Type = Query(correction["type"], TracePlaceholders),
                FullType = Pattern(correction["full-type"]),
                PartialType = Pattern(correction["partial-type"]),
                NoneType = Pattern(correction["none-type"]),
                TypeIsHint = correction["type-is-hint"].Flag() ?? false,
                PortsQuery = Query(correction["ports-query"], TracePlaceholders),
                Ports = Pattern(correction["ports"]),
            };

    private static StateQuery State(YamlValue value) =>
        new(
            value.Section("of", "query", "neutral", "option")["of"].Required().Word<Alteration>("kind of state")
                ?? default,
            Query(value["query"].Required(), StatePlaceholders) ?? "",
            Pattern(value["neutral"]),
            value["option"].Flag() ?? false
        );

    private static ModeCommands? Mode(YamlValue mode) =>
        mode.Exists
            ? new(
                Query(mode["query"].Required()) ?? "",
                mode["reply"].Required().Text() ?? "",
                Commands(mode["set"].Required())
            )
            : null;

    private static Version? Firmware(YamlValue value)
    {
        if (!Version.TryParse(value.Text(), out var version) && value.Exists)
        {
            value.Problem("write the version like 1.6.1.");
        }

        return version;
    }

    private static Expectation Expect(YamlValue value) =>
        new(
            Query(value.Section("query", "reply", "otherwise")["query"].Required(), TracePlaceholders) ?? "",
            Template(value["reply"].Required(), TracePlaceholders) ?? "",
            value["otherwise"].Text()
        );

    private static string[] Commands(YamlValue list, params string[] placeholders) =>
        [.. list.List().Select(item => Template(item.Required(), placeholders)).OfType<string>()];

    private static string[] EndingInQuery(YamlValue list, params string[] placeholders)
    {
        string[] commands = Commands(list, placeholders);
        if (list.Exists && (commands.Length == 0 || !ScpiSession.IsQuery(commands[^1])))
        {
            list.Problem($"{list.Name} must end with a query, such as \"*OPC?\" for a sweep.");
        }

        return commands;
    }

    private static string? Query(YamlValue value, params string[] placeholders)
    {
        string? query = Template(value, placeholders);
        if (query is not null && !ScpiSession.IsQuery(query))
        {
            value.Problem($"{PlainText.Quote(query)} is not a query: it has no question mark.");
        }

        return query;
    }

    private static string? Template(YamlValue value, params string[] placeholders)
    {
        string? text = value.Command();
        foreach (
            string used in Placeholder().Matches(text ?? "").Select(match => match.Groups[1].Value).Except(placeholders)
        )
        {
            value.Problem(Spelling.Unknown("placeholder", used, placeholders));
        }

        if (Preset().IsMatch(text ?? ""))
        {
            value.Problem(
                $"{PlainText.Quote(text!)} presets the analyzer, which destroys the user's calibration. Remove it."
            );
        }

        return text;
    }

    private static Regex? Pattern(YamlValue value)
    {
        try
        {
            return value.Text() is { } pattern
                ? new Regex(pattern, RegexOptions.IgnoreCase, TimeSpan.FromSeconds(1))
                : null;
        }
        catch (ArgumentException error)
        {
            value.Problem($"{value.Name} is not a regular expression: {PlainText.Printable(error.Message)}");
            return null;
        }
    }

    [GeneratedRegex(@"\{([^}]*)\}")]
    private static partial Regex Placeholder();

    [GeneratedRegex(@"\*RST|\bSYST(em)?:[FU]?PRES", RegexOptions.IgnoreCase)]
    private static partial Regex Preset();
}
