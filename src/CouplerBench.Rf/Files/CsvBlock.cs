using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Files;

/// <summary>One run of number rows in a CSV file, with the lines of text above it.</summary>
internal sealed partial class CsvBlock(char separator, List<(int Number, string Text)> preamble)
{
    public char Separator => separator;

    public List<(int Number, string Text)> Preamble => preamble;

    public List<int> LineNumbers { get; } = [];

    public List<List<double>> Columns { get; } = [];

    /// <summary>The unit typed in each column's cells, if any.</summary>
    public List<string> Units { get; } = [];

    /// <summary>Empty columns to the left of the table.</summary>
    public int Indent { get; private set; }

    /// <summary>Set when a cell reads like 1,234 and no other cell shows that commas are decimal marks.</summary>
    private (int Line, string Text)? Ambiguous { get; set; }

    private bool CommaIsDecimal { get; set; }

    public static List<CsvBlock> Split(ReadOnlyMemory<byte> text, string name)
    {
        var blocks = new List<CsvBlock>();
        List<(int Number, string Text)> words = [];
        CsvBlock? open = null;
        using var reader = new StringReader(System.Text.Encoding.UTF8.GetString(text.Span));
        for (int number = 1; reader.ReadLine()?.Trim() is { } line; number++)
        {
            if (line.AsSpan().Trim(",;|\"\t ").IsEmpty || (open is not null && line[0] is '!' or '#' or '%'))
            {
                continue;
            }

            if (open is not null && StartsWithNumber().IsMatch(line))
            {
                open.Add(line, number, name);
            }
            else if (CsvRow.NumericSeparator(line) is { } separator)
            {
                blocks.Add(open = new CsvBlock(separator, words));
                open.Add(line, number, name);
                words = [];
            }
            else
            {
                open = null;
                words.Add((number, line));
            }
        }

        if (blocks.Find(block => block is { Ambiguous: not null, CommaIsDecimal: false })?.Ambiguous is var (at, cell))
        {
            throw InputException.At(name, at, $"the comma in {PlainText.Quote(cell)} may mark decimals or thousands. Save the numbers with a decimal point and no grouping.");
        }

        return blocks;
    }

    private void Add(string line, int number, string name)
    {
        var cells = CsvRow.Split(line, separator);
        if (Columns.Count == 0)
        {
            Indent = cells.FindIndex(cell => cell.Length > 0);
            Columns.AddRange(cells.Skip(Indent).Select(_ => new List<double>()));
            Units.AddRange(cells.Skip(Indent).Select(cell => CsvCell.Parse(cell)?.Unit ?? ""));
        }

        if (cells.Count != Indent + Columns.Count)
        {
            throw InputException.At(name, number, $"this row has {PlainText.Count(cells.Count, "value")}, but the rows above have {Indent + Columns.Count}.");
        }

        LineNumbers.Add(number);
        for (int i = 0; i < Columns.Count; i++)
        {
            string text = cells[Indent + i];
            var cell = CsvCell.Parse(text) ?? throw InputException.At(name, number, $"{PlainText.Quote(text)} is not a number.");
            Columns[i].Add(InColumnUnit(cell, Units[i]) ?? throw InputException.At(name, number, $"{PlainText.Quote(text)} is not in the unit of the rows above."));
            if (text.Contains(',', StringComparison.Ordinal))
            {
                bool grouped = LooksGrouped().IsMatch(text);
                CommaIsDecimal |= !grouped;
                Ambiguous ??= grouped ? (number, text) : null;
            }
        }
    }

    private static double? InColumnUnit(CsvCell cell, string unit) =>
        cell.Unit == unit || cell.Unit is "dB" or "deg" or "°" || (cell.Unit == "" && !unit.EndsWith("Hz", StringComparison.Ordinal))
            ? cell.Value
            : cell.Value * Rf.Units.Dimension.Frequency.Factor(cell.Unit) / Rf.Units.Dimension.Frequency.Factor(unit);

    [GeneratedRegex("""^[\s",;|]*[-+\u2212]?[.,]?[0-9]""")]
    private static partial Regex StartsWithNumber();

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2},[0-9]{3}([^0-9eE]|$)")]
    private static partial Regex LooksGrouped();
}
