using System.Buffers.Binary;
using System.Collections.Concurrent;
using System.Net.Sockets;
using System.Text;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Servers;

/// <summary>HiSLIP 1.0, synchronized or overlapped.</summary>
internal sealed class HislipServer(Interpreter interpreter, bool overlapped)
{
    private const uint FirstMessageId = 0xFFFF_FF00;
    private const int LargestPayload = 1 << 20;

    // Small, so that clients see replies in several messages.
    private const int ReplyChunk = 16_000;

    private readonly ConcurrentDictionary<uint, Session> _sessions = new();
    private readonly InstrumentLock _lock = new();
    private int _lastSessionId;

    private enum Type : byte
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
        AsyncStatusQuery = 21,
        AsyncStatusResponse = 22,
        AsyncDeviceClearAcknowledge = 23,
        AsyncLockInfo = 24,
        AsyncLockInfoResponse = 25,
    }

    private byte Features => overlapped ? (byte)1 : (byte)0;

    public void Serve(NetworkStream stream, CancellationToken closed)
    {
        var first = Read(stream);
        if (first.Type == Type.Initialize && Encoding.ASCII.GetString(first.Payload) == "hislip0")
        {
            ServeSynchronous(stream, closed);
        }
        else if (first.Type == Type.AsyncInitialize && _sessions.TryGetValue(first.Parameter, out var session))
        {
            ServeAsynchronous(stream, session, closed);
        }
        else
        {
            Send(stream, new Message(Type.FatalError, 3, 0, "Invalid initialization sequence"u8.ToArray()));
        }
    }

    private static Message Read(NetworkStream stream)
    {
        var header = new byte[16];
        stream.ReadExactly(header);
        ulong length = BinaryPrimitives.ReadUInt64BigEndian(header.AsSpan(8));
        if (header is not [(byte)'H', (byte)'S', ..] || length > LargestPayload)
        {
            throw new IOException("not HiSLIP");
        }

        var payload = new byte[length];
        stream.ReadExactly(payload);
        return new Message((Type)header[2], header[3], BinaryPrimitives.ReadUInt32BigEndian(header.AsSpan(4)), payload);
    }

    private static void Send(NetworkStream stream, Message message)
    {
        byte[] bytes = [(byte)'H', (byte)'S', (byte)message.Type, message.Control, .. new byte[12], .. message.Payload];
        BinaryPrimitives.WriteUInt32BigEndian(bytes.AsSpan(4), message.Parameter);
        BinaryPrimitives.WriteInt64BigEndian(bytes.AsSpan(8), message.Payload.Length);
        lock (stream)
        {
            stream.Write(bytes);
        }
    }

    private void ServeSynchronous(NetworkStream stream, CancellationToken closed)
    {
        uint id = (uint)Interlocked.Increment(ref _lastSessionId) & 0xFFFF;
        using var conversation = new Conversation(interpreter, stream);
        var session = _sessions[id] = new Session(conversation);
        try
        {
            Send(stream, new Message(Type.InitializeResponse, Features, 0x0100_0000 | id, []));
            while (!closed.IsCancellationRequested)
            {
                var message = Read(stream);
                if (message.Type == Type.DeviceClearComplete)
                {
                    conversation.Clear();
                    (session.NextId, session.ReplyUnconfirmed) = (FirstMessageId, false);
                    Send(stream, new Message(Type.DeviceClearAcknowledge, Features, 0, []));
                }
                else if (message.Type is Type.Data or Type.DataEnd)
                {
                    // Without the lock, a client's data waits unread.
                    SpinWait.SpinUntil(() => _lock.Allows(session) || closed.IsCancellationRequested);
                    Take(message, session, stream);
                }
            }
        }
        finally
        {
            _sessions.TryRemove(id, out _);
            _lock.Release(session);
        }
    }

    private void Take(Message message, Session session, NetworkStream stream)
    {
        if (!overlapped && session.ReplyUnconfirmed != ((message.Control & 1) != 0))
        {
            interpreter.Report(-410, "Query INTERRUPTED");
        }

        session.ReplyUnconfirmed = false;
        session.Conversation.Receive(message.Payload, message.Type == Type.DataEnd, reply =>
        {
            session.ReplyUnconfirmed = true;
            var chunks = reply.Chunk(ReplyChunk).ToList();
            foreach (byte[] chunk in chunks)
            {
                Send(
                    stream,
                    new Message(
                        chunk == chunks[^1] ? Type.DataEnd : Type.Data,
                        0,
                        overlapped ? session.NextId : message.Parameter,
                        chunk
                    )
                );
                session.NextId = unchecked(session.NextId + 2);
            }
        });
    }

    private void ServeAsynchronous(NetworkStream stream, Session session, CancellationToken closed)
    {
        Send(stream, new Message(Type.AsyncInitializeResponse, 0, 0x5A5A, []));
        while (!closed.IsCancellationRequested)
        {
            var message = Read(stream);
            session.ReplyUnconfirmed &= message is not { Type: Type.AsyncStatusQuery, Control: 1 };
            Send(
                stream,
                message.Type switch
                {
                    Type.AsyncLock when message.Control == 1 => new(
                        Type.AsyncLockResponse,
                        _lock.Take(session, message.Parameter) ? (byte)1 : (byte)0,
                        0,
                        []
                    ),
                    Type.AsyncLock => new(Type.AsyncLockResponse, _lock.Release(session) ? (byte)1 : (byte)3, 0, []),
                    Type.AsyncLockInfo => _lock.IsHeld
                        ? new(Type.AsyncLockInfoResponse, 1, 1, [])
                        : new(Type.AsyncLockInfoResponse, 0, 0, []),
                    Type.AsyncMaximumMessageSize => new(
                        Type.AsyncMaximumMessageSizeResponse,
                        0,
                        0,
                        [0, 0, 0, 0, 0, 0x10, 0, 0]
                    ),
                    Type.AsyncDeviceClear => new(Type.AsyncDeviceClearAcknowledge, Features, 0, []),
                    Type.AsyncStatusQuery => new(
                        Type.AsyncStatusResponse,
                        session.ReplyUnconfirmed ? (byte)16 : (byte)0,
                        0,
                        []
                    ),
                    Type.AsyncRemoteLocalControl => new(Type.AsyncRemoteLocalResponse, 0, 0, []),
                    _ => new(Type.Error, 1, 0, "Unrecognized message type"u8.ToArray()),
                }
            );
        }
    }

    private sealed record Message(Type Type, byte Control, uint Parameter, byte[] Payload);

    private sealed class Session(Conversation conversation)
    {
        public Conversation Conversation => conversation;

        public uint NextId { get; set; } = FirstMessageId;

        /// <summary>A reply went out, and the client's next message must say that it was delivered.</summary>
        public bool ReplyUnconfirmed { get; set; }
    }
}
