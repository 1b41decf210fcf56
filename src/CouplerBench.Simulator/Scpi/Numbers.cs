using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;

namespace CouplerBench.Simulator.Scpi;

/// <summary>Numbers as analyzers send them.</summary>
internal static class Numbers
{
    public static string Real(double value) =>
        double.IsNaN(value)
            ? "1.#QNB"
            : value.ToString("+0.00000000000E+000;-0.00000000000E+000", CultureInfo.InvariantCulture);

    public static string Flag(bool value) => value ? "1" : "0";

    public static double[] Pairs(Complex[] values) => MemoryMarshal.Cast<Complex, double>(values).ToArray();

    /// <summary>Text when <paramref name="bits"/> is 0, else a definite-length block.</summary>
    public static byte[] Encode(double[] values, int bits, bool littleEndian, int headerDigits)
    {
        if (bits == 0)
        {
            return Encoding.ASCII.GetBytes(string.Join(',', values.Select(Real)));
        }

        byte[] bytes = (
            bits == 64
                ? MemoryMarshal.AsBytes(values.AsSpan())
                : MemoryMarshal.AsBytes(Array.ConvertAll(values, value => (float)value).AsSpan())
        ).ToArray();
        if (littleEndian != BitConverter.IsLittleEndian && bits == 64)
        {
            var words = MemoryMarshal.Cast<byte, long>(bytes.AsSpan());
            BinaryPrimitives.ReverseEndianness(words, words);
        }
        else if (littleEndian != BitConverter.IsLittleEndian)
        {
            var words = MemoryMarshal.Cast<byte, int>(bytes.AsSpan());
            BinaryPrimitives.ReverseEndianness(words, words);
        }

        return Block(bytes, headerDigits);
    }

    public static byte[] Block(byte[] bytes, int headerDigits)
    {
        string count = bytes.Length.ToString(CultureInfo.InvariantCulture).PadLeft(headerDigits, '0');
        return [.. Encoding.ASCII.GetBytes($"#{count.Length}{count}"), .. bytes];
    }
}
