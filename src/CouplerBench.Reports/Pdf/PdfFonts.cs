using System.Collections.Concurrent;
using System.Text;
using CouplerBench.Rf.Input;
using PdfSharp.Drawing;
using PdfSharp.Fonts;

namespace CouplerBench.Reports.Pdf;

/// <summary>
/// The embedded typeface, so that a certificate looks the same wherever it is made, and any that a lab adds.
/// </summary>
internal sealed class PdfFonts : IFontResolver
{
    private static readonly ConcurrentDictionary<(double, bool), XFont> Fonts = new();

    private static readonly ConcurrentDictionary<string, byte[]> FurtherFaces = new();

    static PdfFonts() => GlobalFontSettings.FontResolver = new PdfFonts();

    public static XFont Of(double size, bool bold = false) =>
        Fonts.GetOrAdd((size, bold), _ => new XFont(
            "DejaVu Sans",
            size,
            bold ? XFontStyleEx.Bold : XFontStyleEx.Regular,
            XPdfFontOptions.UnicodeDefault
        ));

    /// <summary>Reads a font file, and gives the name to ask for it by.</summary>
    /// <exception cref="InputException">It is no TrueType font.</exception>
    public static string Add(string path)
    {
        const int MaxMegabytes = 64;
        byte[] bytes = InputFile.Read(path, MaxMegabytes);
        string family = Convert.ToHexStringLower(System.Security.Cryptography.SHA256.HashData(bytes));
        if (bytes is not [0, 1, 0, 0, ..])
        {
            throw new InputException($"The font {Phrase.File(path)} must be a single TrueType font, a .ttf file.");
        }

        FurtherFaces[family] = bytes;
        return family;
    }

    /// <summary>
    /// Characters that would be dropped or garbled: the font lacks them, or their script needs shaping or runs right to
    /// left.
    /// </summary>
    public static IEnumerable<Rune> Unprintable(string text, XFont font) =>
        text.EnumerateRunes()
            .Where(rune =>
                rune.Value is (>= 0x0590 and <= 0x08FF) or (>= 0xFB1D and <= 0xFEFF)
                || GlyphHelper.GlyphIndexFromCodePoint(rune.Value, font) == 0
            );

    /// <summary>With each such character as its code point, for paper that must be printed all the same.</summary>
    public static string Transliterate(string text) =>
        Unprintable(text, Of(8))
            .Where(rune => !Rune.IsWhiteSpace(rune))
            .Distinct()
            .Aggregate(text, (spelt, rune) =>
                spelt.Replace($"{rune}", $"<U+{rune.Value:X4}>", StringComparison.Ordinal)
            );

    public FontResolverInfo ResolveTypeface(string familyName, bool bold, bool italic) =>
        new(FurtherFaces.ContainsKey(familyName) ? familyName : bold ? "DejaVuSans-Bold.ttf" : "DejaVuSans.ttf");

    public byte[] GetFont(string faceName)
    {
        if (FurtherFaces.TryGetValue(faceName, out byte[]? further))
        {
            return further;
        }

        using var resource = typeof(PdfFonts).Assembly.GetManifestResourceStream(faceName)!;
        var bytes = new byte[resource.Length];
        resource.ReadExactly(bytes);
        return bytes;
    }
}
