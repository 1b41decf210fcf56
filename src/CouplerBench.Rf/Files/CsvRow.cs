using System.Text;

namespace CouplerBench.Rf.Files;

/// <summary>Splits one line of a table into cells.</summary>
internal static class CsvRow
{
    /// <summary>Trimmed cells without their quotes, and without empty ones at the end.</summary>
    public static List<string> Split(string line, char separator)
    {
        var cells = new List<string>();
        var cell = new StringBuilder();
        bool quoted = false;
        foreach (char c in line + separator)
        {
            if (c == '"')
            {
                quoted = !quoted;
            }
            else if (c != separator || quoted)
            {
                cell.Append(c);
            }
            else if (separator != ' ' || cell.Length > 0)
            {
                cells.Add(cell.ToString().Trim());
                cell.Clear();
            }
        }

        if (quoted)
        {
            cells.Add(cell.ToString());
        }

        int used = cells.FindLastIndex(text => text.Length > 0) + 1;
        cells.RemoveRange(used, cells.Count - used);
        return cells;
    }
}

/// <summary>A number in a table, with the unit that someone typed beside it.</summary>
internal readonly record struct CsvCell(double Value, string Unit)
{
    private static readonly string[] Units = ["GHz", "MHz", "kHz", "Hz", "dB", "deg", "°", ""];

    public static CsvCell? Parse(string text)
    {
        string unit = Array.Find(Units, unit => text.EndsWith(unit, StringComparison.OrdinalIgnoreCase))!;
        return NumberRow.TryParse(text[..^unit.Length].Trim(), out double value) ? new CsvCell(value, unit) : null;
    }
}
