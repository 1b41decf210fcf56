using System.Globalization;
using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files.Touchstone;

internal enum TouchstoneSection
{
    Header,
    Information,
    Network,
    Noise,
    End,
}

/// <summary>What a Touchstone file's option line and keywords have said so far.</summary>
internal sealed partial class TouchstoneHeader
{
    private bool _listingReferences;

    public TouchstoneSection Section { get; set; }

    public string? Version { get; private set; }

    /// <summary>The option line as it was written.</summary>
    public string? Options { get; private set; }

    public double HzPerUnit { get; private set; } = 1e9;

    public char Kind { get; private set; } = 'S';

    public PairFormat Format { get; private set; }

    public int? Ports { get; set; }

    public int? Frequencies { get; private set; }

    public string Matrix { get; private set; } = "full";

    public string? TwoPortOrder { get; private set; }

    public List<double> ReferenceOhm { get; } = [];

    /// <summary>A [Reference] list may run on over the following lines.</summary>
    public bool AwaitsReferences => _listingReferences && ReferenceOhm.Count < Ports;

    public static int? PortsFromName(string name) =>
        Extension().Match(name) is { Success: true } match
            ? int.Parse(match.Groups[1].Value, CultureInfo.InvariantCulture)
            : null;

    /// <summary>Other formats start their comments with the same sign.</summary>
    public static bool IsOptionLine(string line) =>
        line.StartsWith('#')
        && Words(line[1..].Split('!')[0].ToUpperInvariant()) is { Length: > 1 } words
        && Array.TrueForAll(words, word => IsOption(word) || !char.IsLetter(word[0]))
        && Array.Exists(words, word => word is "S" or "Y" or "Z" or "MA" or "DB" or "RI");

    /// <summary>A line of prose that starts with the sign of the option line.</summary>
    public static bool IsProse(string line) =>
        Words(line[1..].ToUpperInvariant()) is [var first, _, ..] words
        && !IsOption(first)
        && words.Count(IsOption) < 2;

    public void ReadOptions(string line)
    {
        Options = string.Join(' ', Words(line));
        var words = new Queue<string>(Words(line[1..].ToUpperInvariant()));
        if (words.Intersect(["MA", "DB", "RI"]).Count() > 1 || words.Intersect(["HZ", "KHZ", "MHZ", "GHZ"]).Count() > 1)
        {
            throw new InputException("the option line gives two units or two formats. Keep one of each.");
        }

        while (words.TryDequeue(out string? word))
        {
            if (Dimension.Frequency.Factor(word) is { } factor)
            {
                HzPerUnit = factor;
            }
            else if (word is "S" or "Y" or "Z")
            {
                Kind = word[0];
            }
            else if (word is "MA" or "DB" or "RI")
            {
                Format =
                    word == "MA" ? PairFormat.MagnitudeAngle
                    : word == "DB" ? PairFormat.DecibelAngle
                    : PairFormat.RealImaginary;
            }
            else if (word is ['R'] or ['R', >= '0' and <= '9', ..])
            {
                ReadResistances(word[1..], words);
            }
            else if (word is not ("OHM" or "OHMS"))
            {
                throw new InputException(
                    word is "H" or "G"
                        ? $"{word} parameters are not supported. Save the data as S parameters."
                        : $"unknown option {PlainText.Quote(word)}. An option line reads like \"# MHz S DB R 50\"."
                );
            }
        }

        if (OptionTwiceS().IsMatch(line))
        {
            throw new InputException("the first column is time, not frequency. Save a frequency sweep.");
        }
    }

    public void ReadKeyword(string line)
    {
        int close = line.IndexOf(']', StringComparison.Ordinal);
        string keyword =
            close < 0
                ? line
                : string.Join(' ', Words(line[1..close].ToLowerInvariant().Replace('_', ' ').Replace('-', ' ')));
        string value = line[(close + 1)..].Trim().TrimEnd(';').ToLowerInvariant();
        _listingReferences = false;
        if (Section == TouchstoneSection.Information)
        {
            Section = keyword == "end information" ? TouchstoneSection.Header : Section;
            return;
        }

        if (Section != TouchstoneSection.Header && keyword is not ("noise data" or "end"))
        {
            throw new InputException(
                $"{PlainText.Quote(line)} comes after the data has begun. Move it above [Network Data]."
            );
        }

        switch (keyword)
        {
            case "version":
                Version = OneOf(value.Replace(',', '.'), "[Version]", "2.0", "2.1", "2");
                break;
            case "number of ports":
                Ports = Count(value);
                break;
            case "number of frequencies":
                Frequencies = Count(value);
                break;
            case "two port data order":
                TwoPortOrder = OneOf(value, "[Two-Port Data Order]", "12_21", "21_12");
                break;
            case "matrix format":
                Matrix = OneOf(value, "[Matrix Format]", "full", "lower", "upper");
                break;
            case "reference":
                ReferenceOhm.Clear();
                _listingReferences = true;
                AddReferences(value);
                break;
            case "mixed mode order":
                throw new InputException("mixed-mode data is not supported. Save single-ended S parameters.");
            case "number of noise frequencies":
                break;
            default:
                Section = keyword switch
                {
                    "begin information" => TouchstoneSection.Information,
                    "network data" => TouchstoneSection.Network,
                    "noise data" => TouchstoneSection.Noise,
                    "end" => TouchstoneSection.End,
                    _ => throw new InputException($"unknown keyword {PlainText.Quote(line)}."),
                };
                break;
        }
    }

    public void AddReferences(string text) => ReferenceOhm.AddRange(Words(text).Select(Resistance));

    private static string[] Words(string text) =>
        text.Split([' ', '\t', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries);

    private static bool IsOption(string word) =>
        word
            is "S"
                or "Y"
                or "Z"
                or "H"
                or "G"
                or "MA"
                or "DB"
                or "RI"
                or "OHM"
                or "OHMS"
                or ['R']
                or ['R', >= '0' and <= '9', ..]
        || Dimension.Frequency.Factor(word) is not null;

    private static string OneOf(string value, string what, params string[] choices)
    {
        if (!choices.Contains(value))
        {
            throw new InputException(Spelling.Unknown(what, value, choices));
        }

        return value;
    }

    private static int Count(string text)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int count) || count <= 0)
        {
            throw new InputException($"{PlainText.Quote(text)} is not a count.");
        }

        return count;
    }

    private static double Resistance(string text)
    {
        if (text.StartsWith('('))
        {
            // scikit-rf writes a complex reference as (50+0j).
            int real = text.IndexOf("+0J)", StringComparison.OrdinalIgnoreCase);
            return real > 0 ? Resistance(text[1..real]) : double.NaN;
        }

        if (
            !double.TryParse(text.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double ohm)
            || !(ohm > 0)
            || !double.IsFinite(ohm)
        )
        {
            throw new InputException(
                $"{PlainText.Quote(text)} is not a reference resistance. Expected a positive number, like 50."
            );
        }

        return ohm;
    }

    private void ReadResistances(string attached, Queue<string> words)
    {
        ReferenceOhm.Clear();
        AddReferences(attached);
        while (words.TryPeek(out string? next) && !char.IsLetter(next[0]))
        {
            AddReferences(words.Dequeue());
        }
    }

    [GeneratedRegex(@"\.[syz]([0-9]{1,4})p(\.[a-z]{2,4})?$", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex Extension();

    [GeneratedRegex(@"^#\s*s\s+s\b", RegexOptions.IgnoreCase | RegexOptions.CultureInvariant)]
    private static partial Regex OptionTwiceS();
}
