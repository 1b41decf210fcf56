using System.Buffers.Binary;

namespace CouplerBench.Instruments.Links.Vxi11;

/// <summary>ONC RPC over TCP, for one program.</summary>
internal sealed class RpcClient(TcpConnection connection, uint program, uint version) : IDisposable
{
    private const uint LastFragment = 0x8000_0000;
    private const int LargestRecord = 4 << 20;
    private const uint ProcedureUnavailable = 3;

    private uint _xid;

    /// <summary>A call was cut short inside a record, so the connection is out of step for good.</summary>
    public bool Torn { get; private set; }

    public bool Dropped => connection.Dropped;

    /// <summary>The last call has had no reply yet.</summary>
    public bool Waiting { get; private set; }

    /// <summary>Arguments are 32-bit words and then, if given, one opaque value.</summary>
    public XdrReader Call(uint procedure, uint[] words, ReadOnlyMemory<byte>? opaque, Deadline deadline)
    {
        deadline.Abort.ThrowIfCancellationRequested();
        (Waiting, Torn) = (true, true);
        connection.Send(Encode([++_xid, 0, 2, program, version, procedure, 0, 0, 0, 0, .. words], opaque), deadline);
        Torn = false;

        // Replies to calls that were given up may still be on their way.
        XdrReader reply;
        do
        {
            reply = ReadRecord(deadline);
        } while (reply.Word() != _xid);

        Waiting = false;
        if (reply.Word() != 1 || reply.Word() != 0)
        {
            throw new IOException("its RPC server denied the call");
        }

        reply.Word();
        reply.Opaque();
        return reply.Word() switch
        {
            0 => reply,
            ProcedureUnavailable => throw new UnsupportedCallException($"its RPC server has no procedure {procedure}"),
            var status => throw new IOException($"its RPC server refused the call with status {status}"),
        };
    }

    public void Dispose() => connection.Dispose();

    private static byte[] Encode(uint[] words, ReadOnlyMemory<byte>? opaque)
    {
        uint[] head = opaque is { } value ? [0, .. words, (uint)value.Length] : [0, .. words];
        var record = new byte[(head.Length * 4) + (((opaque?.Length ?? 0) + 3) & ~3)];
        head[0] = LastFragment | (uint)(record.Length - 4);
        for (int i = 0; i < head.Length; i++)
        {
            BinaryPrimitives.WriteUInt32BigEndian(record.AsSpan(i * 4), head[i]);
        }

        opaque?.CopyTo(record.AsMemory(head.Length * 4));
        return record;
    }

    private XdrReader ReadRecord(Deadline deadline)
    {
        connection.WaitForData(deadline);
        Torn = true;
        byte[] record = [];
        Span<byte> header = stackalloc byte[4];
        uint mark;
        do
        {
            connection.ReceiveExactly(header, deadline);
            mark = BinaryPrimitives.ReadUInt32BigEndian(header);
            int start = record.Length;
            long length = start + (long)(mark & ~LastFragment);
            if (length > LargestRecord)
            {
                throw new IOException($"it announced an RPC record of {length} bytes, which is not VXI-11");
            }

            Array.Resize(ref record, (int)length);
            connection.ReceiveExactly(record.AsSpan(start), deadline);
        } while ((mark & LastFragment) == 0);

        Torn = false;
        return new XdrReader(record);
    }
}

/// <summary>The server lacks a procedure. The connection is still in step.</summary>
internal sealed class UnsupportedCallException(string message) : IOException(message);
