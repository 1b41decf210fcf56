using System.Runtime.CompilerServices;

namespace CouplerBench.Rf.Files;

/// <summary>
/// The numbers that analyzers write, read in one pass. With up to 15 digits and a power of ten up to 22,
/// both are exact doubles, so one multiplication or division rounds correctly (Clinger's fast path).
/// </summary>
internal static class ShortDecimal
{
    private const int MostDigits = 15;

    private static ReadOnlySpan<double> PowersOfTen =>
        [
            1e0,
            1e1,
            1e2,
            1e3,
            1e4,
            1e5,
            1e6,
            1e7,
            1e8,
            1e9,
            1e10,
            1e11,
            1e12,
            1e13,
            1e14,
            1e15,
            1e16,
            1e17,
            1e18,
            1e19,
            1e20,
            1e21,
            1e22,
        ];

    /// <summary>False for anything else, which is left to a full parser.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryRead(ReadOnlySpan<byte> text, out int length, out double value)
    {
        int at = 0;
        long mantissa = 0;
        long exponent = 0;
        int sign = Sign(text, ref at);
        int whole = Digits(text, ref at, ref mantissa);
        int decimals = Skip(text, ref at, '.') ? Digits(text, ref at, ref mantissa) : 0;
        bool sound = whole + decimals is > 0 and <= MostDigits;
        if (Skip(text, ref at, 'e') || Skip(text, ref at, 'E'))
        {
            int exponentSign = Sign(text, ref at);
            sound &= Digits(text, ref at, ref exponent) is > 0 and <= 3;
            exponent *= exponentSign;
        }

        exponent -= decimals;
        sound = sound && Math.Abs(exponent) < PowersOfTen.Length;
        double power = sound ? PowersOfTen[(int)Math.Abs(exponent)] : 1;
        length = at;
        value = sign * (exponent < 0 ? mantissa / power : mantissa * power);
        return sound;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Skip(ReadOnlySpan<byte> text, ref int at, char wanted)
    {
        bool found = (uint)at < (uint)text.Length && text[at] == wanted;
        at += found ? 1 : 0;
        return found;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Sign(ReadOnlySpan<byte> text, ref int at)
    {
        if (Skip(text, ref at, '-'))
        {
            return -1;
        }

        Skip(text, ref at, '+');
        return 1;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int Digits(ReadOnlySpan<byte> text, ref int at, ref long number)
    {
        int start = at;
        while ((uint)at < (uint)text.Length && (uint)(text[at] - '0') <= 9)
        {
            number = (number * 10) + (text[at++] - '0');
        }

        return at - start;
    }
}
