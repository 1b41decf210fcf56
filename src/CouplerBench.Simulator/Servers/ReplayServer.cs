using System.Net.Sockets;
using System.Text;
using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Simulator.Servers;

/// <summary>Answers as a recorded analyzer did, over a socket on the loopback address.</summary>
public sealed partial class ReplayServer : IDisposable
{
    private const string Clear = "!";

    private readonly List<(string Message, string Reply)> _exchanges = [];
    private readonly Action<string> _unknown;
    private readonly Listener _listener;
    private int _next;

    /// <param name="unknown">
    /// Is told of each message that the record does not hold. Such a message gets no reply.
    /// </param>
    public ReplayServer(string name, string record, int port, Action<string> unknown)
    {
        _unknown = unknown;
        foreach (var (index, line) in record.ReplaceLineEndings("\n").Split('\n').Index())
        {
            try
            {
                Add(line);
            }
            catch (ArgumentException)
            {
                throw new InputException(
                    $"{name}:{index + 1}: this is not a line of a record. Make one with `doctor --record`."
                );
            }
        }

        if (_exchanges.Count == 0)
        {
            throw new InputException($"{name}: it holds no exchange. Make a record with `doctor --record`.");
        }

        try
        {
            _listener = new Listener(port, Serve);
        }
        catch (SocketException error)
        {
            throw Listener.CannotListen(error);
        }
    }

    public string Resource => $"TCPIP::127.0.0.1::{_listener.Port}::SOCKET";

    public void Dispose() => _listener.Dispose();

    /// <summary>The first four fields of an identity.</summary>
    [GeneratedRegex(@"^(?!.*-simulated)([^,\n]*,){3}[^,\r\n]*", RegexOptions.Multiline)]
    private static partial Regex UpToFirmware();

    private void Add(string line)
    {
        if (line.StartsWith("> ", StringComparison.Ordinal) || line.StartsWith("! ", StringComparison.Ordinal))
        {
            _exchanges.Add((line[0] == '!' ? Clear : Regex.Unescape(line[2..]), ""));
        }
        else if (line.StartsWith('<') && _exchanges.Count > 0)
        {
            var (message, earlier) = _exchanges[^1];
            string reply = Regex.Unescape(line[Math.Min(2, line.Length)..]);

            // A unit that is tested against a record must never count as a real one.
            reply = message.Equals("*IDN?", StringComparison.OrdinalIgnoreCase)
                ? UpToFirmware().Replace(reply, "$0-simulated-untimed")
                : reply;
            _exchanges[^1] = (message, earlier + reply + (reply.EndsWith('\n') ? "" : "\n"));
        }
        else if (line.Trim().Length > 0 && line[0] != '#')
        {
            throw new ArgumentException("The line has no mark.", nameof(line));
        }
    }

    private void Serve(NetworkStream stream, CancellationToken closed)
    {
        using var reader = new StreamReader(
            stream,
            Encoding.Latin1,
            detectEncodingFromByteOrderMarks: false,
            leaveOpen: true
        );
        stream.Write(Encoding.Latin1.GetBytes(Greeting()));
        while (reader.ReadLine() is { } message)
        {
            stream.Write(Encoding.Latin1.GetBytes(Answer(message)));
        }
    }

    /// <summary>A new connection goes on where the record has a clear, and otherwise starts over.</summary>
    private string Greeting()
    {
        lock (_exchanges)
        {
            bool goesOn = _next < _exchanges.Count && _exchanges[_next].Message == Clear;
            _next = goesOn ? _next + 1 : 0;
            return goesOn ? _exchanges[_next - 1].Reply : "";
        }
    }

    /// <summary>The next time that the record has this message, so that a client may skip or repeat some.</summary>
    private string Answer(string message)
    {
        lock (_exchanges)
        {
            int found = _exchanges.FindIndex(_next, each => each.Message == message);
            found = found >= 0 ? found : _exchanges.FindIndex(each => each.Message == message);
            if (found < 0)
            {
                _unknown(message);
                return "";
            }

            _next = found + 1;
            return _exchanges[found].Reply;
        }
    }
}
