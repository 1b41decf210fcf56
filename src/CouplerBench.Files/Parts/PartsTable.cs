using System.Globalization;
using System.Text;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;
using ExcelDataReader;

namespace CouplerBench.Files.Parts;

/// <summary>A family's table, as a spreadsheet saves it: a row for each part, named in the column `part`.</summary>
internal sealed class PartsTable
{
    public const string PartColumn = "part";

    private const int MaxMegabytes = 16;

    private readonly OrderedDictionary<string, Dictionary<string, string>> _rows = new(
        StringComparer.OrdinalIgnoreCase
    );

    private PartsTable(string path)
    {
        Path = path;
        var lines = Lines(path);
        int header = lines.FindIndex(IsHeader);
        if (header < 0)
        {
            throw new InputException(
                $"{Phrase.File(path)}: no column is titled `{PartColumn}`. It names each row's part."
            );
        }

        var titles = lines[header].ConvertAll(Spelling.Fold);
        if (
            titles
                .Where(title => title.Length > 0)
                .CountBy(title => title)
                .FirstOrDefault(title => title.Value > 1)
                .Key is
            { } twice
        )
        {
            throw InputException.At(path, header + 1, $"two columns are titled {PlainText.Quote(twice)}. Keep one.");
        }

        foreach (
            var (index, cells) in lines
                .Index()
                .Skip(header + 1)
                .Where(line => line.Item.Exists(cell => cell.Length > 0) && !IsHeader(line.Item))
        )
        {
            Add(titles, cells, index + 1);
        }
    }

    public string Path { get; }

    public IReadOnlyList<string> Names => _rows.Keys;

    public IEnumerable<IReadOnlyDictionary<string, string>> Rows => _rows.Values;

    /// <summary>Null if the sequence names no table.</summary>
    public static PartsTable? Of(YamlFile sequence, SourceText source) =>
        sequence.Root["parts"].Text() is { } name ? new PartsTable(YamlFile.Beside(source, name)) : null;

    /// <summary>
    /// What may be a part's number in a table that is not sound. Without its title, that is any first cell.
    /// </summary>
    public static IEnumerable<string> LikelyNames(string path)
    {
        var lines = Lines(path);
        int column = lines.Find(IsHeader)?.FindIndex(cell => Spelling.Fold(cell) == PartColumn) ?? 0;
        return lines.Select(cells => cells.ElementAtOrDefault(column)).OfType<string>();
    }

    public IReadOnlyDictionary<string, string> Row(string? part)
    {
        if (part is not null)
        {
            return _rows.GetValueOrDefault(part.Trim())
                ?? throw new InputException($"{Phrase.File(Path)}: {Spelling.Unknown("part", part, Names)}");
        }

        if (_rows.Count == 1)
        {
            return _rows.GetAt(0).Value;
        }

        string example = _rows.Count > 0 ? $", such as {PlainText.Quote(Names[0])}" : "";
        throw new InputException(
            $"{Phrase.File(Path)} holds {PlainText.Count(_rows.Count, "part")}. Choose one with "
                + $"{Phrase.Field("part")}{example}."
        );
    }

    private static bool IsHeader(List<string> cells) => cells.Exists(cell => Spelling.Fold(cell) == PartColumn);

    private static List<List<string>> Read(IExcelDataReader reader)
    {
        var lines = new List<List<string>>();
        while (reader.Read())
        {
            lines.Add(
                [
                    .. Enumerable
                        .Range(0, reader.FieldCount)
                        .Select(reader.GetValue)
                        .Select(cell => Convert.ToString(cell, CultureInfo.InvariantCulture)?.Trim() ?? ""),
                ]
            );
        }

        return lines;
    }

    /// <summary>The first sheet that has the column counts.</summary>
    private static List<List<string>> Workbook(byte[] bytes)
    {
        using var reader = ExcelReaderFactory.CreateReader(new MemoryStream(bytes));
        var lines = Read(reader);
        while (!lines.Exists(IsHeader) && reader.NextResult())
        {
            lines = Read(reader);
        }

        return lines;
    }

    /// <summary>
    /// The separator is the one that splits the titles. Counting would mistake decimal commas for it.
    /// </summary>
    private static List<List<string>> Text(byte[] utf8) =>
        ",;\t|"
            .Select(separator =>
            {
                using var reader = ExcelReaderFactory.CreateCsvReader(
                    new MemoryStream(utf8),
                    new ExcelReaderConfiguration { AutodetectSeparators = [separator] }
                );
                return Read(reader);
            })
            .MaxBy(lines => lines.Find(IsHeader)?.Count(title => title.Length > 0) ?? 0)!;

    private static List<List<string>> Lines(string path)
    {
        byte[] bytes = InputFile.Read(path, MaxMegabytes);
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return bytes is [(byte)'P', (byte)'K', 3, 4, ..] or [0xD0, 0xCF, ..]
                ? Workbook(bytes)
                : Text(Encoding.UTF8.GetBytes(TextEncoding.DecodeWords(bytes, path)));
        }
        catch (Exception error) when (error is not (InputException or OutOfMemoryException))
        {
            // The library fails in many ways on a damaged package.
            throw new InputException(
                $"{Phrase.File(path)} cannot be read as a table ({PlainText.Printable(error.Message)}). Save it as "
                    + $".xlsx or CSV."
            );
        }
    }

    private void Add(List<string> titles, List<string> cells, int line)
    {
        // A decimal comma among commas moves every later cell under the wrong title.
        if (cells.FindLastIndex(cell => cell.Length > 0) > titles.FindLastIndex(title => title.Length > 0))
        {
            throw InputException.At(
                Path,
                line,
                "this row has more cells than there are titles. "
                    + "With decimal commas, separate the columns by semicolons."
            );
        }

        var row = titles.Zip(cells).Where(cell => cell.First.Length > 0).ToDictionary();
        string part = row[PartColumn];
        if (part.Length == 0 || !_rows.TryAdd(part, row))
        {
            throw InputException.At(
                Path,
                line,
                part.Length == 0
                    ? "this row names no part. Name it, or remove the row."
                    : $"{PlainText.Quote(part)} has a row already. Keep one."
            );
        }
    }
}
