using System.Globalization;
using System.Text;
using CouplerBench.Rf.Input;
using PdfSharp.Drawing;

namespace CouplerBench.Reports.Pdf;

/// <summary>Measures and wraps text, and remembers every character that cannot be printed.</summary>
internal sealed class PdfText
{
    private readonly XGraphics _ruler = XGraphics.CreateMeasureContext(
        new XSize(2000, 2000),
        XGraphicsUnit.Point,
        XPageDirection.Downwards
    );
    private readonly Dictionary<Rune, string> _unprintable = [];

    /// <summary>Such a character is printed as its code point, and is no problem.</summary>
    public bool Spells { get; set; }

    /// <summary>The family that prints what the usual font lacks; null if there is none.</summary>
    public string? FurtherFont { get; init; }

    public IEnumerable<string> Problems =>
        _unprintable
            .GroupBy(found => found.Value, found => found.Key)
            .Select(text =>
                $"{PlainText.Quote(text.Key)} cannot be printed: "
                + $"the certificate's font lacks {string.Join(", ", text.Select(WithCodePoint))}. "
                + "Write it in another script, or name a `font` under `lab` that has it."
            );

    public double Width(string text, XFont font) =>
        Runs(text, font).Sum(run => _ruler.MeasureString(run.Text, run.Font).Width);

    /// <summary>One line, from its top left corner. Both fonts stand on the usual one's base line.</summary>
    public void Draw(XGraphics graphics, string text, XFont font, XBrush brush, double x, double top)
    {
        double baseLine = top + (font.Size * font.CellAscent / font.Metrics.UnitsPerEm);
        foreach (var run in Runs(text, font))
        {
            graphics.DrawString(run.Text, run.Font, brush, x, baseLine, XStringFormats.BaseLineLeft);
            x += _ruler.MeasureString(run.Text, run.Font).Width;
        }
    }

    public List<string> Wrap(string text, XFont font, double width)
    {
        var lines = new List<string>();
        foreach (
            string paragraph in TextEncoding
                .Lines(text.Replace('\t', ' '))
                .Select(PlainText.Printable)
                .Select(line => Spells ? PdfFonts.Transliterate(line) : line)
        )
        {
            foreach (var rune in Runs(paragraph, font).SelectMany(run => PdfFonts.Unprintable(run.Text, run.Font)))
            {
                _unprintable.TryAdd(rune, paragraph);
            }

            lines.Add("");
            foreach (
                string word in paragraph
                    .Split(' ', StringSplitOptions.RemoveEmptyEntries)
                    .SelectMany(word => Pieces(word, font, width))
            )
            {
                string longer = lines[^1].Length == 0 ? word : $"{lines[^1]} {word}";
                if (lines[^1].Length == 0 || Width(longer, font) <= width)
                {
                    lines[^1] = longer;
                }
                else
                {
                    lines.Add(word);
                }
            }
        }

        return lines;
    }

    private List<(string Text, XFont Font)> Runs(string text, XFont font)
    {
        var lacking = FurtherFont is null ? [] : PdfFonts.Unprintable(text, font).ToHashSet();
        if (lacking.Count == 0)
        {
            return text.Length == 0 ? [] : [(text, font)];
        }

        var further = new XFont(FurtherFont!, font.Size, XFontStyleEx.Regular, XPdfFontOptions.UnicodeDefault);
        List<(string Text, XFont Font)> runs = [];
        foreach (var rune in text.EnumerateRunes())
        {
            var own = lacking.Contains(rune) ? further : font;
            runs =
                runs is [.., var last] && ReferenceEquals(last.Font, own)
                    ? [.. runs[..^1], (last.Text + rune, own)]
                    : [.. runs, ($"{rune}", own)];
        }

        return runs;
    }

    /// <summary>A word wider than the line is cut after a slash, so that an interval's numbers stay whole.</summary>
    private IEnumerable<string> Pieces(string word, XFont font, double width) =>
        word.IndexOf("/+", StringComparison.Ordinal) is > 0 and var slash && Width(word, font) > width
            ? [.. Characters(word[..(slash + 1)], font, width), .. Characters(word[(slash + 1)..], font, width)]
            : Characters(word, font, width);

    /// <summary>Otherwise it is cut between whole characters.</summary>
    private IEnumerable<string> Characters(string word, XFont font, double width)
    {
        string piece = "";
        for (var characters = StringInfo.GetTextElementEnumerator(word); characters.MoveNext();)
        {
            if (piece.Length > 0 && Width(piece + characters.GetTextElement(), font) > width)
            {
                yield return piece;
                piece = "";
            }

            piece += characters.GetTextElement();
        }

        yield return piece;
    }

    private static string WithCodePoint(Rune rune) => $"{PlainText.Printable(rune.ToString())} (U+{rune.Value:X4})";
}
