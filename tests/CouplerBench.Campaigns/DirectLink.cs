using System.Text;
using CouplerBench.Instruments.Links;

namespace CouplerBench.Campaigns;

/// <summary>A link to an instrument in this process. It spares a campaign the sockets and their threads.</summary>
internal sealed class DirectLink(Func<string, CancellationToken, ReadOnlyMemory<byte>> answer) : ITransport
{
    private ReadOnlyMemory<byte> _reply;

    public bool HasEnd => true;

    public void Write(ReadOnlyMemory<byte> message, Deadline deadline) =>
        _reply = answer(Encoding.Latin1.GetString(message.Span).Trim(), deadline.Abort);

    public (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline)
    {
        int count = _reply.IsEmpty ? throw new TimeoutException() : Math.Min(buffer.Length, _reply.Length);
        _reply[..count].CopyTo(buffer);
        _reply = _reply[count..];
        return (count, _reply.IsEmpty);
    }

    public Cleared Clear(Deadline deadline)
    {
        _reply = default;
        return Cleared.Device;
    }

    public void Dispose() { }
}
