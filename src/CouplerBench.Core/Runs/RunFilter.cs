using System.Globalization;
using CouplerBench.Core.Line;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Runs;

/// <summary>Which runs. Text must match exactly, but for a lot's letter case, and both times are included.</summary>
public sealed record RunFilter
{
    private static readonly string[] TimeFormats =
    [
        "yyyy-M-d'T'H:mmK",
        "yyyy-M-d'T'H:mm:ss.FFFFFFFK",
        "yyyy-M-d H:mmK",
        "yyyy-M-d H:mm:ss.FFFFFFFK",
    ];

    public static IReadOnlyList<string> Names { get; } =
    [
        "serial",
        "part",
        "lot",
        "station",
        "verdict",
        "since",
        "until",
        "limit",
        "search",
        "kind",
        "stage",
        "sequence",
        "revision",
    ];

    public string? Serial { get; init; }

    public string? Part { get; init; }

    public string? Lot { get; init; }

    public string? Station { get; init; }

    public Verdict? Verdict { get; init; }

    /// <summary>Any part of a serial, part, lot, operator or note, in any letter case.</summary>
    public string? Search { get; init; }

    /// <summary>Null for every kind but calibrations.</summary>
    public RunKind? Kind { get; init; }

    public string? Stage { get; init; }

    /// <summary>The sequence's name.</summary>
    public string? Sequence { get; init; }

    public string? Revision { get; init; }

    public DateTimeOffset? Since { get; init; }

    public DateTimeOffset? Until { get; init; }

    public int? Limit { get; init; }

    /// <summary>Only runs that are listed after the one with this id: the next page.</summary>
    public string? After { get; init; }

    /// <summary>For programs, where an empty filter is an unset variable and must not select every run.</summary>
    public static RunFilter ParseStrictly(Func<string, string?> option)
    {
        if (Names.FirstOrDefault(name => option(name)?.Trim() is "") is { } empty)
        {
            throw new InputException(
                $"The filter {PlainText.Quote(empty)} is empty. Give it a value, or leave it out."
            );
        }

        return Parse(option);
    }

    /// <summary>For a page's form, where an empty field selects everything.</summary>
    public static RunFilter Parse(Func<string, string?> option)
    {
        string? Given(string name) => option(name)?.Trim() is { Length: > 0 } text ? PlainText.Unescape(text) : null;
        return new RunFilter
        {
            Serial = Given("serial") is { } serial ? ScanCode.OfUnit(serial).Serial : null,
            Part = Given("part"),
            Lot = Given("lot"),
            Station = Given("station"),
            Search = Given("search") is { } search ? ScanCode.OfUnit(search).Serial : null,
            Stage = Given("stage") is { } stage ? Spelling.Fold(stage) : null,
            Sequence = Given("sequence"),
            Revision = Given("revision"),
            Kind = Given("kind") is { } kind ? Keyword.Parse<RunKind>(kind, "kind") : null,
            Verdict = Given("verdict") is { } verdict ? Keyword.Parse<Verdict>(verdict, "verdict") : null,
            Since = Given("since") is { } since ? Time(since, endOfDay: false) : null,
            Until = Given("until") is { } until ? Time(until, endOfDay: true) : null,
            Limit = Given("limit") is { } limit ? Count(limit) : null,
        };
    }

    /// <summary>Sifts by what the store's query leaves open.</summary>
    public bool Finds(Run run) =>
        (Verdict ?? run.Verdict) == run.Verdict
        && (Stage ?? run.Basis.Stage) == run.Basis.Stage
        && (
            Search is null
            || Array.Exists([run.Serial, run.Part, run.Lot, run.Operator, .. run.Marks.Notes], text =>
                text?.Contains(Search, StringComparison.OrdinalIgnoreCase) == true
            )
        );

    /// <summary>The filter in words, for a report's heading.</summary>
    public override string ToString()
    {
        (string Name, string? Value)[] parts =
        [
            ("part", Part),
            ("lot", Lot),
            ("serial", Serial),
            ("station", Station),
            ("stage", Stage),
            ("sequence", Sequence),
            ("revision", Revision),
            ("holding", Search),
            ("kind", Kind?.Word()),
            ("verdict", Verdict?.Word()),
            ("since", Since is { } since ? Rf.Units.Formats.Time(since) : null),
            ("until", Until is { } until ? Rf.Units.Formats.Time(until) : null),
            ("the newest", Limit?.ToString(CultureInfo.InvariantCulture)),
        ];
        return string.Join(
            ", ",
            parts
                .Where(part => part.Value is not null)
                .Select(part => $"{part.Name} {part.Value}")
                .DefaultIfEmpty("all runs")
        );
    }

    private static int Count(string text)
    {
        if (!int.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out int count) || count == 0)
        {
            throw new InputException($"The limit {PlainText.Quote(text)} must be a whole number from 1 up.");
        }

        return count;
    }

    private static DateTimeOffset Time(string text, bool endOfDay)
    {
        if (
            DateTimeOffset.TryParseExact(
                text,
                "yyyy-M-d",
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var day
            )
        )
        {
            return endOfDay ? day.AddMilliseconds(TimeSpan.MillisecondsPerDay - 1) : day;
        }

        if (
            !DateTimeOffset.TryParseExact(
                text,
                TimeFormats,
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
        )
        {
            throw new InputException(
                $"{PlainText.Quote(text)} is not a date. "
                    + "Write it like 2026-01-31 or 2026-01-31T09:30, in UTC unless you add an offset."
            );
        }

        return time;
    }
}
