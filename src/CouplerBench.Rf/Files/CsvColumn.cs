using System.Text.RegularExpressions;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files;

internal enum ColumnPart
{
    Unknown,
    Decibels,
    Magnitude,
    Degrees,
    Real,
    Imaginary,

    /// <summary>Whatever the analyzer's screen showed: the file does not say.</summary>
    Formatted,
}

/// <summary>What a column's title says: <c>S21(DB)</c>, <c>re:Trc1_S11</c>, <c>Isolation (dB)</c>.</summary>
internal sealed partial record CsvColumn(string Title, SParameter? Parameter, ColumnPart Part)
{
    /// <summary>Where a title in a coupler's own words belongs, with the ports in P1…P4 order.</summary>
    public SParameter? Role =>
        Mentions("coupling", "coupled") ? new(4, 2)
        : Mentions("isolation", "isolated") ? new(4, 1)
        : Mentions("insertion", "through", "thru") ? new(2, 1)
        : null;

    /// <summary>A limit, a result or a match that stands beside the sweep, and must not be taken for it.</summary>
    public bool IsAside =>
        Mentions("limit", "spec", "margin")
        || (Parameter is null && Mentions("min", "max", "directivity", "flatness", "return", "vswr"));

    public static CsvColumn Parse(string title)
    {
        var words = Words(title);
        bool Has(params string[] any) => words.Intersect(any).Any();
        var part =
            Has("rad", "radians") ? ColumnPart.Unknown
            : Has("re", "real") ? ColumnPart.Real
            : Has("im", "imag", "imaginary") ? ColumnPart.Imaginary
            : Has("deg", "degrees", "ang", "angle", "phase") || title.Contains('°', StringComparison.Ordinal)
                ? ColumnPart.Degrees
            : Has("db", "dbc", "log", "logmag") ? ColumnPart.Decibels
            : Has("mag", "magnitude", "lin", "linear") ? ColumnPart.Magnitude
            : Has("formatted") ? ColumnPart.Formatted
            : ColumnPart.Unknown;
        return new CsvColumn(title, NamedParameter(title), part);
    }

    public static SParameter? NamedParameter(string text) =>
        ParameterName().Match(text) is { Success: true } match
            ? new SParameter(match.Groups[1].Value[0] - '0', match.Groups[2].Value[0] - '0')
            : null;

    /// <summary>The factor of the frequency unit that a title names, if it names one.</summary>
    public static double? HzPerUnit(string title) =>
        Words(title).Select(Dimension.Frequency.Factor).FirstOrDefault(factor => factor is not null);

    public static bool IsFrequency(string title) =>
        HzPerUnit(title) is not null
        || Words(title)
            .Any(word => word == "f" || word.StartsWith("freq", StringComparison.Ordinal) || word == "stimulus");

    public static bool NamesData(string title) =>
        IsFrequency(title) || Parse(title) is not { Parameter: null, Part: ColumnPart.Unknown };

    /// <summary>One word at most, which is neither a title nor a number that was lost.</summary>
    public static bool CouldBeUnit(string cell) =>
        NamedParameter(cell) is null
        && Words(cell) is [] or [not ("nan" or "inf" or "ref" or "div" or "f" or ['f', 'r', 'e', 'q', ..])];

    private static List<string> Words(string title) =>
        [.. Word().Matches(title.ToLowerInvariant()).Select(match => match.Value)];

    private bool Mentions(params string[] any) => Words(Title).Intersect(any).Any();

    [GeneratedRegex("[a-z]+")]
    private static partial Regex Word();

    [GeneratedRegex("(?<![A-Za-z])[Ss]([1-9])([1-9])(?![0-9])")]
    private static partial Regex ParameterName();
}
