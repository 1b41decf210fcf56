using System.Text;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Exports;

/// <summary>RFC 4180, with the byte-order mark that makes spreadsheets read it as UTF-8.</summary>
internal static class Csv
{
    /// <summary>Cells are text, numbers or null. A number that is unbounded or missing is left empty.</summary>
    public static void Write(Stream output, string[] header, IEnumerable<object?[]> rows) =>
        Write(output, header, rows, [], withMark: true);

    /// <summary>With remarks after the rows, and with no byte-order mark unless a title needs one.</summary>
    public static void WriteForScripts(
        Stream output,
        string[] header,
        IEnumerable<object?[]> rows,
        IEnumerable<string> remarks
    ) => Write(output, header, rows, remarks, withMark: !header.All(title => Ascii.IsValid(title)));

    private static void Write(
        Stream output,
        string[] header,
        IEnumerable<object?[]> rows,
        IEnumerable<string> remarks,
        bool withMark
    )
    {
        using var writer = new StreamWriter(output, new UTF8Encoding(withMark), leaveOpen: true);
        foreach (object?[] row in rows.Prepend(header))
        {
            writer.Write(
                string.Join(
                    ',',
                    row.Select(cell =>
                        cell switch
                        {
                            string text => Text(text),
                            double number when double.IsFinite(number) => Formats.Exact(number),
                            _ => "",
                        }
                    )
                )
            );
            writer.Write("\r\n");
        }

        // A spreadsheet would begin a new cell at a separator, and might run what follows as a formula.
        foreach (string remark in remarks)
        {
            writer.Write(
                $"# {string.Concat(PlainText.Printable(remark).Where(letter => letter is not (',' or ';' or '"')))}\r\n"
            );
        }
    }

    // The apostrophe keeps a spreadsheet from running the text as a formula.
    private static string Text(string typed)
    {
        string text = PlainText.Reversible(typed);
        text = text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" + text : text;
        return text.AsSpan().ContainsAny(",;\"") ? $"\"{text.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : text;
    }
}
