using System.Net;
using System.Net.Sockets;

namespace CouplerBench.Instruments.Links;

/// <summary>A TCP connection whose every wait honours a deadline.</summary>
internal sealed class TcpConnection : IDisposable
{
    private readonly Socket _socket;

    private TcpConnection(Socket socket) => _socket = socket;

    public bool Dropped
    {
        get
        {
            try
            {
                return _socket.Poll(0, SelectMode.SelectRead) && _socket.Available == 0;
            }
            catch (Exception error) when (error is SocketException or ObjectDisposedException)
            {
                return true;
            }
        }
    }

    public static IOException Closed() => new("the connection was closed");

    public static TcpConnection Open(string host, int port, Deadline deadline)
    {
        try
        {
            var addresses = IPAddress.TryParse(host, out var literal) ? [literal] : Resolve(host, deadline);
            foreach (var address in addresses[..^1])
            {
                try
                {
                    return Connect(address, port, deadline);
                }
                catch (SocketException)
                {
                    // The host's next address may answer.
                }
            }

            return Connect(addresses[^1], port, deadline);
        }
        catch (SocketException error)
        {
            throw new IOException($"{host} port {port}: {error.Message}", error);
        }
    }

    public void Send(ReadOnlySpan<byte> bytes, Deadline deadline)
    {
        while (!bytes.IsEmpty)
        {
            int sent = _socket.Send(bytes, SocketFlags.None, out var error);
            if (error == SocketError.WouldBlock)
            {
                deadline.WaitUntil(slice => _socket.Poll(slice, SelectMode.SelectWrite));
                continue;
            }

            if (error != SocketError.Success)
            {
                throw Closed();
            }

            bytes = bytes[sent..];
        }
    }

    public void WaitForData(Deadline deadline) =>
        deadline.WaitUntil(slice => _socket.Poll(slice, SelectMode.SelectRead));

    public int Receive(Span<byte> buffer, Deadline deadline)
    {
        WaitForData(deadline);
        int count = _socket.Receive(buffer, SocketFlags.None, out var error);
        if (error != SocketError.Success || count == 0)
        {
            throw Closed();
        }

        return count;
    }

    public void ReceiveExactly(Span<byte> buffer, Deadline deadline)
    {
        while (!buffer.IsEmpty)
        {
            buffer = buffer[Receive(buffer, deadline)..];
        }
    }

    public void Dispose() => _socket.Dispose();

    private static IPAddress[] Resolve(string host, Deadline deadline)
    {
        var lookup = Task.Run(() => Dns.GetHostAddresses(host));
        deadline.WaitUntil(slice => Task.WaitAny([lookup], slice) == 0);

        // Many instruments listen on IPv4 alone.
        if (lookup is not { IsCompletedSuccessfully: true, Result.Length: > 0 })
        {
            throw new IOException($"the host name {host} is not known");
        }

        return [.. lookup.Result.OrderBy(address => address.AddressFamily)];
    }

    private static TcpConnection Connect(IPAddress address, int port, Deadline deadline)
    {
        // Nagle's algorithm would delay short commands, or merge them.
        var socket = new Socket(address.AddressFamily, SocketType.Stream, ProtocolType.Tcp)
        {
            NoDelay = true,
            Blocking = false,
        };
        try
        {
            // An instrument that is switched off closes nothing. This finds it gone within half a minute.
            socket.SetSocketOption(SocketOptionLevel.Socket, SocketOptionName.KeepAlive, true);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveTime, 10);
            socket.SetSocketOption(SocketOptionLevel.Tcp, SocketOptionName.TcpKeepAliveInterval, 2);
            try
            {
                socket.Connect(address, port);
            }
            catch (SocketException error)
                when (error.SocketErrorCode is SocketError.WouldBlock or SocketError.InProgress)
            {
                deadline.WaitUntil(slice =>
                    socket.Poll(slice, SelectMode.SelectWrite) || socket.Poll(0, SelectMode.SelectError)
                );
            }

            int outcome = (int)socket.GetSocketOption(SocketOptionLevel.Socket, SocketOptionName.Error)!;
            if (outcome != 0)
            {
                throw new SocketException(outcome);
            }

            return new TcpConnection(socket);
        }
        catch
        {
            socket.Dispose();
            throw;
        }
    }
}
