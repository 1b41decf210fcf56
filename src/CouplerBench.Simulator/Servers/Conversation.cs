using System.Net.Sockets;
using System.Text;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Simulator.Servers;

/// <summary>
/// One client's messages, run in order beside its connection, so that a device clear can end a waiting <c>*OPC?</c>.
/// </summary>
internal sealed class Conversation(Interpreter interpreter, NetworkStream stream) : IDisposable
{
    public const int LargestMessage = 16 << 20;

    private readonly List<byte> _input = [];
    private readonly Lock _gate = new();
    private CancellationTokenSource _cleared = new();
    private Task _work = Task.CompletedTask;

    public void Receive(ReadOnlySpan<byte> bytes, bool end, Action<byte[]> deliver)
    {
        lock (_gate)
        {
            if (_input.Count + bytes.Length > LargestMessage)
            {
                throw new IOException("message too long");
            }

            _input.AddRange(bytes);
            if (end)
            {
                string text = Encoding.Latin1.GetString([.. _input]);
                var cleared = _cleared.Token;
                _input.Clear();
                _work = _work.ContinueWith(
                    _ => Run(text, deliver, cleared),
                    CancellationToken.None,
                    TaskContinuationOptions.LongRunning,
                    TaskScheduler.Default
                );
            }
        }
    }

    public void Clear()
    {
        lock (_gate)
        {
            _cleared.Cancel();
            _work.Wait();
            _cleared = new CancellationTokenSource();
            _input.Clear();
        }
    }

    /// <summary>Commands that were sent before the client left still take effect; only waits are ended.</summary>
    public void Dispose() => Clear();

    private void Run(string text, Action<byte[]> deliver, CancellationToken cleared) =>
        Listener.UntilClosed(() =>
        {
            try
            {
                foreach (
                    string message in text.Split(
                        '\n',
                        StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries
                    )
                )
                {
                    if (
                        interpreter.Execute(message, overSocket: false, cleared) is { } reply
                        && !cleared.IsCancellationRequested
                    )
                    {
                        deliver(reply);
                    }
                }
            }
            catch (IOException)
            {
                Listener.HangUp(stream);
            }
        });
}
