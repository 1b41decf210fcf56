using System.Globalization;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Yaml;

public sealed record YamlEntry(string Key, int Line, YamlValue Value);

/// <summary>
/// A place in a file. Reading a bad value notes the problem and gives null, so that all problems are found in one pass.
/// </summary>
public sealed record YamlValue(YamlFile File, string Name, int Line)
{
    public string? Scalar { get; init; }

    public IReadOnlyList<YamlValue>? Items { get; init; }

    public IReadOnlyList<YamlEntry>? Entries { get; init; }

    public bool Exists => Scalar is not null || Items is not null || Entries is not null;

    public YamlValue this[string key] =>
        Entries?.FirstOrDefault(entry => Same(entry.Key, key))?.Value ?? new YamlValue(File, key, Line);

    public void Problem(string text) => File.Problem(Line, text);

    /// <summary>Declares this to be a section with these keys and no others.</summary>
    public YamlValue Section(params string[] keys)
    {
        foreach (var entry in Named())
        {
            if (!keys.Any(key => Same(entry.Key, key)))
            {
                bool unspaced = entry.Key.Contains(':', StringComparison.Ordinal);
                File.Problem(
                    entry.Line,
                    unspaced
                        ? $"{PlainText.Quote(entry.Key)} needs a space after its colon."
                        : Spelling.Unknown("key", entry.Key, keys)
                );
            }
            else if (!entry.Value.Exists)
            {
                // An empty `min:` that was skipped would pass anything.
                File.Problem(entry.Line, $"{PlainText.Quote(entry.Key)} has no value. Give one, or remove the key.");
            }
        }

        return this;
    }

    /// <summary>The entries of a section whose keys the user chooses.</summary>
    public IReadOnlyList<YamlEntry> Named()
    {
        if (Exists && Entries is null)
        {
            Problem($"{Name} must hold `key: value` entries here.");
        }

        return Entries ?? [];
    }

    /// <summary>A list; one value counts as a list of one.</summary>
    public IReadOnlyList<YamlValue> List() => Items ?? (Exists ? [this] : []);

    public YamlValue Required()
    {
        if (!Exists)
        {
            Problem($"{PlainText.Quote(Name)} is missing.");
        }

        return this;
    }

    public string? Text()
    {
        if (Exists && Scalar is null)
        {
            Problem($"{Name} must be a single value. Put text that holds a colon or brackets in quotes.");
        }

        return Scalar;
    }

    /// <summary>Text by which runs are found. PostgreSQL cannot index a longer one.</summary>
    public string? Label()
    {
        const int Longest = 600;
        if (Scalar?.Length > Longest && !File.Stored)
        {
            Problem($"{Name} has {Scalar.Length} characters, and the most is {Longest}. Shorten it.");
        }

        return Text();
    }

    /// <summary>A command for an instrument: one line of printable ASCII.</summary>
    public string? Command()
    {
        string? text = Text();
        if (text is not null && (text.Length == 0 || text.Any(c => c is < ' ' or > '~')))
        {
            Problem($"{PlainText.Quote(text)} is not a command. Write one line of plain ASCII.");
        }

        return text;
    }

    public T? Read<T>(Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Text() is { } text ? parse(text) : null;
        }
        catch (InputException error)
        {
            File.Problem(Line, Rf.Input.Problem.Of(error));
            return null;
        }
    }

    /// <summary>A command that an instrument answers.</summary>
    public string Query()
    {
        if (Command()?.Contains('?', StringComparison.Ordinal) == false)
        {
            Problem($"{PlainText.Quote(Scalar!)} is not a query: it has no question mark.");
        }

        return Scalar ?? "";
    }

    public double? Dbm() => Number(Dimension.Dbm);

    internal double? Number(Dimension dimension, double least = double.MinValue, double most = double.MaxValue) =>
        Read(text =>
        {
            double value = dimension.Parse(text);
            if (!(value >= least && value <= most))
            {
                throw new InputException(
                    $"{Name} {PlainText.Quote(text)} is out of range: "
                        + (
                            value < least
                                ? $"the least is {Formats.Short(least)}."
                                : $"the most is {Formats.Short(most)}."
                        )
                );
            }

            return value;
        });

    public int? Whole(int least, int most) =>
        Read(text =>
        {
            if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value) || value < least || value > most)
            {
                throw new InputException(
                    $"{Name} {PlainText.Quote(text)} must be a whole number from {least} to {most}."
                );
            }

            return value;
        });

    public bool? Flag() =>
        Read(text =>
            text.ToLowerInvariant() switch
            {
                "true" or "yes" or "on" => true,
                "false" or "no" or "off" => false,
                _ => throw new InputException($"{Name} {PlainText.Quote(text)} must be true or false."),
            }
        );

    public T? Word<T>(string? what = null)
        where T : struct, Enum => Read(text => Keyword.Parse<T>(text, what ?? Name));

    public DateOnly? Date() =>
        Read(text =>
        {
            string[] formats = ["yyyy-M-d", "yyyy/M/d"];
            if (!DateOnly.TryParseExact(text, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
            {
                throw new InputException(
                    $"{Name} {PlainText.Quote(text)} is not a date with the year first. Write it like 2031-06-30."
                );
            }

            return date;
        });

    private static bool Same(string a, string b) => Spelling.Fold(a) == Spelling.Fold(b);
}
