using System.Text.RegularExpressions;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files.Tables;

internal enum ColumnPart
{
    Unknown,
    Decibels,
    Magnitude,
    Degrees,
    Radians,
    Real,
    Imaginary,
    Resistance,
    Reactance,
    Vswr,

    /// <summary>Whatever the analyzer's screen showed: the file does not say.</summary>
    Formatted,
}

/// <summary>
/// What a column's title says: <c>S21(DB)</c>, <c>dB(S(2,1))</c>, <c>re:Trc1_S11</c>, <c>Isolation (dB)</c>.
/// </summary>
/// <param name="Words">The words of the title, without the parameter's name and a solver's variables.</param>
internal sealed partial record ColumnTitle(string Text, SParameter? Parameter, ColumnPart Part, List<string> Words)
{
    /// <summary>Where a title in a coupler's own words belongs, with the ports in P1…P4 order.</summary>
    public SParameter? Role =>
        Mentions("coupling", "coupled") ? new(4, 2)
        : Mentions("isolation", "isolated") ? new(4, 1)
        : Mentions("insertion", "through", "thru") ? new(2, 1)
        : null;

    /// <summary>A power, which is no ratio.</summary>
    public bool IsLevel => Mentions("dbm", "dbuv", "dbmv", "dbw");

    public bool IsGain => Mentions("gain");

    public bool IsLoss => Mentions("loss", "attenuation");

    /// <summary>Why the column is not part of the sweep; null if it may be.</summary>
    public string? Objection =>
        MixedMode().IsMatch(Text) ? "they are mixed-mode"
        : OtherParameter().IsMatch(Text) ? "they are Y or Z parameters, or of a higher mode"
        : Mentions("mem", "memory") ? "they are stored traces"
        : Mentions("limit", "spec", "margin")
        || (Parameter is null && Mentions("min", "max", "directivity", "flatness", "return", "rl", "vswr", "swr"))
            ? "they name no trace that is read"
        : null;

    public static ColumnTitle Parse(string title, PortLabels? portNames = null)
    {
        string text = Variables().Replace(title, "");
        var name = ParameterName().Match(text);
        int Port(string group) => (portNames ?? new PortLabels()).NumberOf(name.Groups[group].Value.Trim());

        var words = WordsOf(name.Success ? text.Remove(name.Index, name.Length).Insert(name.Index, " ") : text);
        return new ColumnTitle(
            text,
            name.Success ? new SParameter(Port("to"), Port("from")) : null,
            PartOf(words, text),
            words
        );
    }

    /// <summary>The factor of the frequency unit that a title names, if it names one.</summary>
    public static double? HzPerUnit(string title) =>
        WordsOf(title).Select(Dimension.Frequency.Factor).FirstOrDefault(factor => factor is not null);

    public static bool NamesFrequency(string title) =>
        WordsOf(title).Exists(word => word is "f" or "stimulus" || word.StartsWith("freq", StringComparison.Ordinal));

    public static bool IsFrequency(string title) =>
        (NamesFrequency(title) || HzPerUnit(title) is not null)
        && Parse(title) is { Parameter: null, Part: ColumnPart.Unknown };

    /// <summary>Whether a whole line could be the titles. A row of units alone, or a subheading, is not.</summary>
    public static bool IsTitleRow(string line) =>
        line.Length < 200_000
        && (NamesFrequency(line) || (HzPerUnit(line) is not null && ParameterName().IsMatch(line)));

    public static bool NamesData(string title) =>
        IsFrequency(title) || Parse(title) is not { Parameter: null, Part: ColumnPart.Unknown };

    /// <summary>One word at most, which is neither a title nor a number that was lost.</summary>
    public static bool CouldBeUnit(string cell) =>
        !ParameterName().IsMatch(cell)
        && TableCell.Parse(cell) is null
        && WordsOf(cell) is [] or [not ("nan" or "inf" or "ref" or "div" or "f" or ['f', 'r', 'e', 'q', ..])];

