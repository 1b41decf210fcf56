using System.Buffers.Binary;
using System.Text;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Links.Hislip;

internal enum HislipType : byte
{
    Initialize = 0,
    InitializeResponse = 1,
    FatalError = 2,
    Error = 3,
    AsyncLock = 4,
    AsyncLockResponse = 5,
    Data = 6,
    DataEnd = 7,
    DeviceClearComplete = 8,
    DeviceClearAcknowledge = 9,
    AsyncRemoteLocalControl = 10,
    AsyncRemoteLocalResponse = 11,
    AsyncMaximumMessageSize = 15,
    AsyncMaximumMessageSizeResponse = 16,
    AsyncInitialize = 17,
    AsyncInitializeResponse = 18,
    AsyncDeviceClear = 19,
    AsyncDeviceClearAcknowledge = 23,
}

internal readonly record struct HislipHeader(HislipType Type, byte Control, uint Parameter);

/// <summary>
/// One of HiSLIP's two connections. Payloads are streamed, so a length from the wire allocates nothing.
/// </summary>
internal sealed class HislipChannel(TcpConnection connection) : IDisposable
{
    public const int HeaderSize = 16;

    /// <summary>Bytes of the current message's payload that are not read yet.</summary>
    public ulong Unread { get; private set; }

    /// <summary>A message was cut short, so the connection is out of step for good.</summary>
    public bool Torn { get; private set; }

    public bool Dropped => connection.Dropped;

    public void Send(HislipType type, int control, uint parameter, ReadOnlySpan<byte> payload, Deadline deadline)
    {
        byte[] message = [(byte)'H', (byte)'S', (byte)type, (byte)control, .. new byte[12], .. payload];
        BinaryPrimitives.WriteUInt32BigEndian(message.AsSpan(4), parameter);
        BinaryPrimitives.WriteInt64BigEndian(message.AsSpan(8), payload.Length);
        Torn = true;
        connection.Send(message, deadline);
        Torn = false;
    }

    /// <summary>
    /// Skips to the next message of one of these types. An error message is thrown, unless it is one of them.
    /// </summary>
    public HislipHeader Await(Deadline deadline, params ReadOnlySpan<HislipType> types)
    {
        while (true)
        {
            var header = Next(deadline);
            if (types.Contains(header.Type))
            {
                return header;
            }

            if (header.Type is HislipType.FatalError or HislipType.Error)
            {
                var text = new byte[200];
                int length = ReadPayload(text, deadline);
                throw new IOException(
                    $"HiSLIP error {header.Control}: {PlainText.Printable(Encoding.Latin1.GetString(text, 0, length))}"
                );
            }
        }
    }

    public int ReadPayload(Span<byte> buffer, Deadline deadline)
    {
        int count =
            Unread == 0 ? 0 : connection.Receive(buffer[..(int)Math.Min((ulong)buffer.Length, Unread)], deadline);
        Unread -= (ulong)count;
        return count;
    }

    public ulong ReadSize(Deadline deadline)
    {
        if (Unread != 8)
        {
            throw new IOException("its HiSLIP message size is malformed");
        }

        Span<byte> size = stackalloc byte[8];
        connection.ReceiveExactly(size, deadline);
        Unread = 0;
        return BinaryPrimitives.ReadUInt64BigEndian(size);
    }

    public void Dispose() => connection.Dispose();

    private HislipHeader Next(Deadline deadline)
    {
        Span<byte> bytes = stackalloc byte[4096];
        while (Unread > 0)
        {
            ReadPayload(bytes, deadline);
        }

        connection.WaitForData(deadline);
        Torn = true;
        connection.ReceiveExactly(bytes[..HeaderSize], deadline);
        if (!bytes.StartsWith("HS"u8))
        {
            throw new IOException("its reply is not HiSLIP; check the port");
        }

        Torn = false;
        Unread = BinaryPrimitives.ReadUInt64BigEndian(bytes[8..]);
        return new HislipHeader((HislipType)bytes[2], bytes[3], BinaryPrimitives.ReadUInt32BigEndian(bytes[4..]));
    }
}
