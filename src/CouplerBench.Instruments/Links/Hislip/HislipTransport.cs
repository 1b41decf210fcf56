using System.Buffers.Binary;
using System.Diagnostics.CodeAnalysis;
using System.Text;
using CouplerBench.Core.Benches;

namespace CouplerBench.Instruments.Links.Hislip;

/// <summary>HiSLIP 1 (IVI-6.1), in whichever mode the server chooses.</summary>
internal sealed class HislipTransport : ITransport
{
    private const uint FirstMessageId = 0xFFFF_FF00;
    private const uint AnyMessageId = 0xFFFF_FFFF;
    private const uint VersionAndVendor = 0x0100_5A5A;
    private const uint LockTimeoutMs = 1000;
    private const int GoToLocal = 6;
    private const ulong LargestMessage = 1 << 20;

    private readonly ResourceName _resource;
    private HislipChannel _sync;
    private HislipChannel _async;
    private bool _overlapped;
    private int _largestPayload;
    private uint _nextId;
    private bool _replyDelivered;
    private HislipType? _reading;

    public HislipTransport(ResourceName resource, Deadline deadline)
    {
        _resource = resource;
        Connect(deadline);
    }

    public bool HasEnd => true;

    public bool Dropped => _sync.Dropped;

    public void Write(ReadOnlyMemory<byte> message, Deadline deadline)
    {
        while (!message.IsEmpty)
        {
            var chunk = message[..Math.Min(message.Length, _largestPayload)];
            message = message[chunk.Length..];
            _sync.Send(
                message.IsEmpty ? HislipType.DataEnd : HislipType.Data,
                _replyDelivered ? 1 : 0,
                _nextId,
                chunk.Span,
                deadline
            );
            _replyDelivered = false;
            _nextId = unchecked(_nextId + 2);
        }
    }

    public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
    {
        while (_reading is null)
        {
            // In overlapped mode the server numbers its own messages, so ids say nothing.
            var header = _sync.Await(deadline, HislipType.Data, HislipType.DataEnd);
            bool current =
                _overlapped
                || header.Parameter == unchecked(_nextId - 2)
                || header is { Type: HislipType.Data, Parameter: AnyMessageId };
            _reading = current ? header.Type : null;
        }

        int count = _sync.ReadPayload(buffer.Span, deadline);
        _replyDelivered = _sync.Unread == 0 && _reading == HislipType.DataEnd;
        _reading = _sync.Unread == 0 ? null : _reading;
        return (count, _replyDelivered);
    }

    public Cleared Clear(Deadline deadline)
    {
        if (_sync.Torn || _async.Torn)
        {
            Close();
            Connect(deadline);
        }

        _async.Send(HislipType.AsyncDeviceClear, 0, 0, [], deadline);
        var preferred = _async.Await(deadline, HislipType.AsyncDeviceClearAcknowledge);
        _sync.Send(HislipType.DeviceClearComplete, preferred.Control & 1, 0, [], deadline);
        Restart(_sync.Await(deadline, HislipType.DeviceClearAcknowledge));
        return Cleared.Device;
    }

    /// <summary>Gives the panel back to the user, if the instrument still answers.</summary>
    public void Dispose()
    {
        try
        {
            var brief = new Deadline(TimeSpan.FromMilliseconds(300), CancellationToken.None);
            _async.Send(HislipType.AsyncRemoteLocalControl, GoToLocal, unchecked(_nextId - 2), [], brief);
            _async.Await(brief, HislipType.AsyncRemoteLocalResponse);
        }
        catch (Exception error) when (error is IOException or TimeoutException or ObjectDisposedException)
        {
            // The analyzer's Local key does the same.
        }

        Close();
    }

    /// <summary>Closing frees the lock.</summary>
    private void Close()
    {
        _sync?.Dispose();
        _async?.Dispose();
    }

    [MemberNotNull(nameof(_sync), nameof(_async))]
    private void Connect(Deadline deadline)
    {
        try
        {
            _sync = new HislipChannel(TcpConnection.Open(_resource.Host, _resource.Port, deadline));
            _sync.Send(HislipType.Initialize, 0, VersionAndVendor, Encoding.ASCII.GetBytes(_resource.Device), deadline);
            var session = _sync.Await(deadline, HislipType.InitializeResponse);
            Restart(session);

            _async = new HislipChannel(TcpConnection.Open(_resource.Host, _resource.Port, deadline));
            _async.Send(HislipType.AsyncInitialize, 0, session.Parameter & 0xFFFF, [], deadline);
            _async.Await(deadline, HislipType.AsyncInitializeResponse);
            AgreeOnSize(deadline);
            Lock(deadline);
        }
        catch
        {
            Close();
            throw;
        }
    }

    private void AgreeOnSize(Deadline deadline)
    {
        Span<byte> size = stackalloc byte[8];
        BinaryPrimitives.WriteUInt64BigEndian(size, LargestMessage);
        _async.Send(HislipType.AsyncMaximumMessageSize, 0, 0, size, deadline);
        _async.Await(deadline, HislipType.AsyncMaximumMessageSizeResponse);
        _largestPayload =
            (int)Math.Clamp(_async.ReadSize(deadline), 2 * HislipChannel.HeaderSize, LargestMessage)
            - HislipChannel.HeaderSize;
    }

    // A server without locks answers with an error message, and the session lives on.
    private void Lock(Deadline deadline)
    {
        _async.Send(HislipType.AsyncLock, 1, LockTimeoutMs, [], deadline);
        var answer = _async.Await(
            deadline.WithMargin(TimeSpan.FromMilliseconds(LockTimeoutMs)),
            HislipType.AsyncLockResponse,
            HislipType.Error
        );
        if (answer is { Type: HislipType.AsyncLockResponse, Control: 0 })
        {
            throw Transports.Locked();
        }
    }

    private void Restart(HislipHeader features)
    {
        _overlapped = (features.Control & 1) != 0;
        _nextId = FirstMessageId;
        _replyDelivered = false;
        _reading = null;
    }
}
