using System.Text;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>
/// Finds a text in any letter case. It walks the column's own index letter by letter, since SQL folds only ASCII, and
/// a second index would add to the cost of every run.
/// </summary>
internal static class Spellings
{
    /// <param name="column">A column of the runs that leads an index.</param>
    public static List<string> Of(Sql sql, string column, string text)
    {
        string? First(string from) =>
            sql.Scalar($"SELECT {column} FROM runs WHERE {column} >= @0 ORDER BY {column} LIMIT 1", from) as string;

        List<string> starts = [""];
        foreach (var letter in RunRows.Storable(text).EnumerateRunes())
        {
            var cases = new[] { letter, Rune.ToUpperInvariant(letter), Rune.ToLowerInvariant(letter) }
                .Distinct()
                .ToList();
            starts =
            [
                .. from start in starts
                from each in cases
                let longer = $"{start}{each}"
                where cases.Count == 1 || First(longer)?.StartsWith(longer, StringComparison.Ordinal) == true
                select longer,
            ];
        }

        return starts.FindAll(whole => First(whole) == whole);
    }
}
