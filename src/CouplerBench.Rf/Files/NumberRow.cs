using System.Diagnostics.CodeAnalysis;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace CouplerBench.Rf.Files;

/// <summary>Parses a line of numbers that blanks or semicolons separate.</summary>
internal static class NumberRow
{
    /// <summary>Appends the line's numbers, and stops at the first word that is not one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static bool TryRead(ReadOnlySpan<byte> line, List<double> numbers, [NotNullWhen(false)] out string? badWord)
    {
        badWord = null;
        while (true)
        {
            int start = 0;
            while (start < line.Length && IsSeparator(line[start]))
            {
                start++;
            }

            line = line[start..];
            if (line.IsEmpty)
            {
                return true;
            }

            int length = ReadOne(line, out double value);

            if (length == 0 || (length < line.Length && !IsSeparator(line[length])))
            {
                return TryReadTyped(DataText.Decode(line), numbers, out badWord);
            }

            numbers.Add(value);
            line = line[length..];
        }
    }

    /// <summary>Reads the plain number at the start, and gives its length; 0 if there is none.</summary>
    public static int ReadOne(ReadOnlySpan<byte> text, out double value)
    {
        value = 0;
        int length = 0;
        bool parsed = !text.IsEmpty && FastDoubleParser.TryParseDouble(text, out length, out value);
        return parsed && double.IsFinite(value) ? length : 0;
    }

    /// <summary>
    /// One number as a person or a spreadsheet writes it: a decimal comma and a typographic minus are allowed.
    /// </summary>
    public static bool TryParse(string text, out double value) =>
        double.TryParse(
            text.Replace(',', '.').Replace('\u2212', '-').Replace('\u2013', '-'),
            System.Globalization.NumberStyles.Float,
            System.Globalization.CultureInfo.InvariantCulture,
            out value
        ) && double.IsFinite(value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool IsSeparator(byte c) => c is (byte)' ' or (byte)'\t' or (byte)';';

    private static bool TryReadTyped(string line, List<double> numbers, [NotNullWhen(false)] out string? badWord)
    {
        foreach (string word in line.Split([' ', '\t', ';', '\u00A0'], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!TryParse(word, out double value))
            {
                badWord = word;
                return false;
            }

            numbers.Add(value);
        }

        badWord = null;
        return true;
    }
}