    private static ColumnPart PartOf(List<string> words, string text)
    {
        bool Has(params string[] any) => words.Intersect(any).Any();

        bool ohms = Has("ohm", "ohms") || text.AsSpan().ContainsAny('\u03A9', '\u2126');
        bool real = Has("re", "real");
        bool imaginary = Has("im", "imag", "imaginary");

        // Ten times the logarithm of an amplitude is half its level, and a delay or an admittance is no S-parameter.
        bool foreign =
            Has("delay", "ms", "ns", "ps", "siemens", "admittance", "dbm")
            || text.Contains("(S)", StringComparison.OrdinalIgnoreCase)
            || text.Contains("[s]", StringComparison.OrdinalIgnoreCase)
            || text.Contains("dB10", StringComparison.OrdinalIgnoreCase);
        return foreign ? ColumnPart.Unknown
            : Has("resistance") || (ohms && (real || Has("r"))) ? ColumnPart.Resistance
            : Has("reactance") || (ohms && (imaginary || Has("x", "jx"))) ? ColumnPart.Reactance
            : ohms || Has("impedance") ? ColumnPart.Unknown
            : Has("rad", "radians") ? ColumnPart.Radians
            : Has("swr", "vswr") ? ColumnPart.Vswr
            : real ? ColumnPart.Real
            : imaginary ? ColumnPart.Imaginary
            : Has("deg", "degree", "degrees", "ang", "angle", "arg", "phase")
            || text.Contains('°', StringComparison.Ordinal)
                ? ColumnPart.Degrees
            : Has("db", "dbc", "log", "logmag", "logm") ? ColumnPart.Decibels
            : Has("mag", "magnitude", "lin", "linear", "linmag", "abs") ? ColumnPart.Magnitude
            : Has("formatted") ? ColumnPart.Formatted
            : ColumnPart.Unknown;
    }

    private static List<string> WordsOf(string title) =>
        [
            .. Word()
                .Matches(title.ToLowerInvariant())
                .Select(match => match.Value.Replace(" ", "", StringComparison.Ordinal)),
        ];

    private bool Mentions(params string[] any) => Words.Intersect(any).Any();

    [GeneratedRegex(@"(?<![a-z])d b(?![a-z])|[a-z]+")]
    private static partial Regex Word();

    // S21, S2,1, S_21, S10_1, S2(1),1(1), S(2,1), S[2,1], S[2][1], St(Port2,Port1), and reS21.
    [GeneratedRegex(
        @"(?:(?<![a-z])|(?<=\b(?:re|im|db|mag|ang)))S(?:t?\s?[(\[](?<to>[^(),\[\]]{1,60}),"
            + @"(?<from>[^(),\[\]]{1,60})[)\]]"
            + @"|\[(?<to>[1-9][0-9]?)\]\[(?<from>[1-9][0-9]?)\]"
            + @"|(?<to>[1-9][0-9]?)(?:\(1\))?[,_](?<from>[1-9][0-9]?)(?:\(1\))?(?![0-9])"
            + @"|[ _]?(?<to>[1-9])(?<from>[1-9])(?![0-9]))",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex ParameterName();

    [GeneratedRegex(
        @"(?<![a-z])S(dd|dc|cd|cc|sd|sc|ds|cs)[ _(\[]?[0-9]|St?\((diff|comm)",
        RegexOptions.IgnoreCase | RegexOptions.CultureInvariant
    )]
    private static partial Regex MixedMode();

    [GeneratedRegex(
        @"(?<![A-Za-z])([YZ]t?\s?[(\[][^()]*,|[YZ][1-9],?[1-9]|[YZ]\[[0-9]+\]\[|[YZ]\s?(<-|←))"
            + @"|St?\([^()]*:[2-9]|S[0-9]+\([2-9]\)|S[0-9]+\(1\),[0-9]+\([2-9]"
    )]
    private static partial Regex OtherParameter();

    // HFSS ends a title with the values of its variables, and CST puts them in brackets.
    [GeneratedRegex(@"\s-\s+\S+='.*$|\([^()]*=[^()]*\)")]
    private static partial Regex Variables();
}
