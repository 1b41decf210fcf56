using System.Text;
using CouplerBench.Rf.Files.Tables.Dialects;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Files.Tables;

/// <summary>A column's title, as its file's dialect means it, and its numbers.</summary>
/// <param name="Label">What messages call it.</param>
internal sealed record TableColumn(string Label, ColumnTitle Title, NumberColumn Values);

/// <summary>One run of number rows under one set of titles.</summary>
internal sealed class TableBlock
{
    // A frequency without a unit that is this large can only be in hertz.
    private const double PlainlyHertz = 2e8;

    private readonly string _name;
    private readonly List<string> _units;
    private readonly List<string> _titles;
    private readonly double[] _row;
    private readonly int _frequency;
    private readonly int _firstLine;
    private readonly NumberStyle _style = new();

    // The first rows at which the frequency rose, and fell.
    private int _rose;
    private (int Line, double From, double To)? _fell;

    public TableBlock(string name, TableHeading heading, TableLayout layout, TextLine first, PortLabels portNames)
    {
        (_name, Heading, Layout, _firstLine) = (name, heading, layout, first.Number);
        _units = layout.Cells(first.Text).ConvertAll(cell => TableCell.Parse(cell)?.Unit ?? "");
        _row = new double[_units.Count];

        // Cells that carry their units need no titles.
        var written = heading.TitleLine is null ? _units.ConvertAll(_ => "") : heading.Titles(layout);
        (Dialect, _titles) = TableDialects.Interpret(heading, written);
        var titles = _titles.Select((title, i) => $"{title} {_units.ElementAtOrDefault(i)}".Trim()).ToList();
        _frequency = titles.FindIndex(title => ColumnTitle.IsFrequency(title) && ColumnTitle.NamesFrequency(title));
        _frequency = _frequency < 0 ? titles.FindIndex(ColumnTitle.IsFrequency) : _frequency;
        RequireTitles(titles);
        string Label(int i) =>
            PlainText.Quote(written[i].Length > 0 && Dialect is not FieldFoxDialect ? written[i] : titles[i]);

        Columns =
        [
            .. titles.Select(
                (title, i) => new TableColumn(Label(i), ColumnTitle.Parse(title, portNames), new NumberColumn())
            ),
        ];
        Add(first);
    }

    public TableHeading Heading { get; }

    public TableLayout Layout { get; }

    public ITableDialect? Dialect { get; }

    public List<TableColumn> Columns { get; }

    public TableColumn Frequency => Columns[_frequency];

    /// <summary>Some spreadsheets are sorted from the highest frequency down.</summary>
    public bool Descends => _fell is not null;

    public int LastLine { get; private set; }

    public static InputException NotANumber(string name, int line, string cell) =>
        InputException.At(
            name,
            line,
            cell.Length == 0
                ? "a cell of this row is empty. Fill it in, or remove the row or the column."
                : $"{PlainText.Quote(cell)} is not a number. Write it like -1234.5."
        );

    /// <summary>Whether another block has the same titles, and starts where this one has got to.</summary>
    public bool IsContinuedBy(TableBlock next) =>
        _titles.SequenceEqual(next._titles)
        && Layout.Separator == next.Layout.Separator
        && Frequency.Values[Frequency.Values.Count - 1] is var last
        && (next.Frequency.Values[0] > last || (next.Frequency.Values[0] == last && Frequency.Values.Count > 1))
        && !Descends;

    /// <summary>Reads a row of nothing but plain numbers straight from its bytes. False for any other line.</summary>
    public bool TryAddPlain(ReadOnlySpan<byte> line, int number)
    {
        if (Layout.Width != _row.Length || !_style.IsPlain || _units.Exists(unit => unit.Length > 0))
        {
            return false;
        }

        var separator = (byte)Layout.Separator;
        var blanks = separator == ' ' ? " \t"u8 : " "u8;
        for (int i = 0; i < _row.Length; i++)
        {
            line = line.TrimStart(blanks);
            int length = NumberRow.ReadOne(line, out _row[i]);
            if (length is >= 5 and <= 8 && line[length - 4] == '.' && !_style.HasDoubtfulPoint)
            {
                _style.Read(Encoding.ASCII.GetString(line[..length]), number);
            }

            var rest = line[length..].TrimStart(blanks);
            bool ends = rest.IsEmpty || (separator == ' ' ? rest.Length < line.Length - length : rest[0] == separator);
            if (length == 0 || !ends)
            {
                return false;
            }

            line = rest.IsEmpty || separator == ' ' ? rest : rest[1..];
        }

        return line.TrimStart(blanks).IsEmpty && Append(number);
    }

