using System.Text.RegularExpressions;

namespace CouplerBench.Rf.Files;

/// <summary>
/// How a table's lines split, and which of its columns hold numbers. The others hold remarks, or nothing.
/// </summary>
internal sealed partial record CsvLayout(char Separator, int Width, int[] Numeric)
{
    // A comma comes late, since it may be the decimal mark.
    private static readonly char[] Separators = [';', '\t', '|', ',', ' '];

    /// <summary>The layout of a table that starts with this line, or null if the line is no row of numbers.</summary>
    public static CsvLayout? Of(string line, string above) =>
        Separators
            .Select(separator => UnderHeader(line, above, separator) ?? OfNumbers(line, separator))
            .FirstOrDefault(layout => layout is not null);

    public bool Continues(string line) => StartsWithNumber().IsMatch(line) || IsNumber(Cells(line)[0]);

    public bool HoldsNumber(string line) => Cells(line).Exists(IsNumber);

    /// <summary>What a line has in the numeric columns.</summary>
    public List<string> Cells(string line) => Pick(CsvRow.Split(line, Separator));

    public List<string> Titles(string line) => Pick(SplitTitles(line, Separator));

    public List<string> Pick(List<string> cells) =>
        [.. Numeric.Select(column => cells.ElementAtOrDefault(column) ?? "")];

    private static bool IsNumber(string? cell) => cell is not null && CsvCell.Parse(cell) is not null;

    private static List<string> SplitTitles(string line, char separator) =>
        CsvRow.Split(
            SpaceBeforeUnit().Replace(line.TrimStart('!', '#', '%', ' '), separator == ' ' ? "" : " "),
            separator
        );

    private static CsvLayout? OfNumbers(string line, char separator)
    {
        var cells = CsvRow.Split(line, separator);
        int[] filled = [.. Enumerable.Range(0, cells.Count).Where(column => cells[column].Length > 0)];
        return filled.Length > 1 && filled.All(column => IsNumber(cells[column]))
            ? new CsvLayout(separator, cells.Count, filled)
            : null;
    }

    /// <summary>
    /// A column whose title promises data counts even if its first cell is bad, so that the cell is reported.
    /// </summary>
    private static CsvLayout? UnderHeader(string line, string header, char separator)
    {
        var cells = CsvRow.Split(line, separator);
        var titles = SplitTitles(header, separator);
        int frequency = titles.FindIndex(CsvColumn.IsFrequency);
        if (
            separator == ' '
            || titles.Count < 2
            || titles.Exists(IsNumber)
            || frequency < 0
            || !IsNumber(cells.ElementAtOrDefault(frequency))
        )
        {
            return null;
        }

        int width = Math.Max(cells.Count, titles.Count);
        bool Counts(int column) =>
            IsNumber(cells.ElementAtOrDefault(column)) || CsvColumn.NamesData(titles.ElementAtOrDefault(column) ?? "");
        return new CsvLayout(separator, width, [.. Enumerable.Range(0, width).Where(Counts)]);
    }

    [GeneratedRegex("""^[\s",;|]*[-+\u2212]?[.,]?[0-9]""")]
    private static partial Regex StartsWithNumber();

    [GeneratedRegex(@" +(?=[(\[])")]
    private static partial Regex SpaceBeforeUnit();
}
