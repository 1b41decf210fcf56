using System.Buffers.Binary;

namespace CouplerBench.Instruments.Links.Vxi11;

/// <summary>Reads the values of an RPC reply in order.</summary>
internal sealed class XdrReader(ReadOnlyMemory<byte> record)
{
    private ReadOnlyMemory<byte> _rest = record;

    public uint Word() => BinaryPrimitives.ReadUInt32BigEndian(Take(4).Span);

    public ReadOnlyMemory<byte> Opaque() => Take(Word());

    private ReadOnlyMemory<byte> Take(uint length)
    {
        if (length > _rest.Length)
        {
            throw new IOException("its RPC reply is cut short");
        }

        var taken = _rest[..(int)length];
        _rest = _rest[Math.Min(_rest.Length, (taken.Length + 3) & ~3)..];
        return taken;
    }
}
