using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Shell;

/// <summary>Draws a report's blocks as lines of text. Plots are left out.</summary>
internal sealed class TextLayout(bool colour)
{
    private const int BannerWidth = 64;

    public static string Paint(string text, Tone tone, bool colour) =>
        !colour || tone == Tone.Plain || text.Length == 0
            ? text
            : $"\e[{tone switch { Tone.Good => "32", Tone.Caution => "33", Tone.Bad => "31", _ => "2" }}m{text}\e[0m";

    public IEnumerable<string> Lines(IEnumerable<Block> blocks) =>
        blocks.SelectMany(block =>
            block switch
            {
                Heading heading => ["", Bold(PlainText.Printable(heading.Text))],
                Paragraph paragraph => [Paint(PlainText.Printable(paragraph.Text), paragraph.Tone, colour)],
                Listing listing => TextEncoding
                    .Lines(listing.Text)
                    .Select(line => PlainText.Printable(line.Replace("\t", "    ", StringComparison.Ordinal))),
                Facts facts => facts.Items.Select(item =>
                    PlainText.Printable(
                        $"{item.Label.PadRight(facts.Items.Max(other => other.Label.Length))}  {item.Value}"
                    )
                ),
                Table table => Lines(table),
                Sketch sketch => TextPlot.Lines(sketch).Prepend(""),
                VerdictBanner banner => [.. Lines(StandingText.Notes(banner.Run)), .. Lines(banner)],
                _ => [],
            }
        );

    private string Bold(string text) => colour ? $"\e[1m{text}\e[0m" : text;

    private IEnumerable<string> Lines(Table table)
    {
        var rows = table
            .Rows.Prepend(new Row([.. table.Columns.Select(column => column.Title)]))
            .Select(row => row with { Cells = [.. row.Cells.Select(PlainText.Printable)] })
            .ToList();
        int[] widths = [.. table.Columns.Select((_, column) => rows.Max(row => row.Cells[column].Length))];
        string Cell(Row row, int column)
        {
            string text = table.Columns[column].Numeric
                ? row.Cells[column].PadLeft(widths[column])
                : row.Cells[column].PadRight(widths[column]);
            return column == widths.Length - 1 ? Paint(text.TrimEnd(), row.Tone, colour) : text;
        }

        var lines = rows.ConvertAll(row =>
            string.Join("  ", widths.Select((_, column) => Cell(row, column))).TrimEnd()
        );
        return [Paint(lines[0], Tone.Quiet, colour), .. lines[1..], ""];
    }

    private IEnumerable<string> Lines(VerdictBanner banner)
    {
        string text = PlainText
            .Printable(
                $"  {ReportText.Symbol(banner.Shape)} {banner.Headline}   "
                    + $"{banner.Subject}{(banner.Run.Simulated ? "   (SIMULATED)" : "")}  "
            )
            .PadRight(BannerWidth);
        string background = banner.Tone switch
        {
            Tone.Good => "42;30",
            Tone.Bad => "41;97",
            Tone.Caution => "43;30",
            _ => "44;97",
        };
        string edge = new(
            colour ? ' '
                : banner.Shape <= Verdict.Pass ? '='
                : '#',
            text.Length
        );
        return new[] { edge, text, edge }.Select(line => colour ? $"\e[1;{background}m{line}\e[0m" : line.TrimEnd());
    }
}
