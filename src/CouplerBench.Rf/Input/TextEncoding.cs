using System.Text;
using System.Text.RegularExpressions;
using System.Text.Unicode;

namespace CouplerBench.Rf.Input;

/// <summary>The one place that works out how a text file was saved.</summary>
internal static partial class TextEncoding
{
    public static Encoding Western => field ??= CodePagesEncodingProvider.Instance.GetEncoding(1252)!;

    public static string Decode(ReadOnlyMemory<byte> bytes) => Encoding.UTF8.GetString(ToUtf8(bytes).Span);

    /// <summary>
    /// Decodes a file whose words matter. Outside comments, what is plainly not Windows-1252 is refused, not garbled.
    /// </summary>
    public static string DecodeWords(ReadOnlyMemory<byte> bytes, string name)
    {
        string text = Decode(bytes);
        bool guessed = Detect(bytes.Span).Encoding?.CodePage == 1252;
        int garbled = guessed
            ? Array.FindIndex(Lines(text), line => Garbled().IsMatch(Comment().Replace(line, "")))
            : -1;
        if (garbled >= 0)
        {
            throw InputException.At(
                name,
                garbled + 1,
                "this text is in a code page that the file does not name. Save the file as UTF-8."
            );
        }

        return text;
    }

    /// <summary>The same text as UTF-8 without a byte-order mark. Clean UTF-8 is not copied.</summary>
    private static ReadOnlyMemory<byte> ToUtf8(ReadOnlyMemory<byte> bytes)
    {
        var (encoding, mark) = Detect(bytes.Span);
        var text = encoding is null ? bytes[mark..] : Encoding.UTF8.GetBytes(encoding.GetString(bytes.Span[mark..]));

        // DOS programs end a file with Ctrl-Z.
        return text.TrimEnd((byte)0x1A);
    }

    /// <summary>Splits on LF, CR LF and CR.</summary>
    public static string[] Lines(string text) => text.Split(["\r\n", "\n", "\r"], StringSplitOptions.None);

    /// <summary>What the first four bytes show. The encoding is null for UTF-8, and where they show nothing.</summary>
    public static (Encoding? Encoding, int MarkLength) ByMark(ReadOnlySpan<byte> bytes) =>
        bytes switch
        {
            [0xEF, 0xBB, 0xBF, ..] => (null, 3),
            [0xFF, 0xFE, 0, 0, ..] => (Encoding.UTF32, 4),
            [0, 0, 0xFE, 0xFF, ..] => (new UTF32Encoding(bigEndian: true, byteOrderMark: false), 4),
            [0xFF, 0xFE, ..] => (Encoding.Unicode, 2),
            [0xFE, 0xFF, ..] => (Encoding.BigEndianUnicode, 2),
            [not 0, 0, not 0, 0, ..] => (Encoding.Unicode, 0),
            [0, not 0, 0, not 0, ..] => (Encoding.BigEndianUnicode, 0),
            _ => (null, 0),
        };

    private static (Encoding? Encoding, int MarkLength) Detect(ReadOnlySpan<byte> bytes) =>
        ByMark(bytes) is (null, 0) && !Utf8.IsValid(bytes) ? (Western, 0) : ByMark(bytes);

    [GeneratedRegex(@"(^|\s)#.*")]
    private static partial Regex Comment();

    // How Cyrillic, Greek and CJK; Shift-JIS; UTF-8 with a stray byte; and Central European letters look when read as
    // Western.
    [GeneratedRegex(@"[^\x00-\x7F\xA0]{4}|[ƒ‚†‡ˆ\x81\x8D\x8F\x90\x9D]|[ÂÃ][\xA0-\xBF]|[£¥¯³¹]\p{L}")]
    private static partial Regex Garbled();
}
