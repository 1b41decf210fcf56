using System.Net.Sockets;
using System.Text;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Servers;

/// <summary>SCPI on a raw socket: one message on each line.</summary>
internal sealed class SocketServer(Interpreter interpreter)
{
    private NetworkStream? _latest;

    public void Serve(NetworkStream stream, CancellationToken closed)
    {
        if (Interlocked.Exchange(ref _latest, stream) is { } earlier && interpreter.Family.OneClient)
        {
            Listener.HangUp(earlier);
        }

        stream.Write(Encoding.ASCII.GetBytes(interpreter.Family.Greeting));
        using var reader = new StreamReader(
            stream,
            Encoding.Latin1,
            detectEncodingFromByteOrderMarks: false,
            bufferSize: 1 << 16,
            leaveOpen: true
        );
        while (reader.ReadLine() is { } message)
        {
            if (interpreter.Execute(message, overSocket: true, closed) is { } reply)
            {
                stream.Write(reply);
            }
        }
    }
}
