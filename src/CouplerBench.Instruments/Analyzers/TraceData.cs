using System.Buffers.Binary;
using System.Globalization;
using System.Numerics;
using System.Runtime.InteropServices;
using System.Text;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>Turns replies into numbers, and refuses what no sweep of a coupler gives.</summary>
internal static class TraceData
{
    // Allows for a little gain from noise or a poor calibration.
    private const double LargestMagnitude = 4;

    // A raw ratio also holds the gains of two receivers.
    private const double LargestRawMagnitude = 1000;

    /// <summary>The numbers may lie in the reply itself, and so hold only as long as it does.</summary>
    public static ReadOnlySpan<double> Numbers(Reply reply, DataFormat format, bool bigEndian)
    {
        var bytes = reply.Bytes.Span;
        if (format is DataFormat.Ascii or DataFormat.Triples || !reply.IsBlock)
        {
            return Text(bytes);
        }

        // Some instruments count the closing line feed into the block.
        if (bytes.Length % 8 != 0 && !(bytes.Length % 8 == 1 && bytes[^1] == '\n'))
        {
            throw new InvalidDataException($"is a block of {bytes.Length} bytes, which is not 64-bit numbers");
        }

        var numbers = MemoryMarshal.Cast<byte, double>(bytes);
        if (bigEndian != BitConverter.IsLittleEndian)
        {
            return numbers;
        }

        var swapped = new long[numbers.Length];
        BinaryPrimitives.ReverseEndianness(MemoryMarshal.Cast<byte, long>(bytes), swapped);
        return MemoryMarshal.Cast<long, double>(swapped);
    }

    /// <summary>
    /// The last two of every <paramref name="stride"/> numbers are a point's real and imaginary part.
    /// </summary>
    public static Complex[] Points(ReadOnlySpan<double> numbers, int stride, double[] axisHz, bool raw = false)
    {
        double largest = raw ? LargestRawMagnitude : LargestMagnitude;
        if (numbers.Length != stride * axisHz.Length)
        {
            throw new InvalidDataException(
                $"has {Formats.Short((double)numbers.Length / stride)} points, and {axisHz.Length} were expected"
            );
        }

        var points = GC.AllocateUninitializedArray<Complex>(axisHz.Length);
        for (int i = 0; i < points.Length; i++)
        {
            points[i] = new Complex(numbers[(stride * (i + 1)) - 2], numbers[(stride * (i + 1)) - 1]);
            double power = Decibel.Power(points[i]);
            if (!(power > Decibel.UnmeasuredPower && power < largest * largest))
            {
                double magnitude = points[i].Magnitude;
                string seen =
                    magnitude < 1 ? "is zero, as if not swept,"
                    : magnitude < 9.8e37 ? "shows gain, which no coupler has,"
                    : "holds no number (NaN or 9.91E37)";
                throw new InvalidDataException($"{seen} at {Formats.Hertz(axisHz[i])}");
            }
        }

        return points;
    }

    private static double[] Text(ReadOnlySpan<byte> text)
    {
        var numbers = new List<double>();
        foreach (var range in text.SplitAny(",[] \r\n\t"u8))
        {
            if (text[range].IsEmpty)
            {
                continue;
            }

            if (!double.TryParse(text[range], NumberStyles.Float, CultureInfo.InvariantCulture, out double number))
            {
                throw new InvalidDataException(
                    $"holds {PlainText.Quote(Encoding.Latin1.GetString(text[range]))} where a number was expected"
                );
            }

            numbers.Add(number);
        }

        return [.. numbers];
    }
}
