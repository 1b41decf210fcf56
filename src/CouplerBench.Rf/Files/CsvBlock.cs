using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Files;

/// <summary>One run of number rows in a CSV file, with the lines of text above it.</summary>
internal sealed partial class CsvBlock
{
    private readonly string _name;

    // The first cells that read like 1,234 and like 1.234.
    private readonly Dictionary<char, (int Line, string Text)> _doubtful = [];
    private bool _commaIsDecimal;

    private CsvBlock(string name, CsvLayout layout, List<(int Number, string Text)> preamble, string firstRow)
    {
        _name = name;
        Layout = layout;
        Preamble = preamble;
        Units = layout.Cells(firstRow).ConvertAll(cell => CsvCell.Parse(cell)?.Unit ?? "");
        Columns = Units.ConvertAll(_ => new List<double>());

        // A row with a bad cell must not pass for a line of the header.
        if (preamble is [.., var (number, text)] && !IsComment(text) && layout.HoldsNumber(text))
        {
            throw NotANumber(number, layout.Cells(text).Find(cell => CsvCell.Parse(cell) is null) ?? text);
        }
    }

    public CsvLayout Layout { get; }

    public List<(int Number, string Text)> Preamble { get; }

    public List<int> LineNumbers { get; } = [];

    public List<List<double>> Columns { get; }

    /// <summary>The unit typed in each column's cells, if any.</summary>
    public List<string> Units { get; }

    public static List<CsvBlock> Split(ReadOnlyMemory<byte> text, string name, List<string> warnings)
    {
        var blocks = new List<CsvBlock>();
        List<(int Number, string Text)> words = [];
        CsvBlock? open = null;
        using var reader = new StringReader(System.Text.Encoding.UTF8.GetString(text.Span));
        for (int number = 1; reader.ReadLine()?.Trim() is { } line; number++)
        {
            if (
                line.AsSpan().Trim(",;|\"\t ").IsEmpty
                || (IsComment(line) && (open is not null || IsUnderHeader(line, words)))
            )
            {
                continue;
            }

            if (open?.Layout.Continues(line) == true)
            {
                open.Add(line, number);
            }
            else if (!IsComment(line) && CsvLayout.Of(line, words.LastOrDefault().Text ?? "") is { } layout)
            {
                open = new CsvBlock(name, layout, words, line);
                open.Add(line, number);
                blocks.Add(open);
                words = [];
            }
            else
            {
                open = null;
                words.Add((number, line));
            }
        }

        if (open is not null && open.Preamble.Exists(line => line.Text.StartsWith("BEGIN", StringComparison.Ordinal)))
        {
            throw InputException.At(
                name,
                open.LineNumbers[^1],
                "the data has a BEGIN but no END, so the file is cut short. Save it again."
            );
        }

        blocks.ForEach(block => block.RefuseGrouping());
        if (blocks.Count > 0 && words.Find(line => blocks[^1].Layout.HoldsNumber(line.Text)) is { Number: > 0 } footer)
        {
            warnings.Add($"Line {footer.Number} holds numbers but is not a row of the table, and was skipped.");
        }

        return blocks;
    }

    private static bool IsComment(string line) => line[0] is '!' or '#' or '%' && !SpreadsheetError().IsMatch(line);

    private static bool IsUnderHeader(string comment, List<(int Number, string Text)> words) =>
        words is [.., var (_, above)]
        && !IsComment(above)
        && CsvColumn.HzPerUnit(above) is not null
        && !CsvColumn.IsFrequency(comment);

    private static double? InColumnUnit(CsvCell cell, string unit) =>
        cell.Unit == unit
        || cell.Unit is "dB" or "deg" or "°"
        || (cell.Unit == "" && !unit.EndsWith("Hz", StringComparison.Ordinal))
            ? cell.Value
            : cell.Value * Rf.Units.Dimension.Frequency.Factor(cell.Unit) / Rf.Units.Dimension.Frequency.Factor(unit);

    private void Add(string line, int number)
    {
        var all = CsvRow.Split(line, Layout.Separator);
        if (all.Count > Layout.Width)
        {
            throw InputException.At(
                _name,
                number,
                $"this row has {PlainText.Count(all.Count, "value")}, but the rows above have {Layout.Width}."
            );
        }

        LineNumbers.Add(number);
        var cells = Layout.Pick(all);
        for (int i = 0; i < cells.Count; i++)
        {
            string text = cells[i];
            var cell = CsvCell.Parse(text) ?? throw NotANumber(number, text);
            Columns[i]
                .Add(
                    InColumnUnit(cell, Units[i])
                        ?? throw InputException.At(
                            _name,
                            number,
                            $"{PlainText.Quote(text)} is not in the unit of the rows above."
                        )
                );
            if (LooksGrouped().IsMatch(text))
            {
                _doubtful.TryAdd(text.Contains(',', StringComparison.Ordinal) ? ',' : '.', (number, text));
            }
            else
            {
                _commaIsDecimal |= text.Contains(',', StringComparison.Ordinal);
            }
        }
    }

    /// <summary>A comma is a decimal mark only if some cell shows so, and a point then is not.</summary>
    private void RefuseGrouping()
    {
        if (_doubtful.TryGetValue(_commaIsDecimal ? '.' : ',', out var cell))
        {
            string mark = _commaIsDecimal ? "point" : "comma";
            throw InputException.At(
                _name,
                cell.Line,
                $"the {mark} in {PlainText.Quote(cell.Text)} may mark decimals or thousands. "
                    + "Save the numbers with a decimal point and no grouping."
            );
        }
    }

    private InputException NotANumber(int line, string cell) =>
        InputException.At(
            _name,
            line,
            cell.Length == 0
                ? "a cell of this row is empty. Fill it in, or remove the row or the column."
                : $"{PlainText.Quote(cell)} is not a number. Write it like -1234.5, with no grouping or brackets."
        );

    [GeneratedRegex("^#(N/A|[A-Z/0]+[!?])")]
    private static partial Regex SpreadsheetError();

    [GeneratedRegex("^[-+\u2212]?[1-9][0-9]{0,2}[.,][0-9]{3}([^0-9eE]|$)")]
    private static partial Regex LooksGrouped();
}
