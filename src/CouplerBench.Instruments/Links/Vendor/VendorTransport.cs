using CouplerBench.Core.Benches;

namespace CouplerBench.Instruments.Links.Vendor;

/// <summary>Runs a vendor's blocking calls on a worker, so that an abort does not have to wait for them.</summary>
public sealed class VendorTransport : ITransport
{
    private static readonly TimeSpan Margin = TimeSpan.FromSeconds(2);
    private static readonly TimeSpan LoadLimit = TimeSpan.FromSeconds(60);
    private static readonly TimeSpan InterruptLimit = TimeSpan.FromMilliseconds(150);
    private static readonly TimeSpan CloseLimit = TimeSpan.FromSeconds(1);

    private readonly ResourceName _typed;
    private readonly IVendorVisa _visa;

    // The resource as the vendor names it, which differs from what was typed for an alias.
    private ResourceName _actual;
    private IVendorSession? _session;

    // An abandoned call may still write here, so the caller's buffer is never lent.
    private byte[] _received = [];
    private ReadOnlyMemory<byte> _unread;
    private bool _ended;
    private Task _call = Task.CompletedTask;

    public VendorTransport(ResourceName resource, Func<IVendorVisa> load, Deadline deadline)
    {
        _typed = _actual = resource;

        // A vendor's VISA may take long to start, which says nothing about the instrument.
        _visa = Acquire(load, new Deadline(LoadLimit, deadline.Abort));
        try
        {
            Connect(new Deadline(deadline.Limit, deadline.Abort));
        }
        catch
        {
            Close();
            throw;
        }
    }

    public bool HasEnd => _actual.HasEnd;

    private IVendorSession Session => _session ?? throw TcpConnection.Closed();

    public void Write(ReadOnlyMemory<byte> message, Deadline deadline) =>
        Run(() => Session.Write(message.ToArray(), deadline.RemainingMilliseconds), deadline);

    public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
    {
        if (_unread.IsEmpty)
        {
            (int received, _ended) = Run(() => Session.Read(_received, deadline.RemainingMilliseconds), deadline);
            _unread = _received.AsMemory(0, received);
        }

        int count = Math.Min(buffer.Length, _unread.Length);
        _unread[..count].CopyTo(buffer);
        _unread = _unread[count..];
        return (count, HasEnd && _ended && _unread.IsEmpty);
    }

    /// <summary>On a socket or a serial line VISA's own clear only empties buffers, so it is of no use there.</summary>
    public Cleared Clear(Deadline deadline)
    {
        _unread = default;
        bool isSocket = !HasEnd && !_actual.IsSerial;
        if (!TryEndCall() || isSocket || _session is null)
        {
            CloseSession();
            Connect(deadline);
        }

        if (!HasEnd)
        {
            return isSocket ? Cleared.Reconnected : Cleared.Nothing;
        }

        Run(Session.Clear, deadline);
        return Cleared.Device;
    }

    public void Dispose()
    {
        if (!Close())
        {
            throw new IOException(
                "the vendor's VISA has not closed it, so its lock may be held until this program ends"
            );
        }
    }

    private static bool EndsInTime(Action close) =>
        Task.WaitAny([Task.Factory.StartNew(close, TaskCreationOptions.LongRunning)], CloseLimit) == 0;

    private void Connect(Deadline deadline)
    {
        _received = new byte[1 << 16];
        var session = _session = Acquire(() => _visa.Open(_typed.Text, deadline.RemainingMilliseconds), deadline);
        Run(
            () =>
            {
                _actual = _typed with { Text = session.Address ?? _typed.Text };
                session.EndReadsAtLineFeed(!HasEnd);
                if (_actual is { IsSerial: true, SerialPort: { } port })
                {
                    session.Configure(port);
                }
            },
            deadline
        );
    }

    private bool Close()
    {
        TryEndCall();
        return CloseSession() && EndsInTime(_visa.Dispose);
    }

    /// <summary>Disposing does not wait for a call in progress: closing ends that call, and frees the lock.</summary>
    private bool CloseSession()
    {
        var session = _session;
        _session = null;
        return session is null || EndsInTime(session.Dispose);
    }

    private bool TryEndCall()
    {
        if (!_call.IsCompleted)
        {
            _session?.Interrupt();
        }

        return Task.WaitAny([_call], InterruptLimit) == 0;
    }

    private T Acquire<T>(Func<T> open, Deadline deadline)
        where T : IDisposable
    {
        try
        {
            return Run(open, deadline);
        }
        catch when (_call is Task<T> opening)
        {
            // A session that opens too late would keep the instrument's lock.
            opening.ContinueWith(
                late => late.Result.Dispose(),
                CancellationToken.None,
                TaskContinuationOptions.OnlyOnRanToCompletion,
                TaskScheduler.Default
            );
            throw;
        }
    }

    private void Run(Action call, Deadline deadline) =>
        Run(
            () =>
            {
                call();
                return true;
            },
            deadline
        );

    private T Run<T>(Func<T> call, Deadline deadline)
    {
        var task = Task.Run(call);
        _call = task;
        deadline.WithMargin(Margin).WaitUntil(slice => Task.WaitAny([task], slice) == 0);
        return task.GetAwaiter().GetResult();
    }
}
