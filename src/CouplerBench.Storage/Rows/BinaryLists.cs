using System.Runtime.InteropServices;

namespace CouplerBench.Storage.Rows;

/// <summary>Counted lists and cells, as a trace blob holds them.</summary>
internal static class BinaryLists
{
    public static void WriteCell(BinaryWriter writer, object? cell)
    {
        writer.Write(
            (byte)(
                cell is string ? 't'
                : cell is double ? 'f'
                : 'n'
            )
        );
        if (cell is string text)
        {
            writer.Write(text);
        }
        else if (cell is double number)
        {
            writer.Write(number);
        }
    }

    public static object? ReadCell(BinaryReader reader) =>
        (char)reader.ReadByte() switch
        {
            't' => reader.ReadString(),
            'f' => reader.ReadDouble(),
            _ => null,
        };

    public static void Many<T>(BinaryWriter writer, IReadOnlyList<T> items, Action<T> write)
    {
        writer.Write(items.Count);
        foreach (var item in items)
        {
            write(item);
        }
    }

    public static List<T> Many<T>(BinaryReader reader, Func<T> read) =>
        [.. Enumerable.Range(0, Count(reader, 1)).Select(_ => read())];

    public static void Values<T>(BinaryWriter writer, T[] values)
        where T : struct
    {
        writer.Write(values.Length);
        writer.BaseStream.Write(MemoryMarshal.AsBytes(values.AsSpan()));
    }

    public static T[] Values<T>(BinaryReader reader)
        where T : struct
    {
        var values = new T[Count(reader, sizeof(double))];
        reader.BaseStream.ReadExactly(MemoryMarshal.AsBytes(values.AsSpan()));
        return values;
    }

    private static int Count(BinaryReader reader, int leastItemSize)
    {
        int count = reader.ReadInt32();
        if (count < 0 || count > reader.BaseStream.Length / leastItemSize)
        {
            throw new InvalidDataException("impossible length");
        }

        return count;
    }

    public sealed class CountingStream : MemoryStream
    {
        private long _length;

        public override long Length => _length;

        public override void Write(ReadOnlySpan<byte> buffer) => _length += buffer.Length;

        public override void Write(byte[] buffer, int offset, int count) => _length += count;

        public override void WriteByte(byte value) => _length++;
    }
}
