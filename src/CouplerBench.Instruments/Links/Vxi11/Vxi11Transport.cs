using System.Text;
using CouplerBench.Core.Benches;

namespace CouplerBench.Instruments.Links.Vxi11;

/// <summary>The VXI-11 core channel, to an instrument or through a LAN-to-GPIB gateway.</summary>
internal sealed class Vxi11Transport : ITransport
{
    private const uint CoreProgram = 0x0607AF;
    private const uint AbortProgram = 0x0607B0;
    private const uint WaitForLock = 0x01;
    private const uint EndFlag = 0x08;
    private const uint EndReason = 4;
    private const uint Unsupported = 8;
    private const uint LockTimeoutMs = 1000;
    private const int LargestChunk = 1 << 20;

    // The server times each call; our own deadline must leave it time to say so.
    private static readonly TimeSpan Margin = TimeSpan.FromMilliseconds(LockTimeoutMs + 500);

    private readonly ResourceName _resource;
    private readonly int _readSize;
    private Link _link;

    public Vxi11Transport(ResourceName resource, Deadline deadline, int portmapperPort = 111)
    {
        _resource =
            resource.Port != 0 ? resource : resource with { Port = FindPort(resource.Host, portmapperPort, deadline) };

        // Some gateways lose the tail of a reply that is read in pieces, so the piece is large and can be changed.
        _readSize =
            int.TryParse(Environment.GetEnvironmentVariable("COUPLERBENCH_VXI11_READ_SIZE"), out int size) && size > 0
                ? size
                : LargestChunk;
        _link = Connect(deadline);
    }

    private enum Procedure : uint
    {
        CreateLink = 10,
        Write = 11,
        Read = 12,
        Clear = 15,
        Local = 17,
        Lock = 18,
        DestroyLink = 23,
    }

    public bool HasEnd => true;

    public bool Dropped => _link.Core.Dropped;

    public void Write(ReadOnlyMemory<byte> message, Deadline deadline)
    {
        while (!message.IsEmpty)
        {
            var chunk = message[..Math.Min(message.Length, _link.WriteSize)];
            uint flags = chunk.Length == message.Length ? EndFlag : 0;
            uint taken = Call(
                    _link.Core,
                    Procedure.Write,
                    [_link.Id, (uint)deadline.RemainingMilliseconds, LockTimeoutMs, flags],
                    chunk,
                    deadline
                )
                .Word();
            if (taken == 0 || taken > chunk.Length)
            {
                throw new IOException($"it took {taken} of {chunk.Length} bytes");
            }

            message = message[(int)taken..];
        }
    }

    public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
    {
        uint size = (uint)Math.Min(buffer.Length, Math.Min(_readSize, LargestChunk));
        var reply = Call(
            _link.Core,
            Procedure.Read,
            [_link.Id, size, (uint)deadline.RemainingMilliseconds, LockTimeoutMs, 0, 0],
            null,
            deadline
        );
        uint reason = reply.Word();
        var data = reply.Opaque();
        if (!data.TryCopyTo(buffer))
        {
            throw new IOException("it sent more than was asked for");
        }

        return (data.Length, (reason & EndReason) != 0);
    }

    public Cleared Clear(Deadline deadline)
    {
        if (_link.Core.Torn || (_link.Core.Waiting && !TryAbort(deadline)))
        {
            _link.Core.Dispose();
            _link = Connect(deadline);
        }

        uint[] arguments = [_link.Id, 0, LockTimeoutMs, (uint)deadline.RemainingMilliseconds];
        return TryCall(_link.Core, Procedure.Clear, arguments, deadline) ? Cleared.Device : Cleared.Nothing;
    }

    /// <summary>Gives the panel back to the user, if the instrument still answers.</summary>
    public void Dispose()
    {
        using var core = _link.Core;
        try
        {
            if (!core.Waiting)
            {
                var brief = new Deadline(TimeSpan.FromMilliseconds(300), CancellationToken.None);
                core.Call((uint)Procedure.Local, [_link.Id, 0, 0, (uint)brief.RemainingMilliseconds], null, brief);
                core.Call((uint)Procedure.DestroyLink, [_link.Id], null, brief);
            }
        }
        catch (Exception error) when (error is IOException or TimeoutException or ObjectDisposedException)
        {
            // Closing the connection frees the link and its lock too.
        }
    }

    private static int FindPort(string host, int portmapperPort, Deadline deadline)
    {
        const uint GetPort = 3;
        const uint Tcp = 6;
        using var portmapper = new RpcClient(
            TcpConnection.Open(host, portmapperPort, deadline),
            program: 100000,
            version: 2
        );
        uint port = portmapper.Call(GetPort, [CoreProgram, 1, Tcp, 0], null, deadline).Word();
        if (port is not (> 0 and < 65536))
        {
            throw new IOException("it does not offer VXI-11; switch that on, or use its socket or HiSLIP address");
        }

        return (int)port;
    }

    private static XdrReader Call(
        RpcClient core,
        Procedure procedure,
        uint[] words,
        ReadOnlyMemory<byte>? opaque,
        Deadline deadline
    )
    {
        var reply = core.Call((uint)procedure, words, opaque, deadline.WithMargin(Margin));
        return reply.Word() switch
        {
            0 => reply,
            Unsupported => throw new UnsupportedCallException("it does not support this VXI-11 call"),
            3 or 21 => throw new IOException("it has no device of that name or address"),
            11 => throw Transports.Locked(),
            15 => throw new TimeoutException(),
            var code => throw new IOException($"VXI-11 error {code}"),
        };
    }

    /// <summary>False where the server lacks the procedure, as small ones lack lock and clear.</summary>
    private static bool TryCall(RpcClient core, Procedure procedure, uint[] words, Deadline deadline)
    {
        try
        {
            Call(core, procedure, words, null, deadline);
            return true;
        }
        catch (UnsupportedCallException)
        {
            return false;
        }
    }

    private Link Connect(Deadline deadline)
    {
        var core = new RpcClient(TcpConnection.Open(_resource.Host, _resource.Port, deadline), CoreProgram, version: 1);
        try
        {
            var reply = Call(
                core,
                Procedure.CreateLink,
                [(uint)Environment.ProcessId, 0, 0],
                Encoding.ASCII.GetBytes(_resource.Device),
                deadline
            );
            var link = new Link(
                core,
                Id: reply.Word(),
                AbortPort: (ushort)reply.Word(),
                WriteSize: (int)Math.Clamp(reply.Word(), 64, LargestChunk)
            );
            TryCall(core, Procedure.Lock, [link.Id, WaitForLock, LockTimeoutMs], deadline);
            return link;
        }
        catch
        {
            core.Dispose();
            throw;
        }
    }

    /// <summary>
    /// Ends the call in progress. The channel is opened only now, since a second connection hangs some instruments.
    /// </summary>
    private bool TryAbort(Deadline deadline)
    {
        var brief = new Deadline(TimeSpan.FromMilliseconds(300), deadline.Abort);
        try
        {
            using var channel = new RpcClient(
                TcpConnection.Open(_resource.Host, _link.AbortPort, brief),
                AbortProgram,
                version: 1
            );
            return channel.Call(1, [_link.Id], null, brief).Word() == 0;
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            return false;
        }
    }

    private sealed record Link(RpcClient Core, uint Id, int AbortPort, int WriteSize);
}
