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

    public IEnumerable<string> Problems =>
        _unprintable
            .GroupBy(found => found.Value, found => found.Key)
            .Select(text =>
                $"{PlainText.Quote(text.Key)} cannot be printed: "
                + $"the certificate's font lacks {string.Join(", ", text.Select(WithCodePoint))}. "
                + "Write it in another script."
            );

    public double Width(string text, XFont font) => text.Length == 0 ? 0 : _ruler.MeasureString(text, font).Width;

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
            foreach (var rune in PdfFonts.Unprintable(paragraph, font))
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

    /// <summary>A word wider than the line is cut, between whole characters.</summary>
    private IEnumerable<string> Pieces(string word, XFont font, double width)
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
