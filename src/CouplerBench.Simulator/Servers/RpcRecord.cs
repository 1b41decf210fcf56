using System.Buffers.Binary;

namespace CouplerBench.Simulator.Servers;

/// <summary>An ONC RPC call as it came off the wire, and the reply to it.</summary>
internal sealed class RpcRecord
{
    private const uint LastFragment = 0x8000_0000;

    private readonly byte[] _bytes;
    private readonly uint _xid;
    private int _at;

    private RpcRecord(byte[] bytes)
    {
        _bytes = bytes;
        uint[] header = Words(6);
        (_xid, Program, Procedure) = (header[0], header[3], header[5]);

        // The credential and the verifier.
        for (int i = 0; i < 2; i++)
        {
            Words(1);
            Opaque();
        }
    }

    public uint Program { get; }

    public uint Procedure { get; }

    public static RpcRecord Read(Stream stream)
    {
        byte[] bytes = [];
        var header = new byte[4];
        uint mark;
        do
        {
            stream.ReadExactly(header);
            mark = BinaryPrimitives.ReadUInt32BigEndian(header);
            if (bytes.Length + (mark & ~LastFragment) > Conversation.LargestMessage)
            {
                throw new IOException("record too long");
            }

            var fragment = new byte[mark & ~LastFragment];
            stream.ReadExactly(fragment);
            bytes = [.. bytes, .. fragment];
        } while ((mark & LastFragment) == 0);

        return new RpcRecord(bytes);
    }

    public uint[] Words(int count) =>
        [.. Enumerable.Range(0, count).Select(_ => BinaryPrimitives.ReadUInt32BigEndian(Take(4)))];

    public byte[] Opaque() => Take(Words(1)[0]).ToArray();

    /// <param name="status">0 for success, 1 for an unknown program, 3 for an unknown procedure.</param>
    public byte[] Reply(uint[] results, byte[]? opaque = null, uint status = 0)
    {
        uint[] words =
        [
            0,
            _xid,
            1,
            0,
            0,
            0,
            status,
            .. results,
            .. opaque is null ? [] : new[] { (uint)opaque.Length },
        ];
        var reply = new byte[(words.Length * 4) + (((opaque?.Length ?? 0) + 3) & ~3)];
        words[0] = LastFragment | (uint)(reply.Length - 4);
        for (int i = 0; i < words.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(reply.AsSpan(i * 4), words[i]);
        }

        opaque?.CopyTo(reply, words.Length * 4);
        return reply;
    }

    private ReadOnlySpan<byte> Take(uint length)
    {
        if (_at + length > _bytes.Length)
        {
            throw new IOException("record cut short");
        }

        var taken = _bytes.AsSpan(_at, (int)length);
        _at += (taken.Length + 3) & ~3;
        return taken;
    }
}