    public void Add(TextLine row)
    {
        var all = TableRow.Split(row.Text, Layout.Separator);
        if (all.Count > Layout.Width)
        {
            throw Refusal(
                row.Number,
                $"this row has {PlainText.Count(all.Count, "value")}, but the rows above have {Layout.Width}."
            );
        }

        foreach (var (i, text) in Layout.Pick(all).Index())
        {
            var cell = _style.Read(text, row.Number) ?? throw NotANumber(_name, row.Number, text);
            _row[i] =
                InColumnUnit(cell, i)
                ?? throw Refusal(row.Number, $"{PlainText.Quote(text)} is not in the unit of the rows above.");
        }

        Append(row.Number);
    }

    public void Finish() => _style.RequireCertain(_name);

    /// <summary>The axis in hertz, ascending.</summary>
    public double[] FrequencyHz(TableColumn column, ReadingLog log)
    {
        double? stated =
            ColumnTitle.HzPerUnit(_units[Columns.IndexOf(column)]) ?? ColumnTitle.HzPerUnit(column.Title.Text);
        if (stated is null)
        {
            if (!(column.Values.Values.Max() >= PlainlyHertz))
            {
                throw Refusal(
                    Heading.TitleLine?.Number ?? _firstLine,
                    $"the column {column.Label} has no unit. Title it like \"Frequency (MHz)\"."
                );
            }

            log.Warn($"The column {column.Label} has no unit. Its numbers are so large that they were read as Hz.");
        }

        log.Use($"Column {column.Label}", $"frequency, in {Formats.Hertz(stated ?? 1)[2..]}");
        var axis = new FrequencyList();
        for (int i = 0, last = column.Values.Count - 1; i <= last; i++)
        {
            if (axis.Add(FrequencyList.InHertz(column.Values[Descends ? last - i : i], stated ?? 1)) is { } problem)
            {
                throw Refusal(_firstLine, problem);
            }
        }

        return axis.ToArray();
    }

    public InputException Refusal(string problem) => Refusal(_firstLine, problem);

    private InputException Refusal(int line, string problem) => InputException.At(_name, line, problem);

    private void RequireTitles(List<string> titles)
    {
        int line = Heading.TitleLine?.Number ?? _firstLine;
        int titled = titles.FindLastIndex(title => title.Length > 0) + 1;

        // A row with a bad cell must not pass for the titles.
        if (
            Heading.TitleLine is { IsComment: false } row
            && _frequency < 0
            && Layout.HoldsNumber(row.Text)
            && Heading.Lines.Count > 1
        )
        {
            throw NotANumber(
                _name,
                line,
                Layout.Cells(row.Text).Find(cell => TableCell.Parse(cell) is null) ?? row.Text
            );
        }

        if (_frequency < 0)
        {
            string swept = titles[0].Length > 0 ? $"; the first is {PlainText.Quote(titles[0])}" : "";
            throw Refusal(
                line,
                $"no title names the frequency column{swept}. "
                    + "Put a header such as \"Frequency (MHz),S21 (dB)\" above the numbers."
            );
        }

        if (titled != _row.Length || titles.Count != _row.Length)
        {
            throw Refusal(
                line,
                $"{PlainText.Count(titled, "title")} stand above {_row.Length} columns of numbers. "
                    + "With decimal commas, separate the columns by semicolons."
            );
        }
    }

    private double? InColumnUnit(TableCell cell, int column)
    {
        string unit = _units[column];
        double? Hertz(string text) => ColumnTitle.HzPerUnit(text);

        bool harmless =
            Hertz(unit) is null
            && Hertz(cell.Unit) is null
            && (cell.Unit == "" || ColumnTitle.Parse(cell.Unit).Part == Columns[column].Title.Part);
        return cell.Unit == unit || harmless
            ? cell.Value
            : cell.Value * Hertz(cell.Unit) / (Hertz(unit) ?? (column == _frequency ? Hertz(_titles[column]) : null));
    }

    private bool Append(int line)
    {
        var frequencies = Frequency.Values;
        double before = frequencies.Count > 0 ? frequencies[frequencies.Count - 1] : _row[_frequency];
        _rose = _rose == 0 && _row[_frequency] > before ? line : _rose;
        _fell ??= _row[_frequency] < before ? (line, before, _row[_frequency]) : null;
        if (_rose > 0 && _fell is { } fell)
        {
            _style.RequireCertain(_name);
            throw Refusal(
                fell.Line,
                $"the frequency {Formats.Short(fell.To)} after {Formats.Short(fell.From)} is out of order. "
                    + "Frequencies must ascend, so keep one sweep in a file."
            );
        }

        for (int i = 0; i < _row.Length; i++)
        {
            Columns[i].Values.Add(_row[i]);
        }

        LastLine = line;
        if (frequencies.Count > DataFile.MaxPoints)
        {
            throw Refusal(line, $"more than the limit of {DataFile.MaxPoints} points.");
        }

        return true;
    }
}
