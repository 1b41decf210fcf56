using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Files.Tables;

/// <summary>
/// Sorts a table's lines. Each is a row, or stands above a block of rows, or is reported, so none is lost unseen.
/// </summary>
internal sealed class TableScanner(string name, ReadingLog log)
{
    // No export has this much text, and a log or a book should be refused at once.
    private const int MostTextLines = 1000;
    private const int MostTextCharacters = 2_000_000;
    private const int MostLinesInACell = 50;

    private readonly List<TableBlock> _blocks = [];
    private readonly PortLabels _portNames = new();
    private List<TextLine> _text = [];
    private int _textCharacters;

    // A record whose quoted cell goes on over the following lines.
    private TextLine? _unclosed;

    private TableBlock? Block => _blocks.LastOrDefault();

    public static bool IsRule(string line) => line.AsSpan().Trim("#,;|\"\t -=_+:*").IsEmpty;

    public void Read(ReadOnlySpan<byte> line, int number)
    {
        if (_unclosed is null && (line.IsEmpty || (_text.Count == 0 && Block?.TryAddPlain(line, number) == true)))
        {
            return;
        }

        var record = Joined(new TextLine(number, Narrow(DataText.Decode(line)).Trim(' ', '\u00A0', '\f', '\uFEFF')));
        if (record is null || IsRule(record.Text))
        {
            return;
        }

        if (record.IsComment || !TryAddRow(record))
        {
            KeepText(record);
        }
    }

    public List<TableBlock> Finish()
    {
        if (_unclosed is not null)
        {
            throw Unclosed();
        }

        if (Block is { } last)
        {
            if (last.Heading.Lines.Exists(line => line.IsBegin) && !_text.Exists(line => line.IsEnd))
            {
                throw InputException.At(
                    name,
                    last.LastLine,
                    "the data has a BEGIN but no END, so the file is cut short. Save it again."
                );
            }

            _text.ForEach(line => Skip(line, last.Layout, betweenRows: false));
        }

        _blocks.ForEach(block => block.Finish());
        _portNames.Report(log);
        return _blocks;
    }

    /// <summary>East Asian keyboards type digits and brackets in their full-width forms.</summary>
    private static string Narrow(string text) =>
        text.AsSpan().ContainsAnyInRange('\uFF01', '\uFF5E')
            ? string.Concat(text.Select(c => c is >= '\uFF01' and <= '\uFF5E' ? (char)(c - 0xFEE0) : c))
            : text;

    /// <summary>Only a quote at the start of a cell opens one. Elsewhere it may stand for inches.</summary>
    private static bool Opens(string text)
    {
        var (quoted, atStart) = (false, true);
        foreach (char c in text)
        {
            quoted = c == '"' && (quoted || atStart) ? !quoted : quoted;
            atStart = !quoted && (c is ',' or ';' or '\t' or '|' or '"' || (atStart && c == ' '));
        }

        return quoted;
    }

    private TextLine? Joined(TextLine line)
    {
        if (_unclosed is not null)
        {
            // A stray quote would otherwise swallow the rows up to the next one.
            bool isRow = Block?.Layout.Cells(line.Text).TrueForAll(cell => TableCell.Parse(cell) is not null) == true;
            if (isRow || line.Number - _unclosed.Number > MostLinesInACell)
            {
                throw Unclosed();
            }

            line = _unclosed with { Text = $"{_unclosed.Text} {line.Text}" };
        }

        _unclosed = !line.IsComment && Opens(line.Text) ? line : null;
        return _unclosed is null ? line : null;
    }

    private InputException Unclosed() =>
        InputException.At(
            name,
            _unclosed!.Number,
            "a quote opens here and is not closed before the next row. Close or remove it."
        );

    private bool TryAddRow(TextLine row)
    {
        var heading = new TableHeading(_text);
        var layout =
            _text.Count == 0 && Block is not null ? null : TableLayout.Of(row.Text, heading.TitleLine?.Text ?? "");
        if (layout is not null && (Block is null || heading.StartsBlock(layout)))
        {
            StartBlock(heading, layout, row);
        }
        else if (Block?.Layout.Continues(row.Text) == true)
        {
            _text.ForEach(line => Skip(line, Block.Layout, betweenRows: true));
            Block.Add(row);
        }
        else
        {
            return false;
        }

        _text = [];
        return true;
    }

    private void StartBlock(TableHeading heading, TableLayout layout, TextLine row)
    {
        var block = new TableBlock(name, heading, layout, row, _portNames);
        foreach (var line in heading.Lines)
        {
            log.Comment(line.Bare);
        }

        // Lines under the titles, or left over from the block before, may be rows that have a bad cell.
        foreach (var line in heading.Lines.Where(line => line.Number > heading.TitleLine?.Number && !line.IsBegin))
        {
            Skip(line, layout, betweenRows: true);
        }

        foreach (var line in heading.Lines.Where(line => line.Number < heading.TitleLine?.Number))
        {
            Skip(line, Block?.Layout ?? layout, betweenRows: false, isHeading: true);
        }

        // Titles are repeated on each page of a printout, and above each band of a spreadsheet.
        if (Block is { } open && open.IsContinuedBy(block))
        {
            open.Add(row);
            return;
        }

        _blocks.Add(block);
    }

    private void Skip(TextLine line, TableLayout layout, bool betweenRows, bool isHeading = false)
    {
        var cells = layout.Cells(line.Bare);
        bool mayBeRow =
            line.IsComment ? cells.TrueForAll(cell => TableCell.Parse(cell) is not null)
            : isHeading ? Block is not null && TableCell.Parse(cells[0]) is not null
            : layout.HoldsNumber(line.Text) || cells.Exists(TableCell.IsLost);
        if (mayBeRow && betweenRows && !line.IsComment)
        {
            string culprit = cells.Find(cell => TableCell.Parse(cell) is null) ?? line.Text;
            throw TableBlock.NotANumber(name, line.Number, culprit);
        }

        if (mayBeRow)
        {
            log.LeaveOut($"Line {line.Number} holds numbers but is not a row of the table, and was skipped.");
        }
        else if (betweenRows && !line.IsComment)
        {
            log.LeaveOut($"Line {line.Number}, {PlainText.Quote(line.Text)}, stands among the rows, and was skipped.");
        }
        else if (!line.IsComment && !line.IsEnd && !line.IsBegin)
        {
            log.Pass($"Line {line.Number}, {PlainText.Quote(line.Text)}, which is text.");
        }
    }

    private void KeepText(TextLine line)
    {
        _text.Add(line);
        _textCharacters = (_text.Count == 1 ? 0 : _textCharacters) + line.Text.Length;
        if (_text.Count > MostTextLines || _textCharacters > MostTextCharacters)
        {
            throw InputException.At(
                name,
                _text[0].Number,
                $"from here on, {_text.Count} lines hold text and no row of numbers, so this is not a sweep. "
                    + $"{TableTraces.Expected}"
            );
        }
    }
}
