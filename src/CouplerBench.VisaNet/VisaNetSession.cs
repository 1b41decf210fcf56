using CouplerBench.Instruments.Links.Vendor;
using Ivi.Visa;

namespace CouplerBench.VisaNet;

/// <summary>A session over <see cref="IMessageBasedSession"/>.</summary>
internal sealed class VisaNetSession : IVendorSession
{
    private const int TimedOut = unchecked((int)0xBFFF0015);

    private readonly IMessageBasedSession _session;
    private readonly IDisposable? _manager;

    public VisaNetSession(IMessageBasedSession session, IDisposable? manager, bool hasEnd)
    {
        _session = session;
        _manager = manager;
        session.TerminationCharacter = (byte)'\n';
        session.TerminationCharacterEnabled = !hasEnd;
    }

    public static T Translated<T>(Func<T> call)
    {
        try
        {
            return call();
        }
        catch (VisaException error)
        {
            throw error is IOTimeoutException or NativeVisaException { ErrorCode: TimedOut }
                ? new TimeoutException(error.Message, error)
                : new IOException(error.Message.TrimEnd('.'), error);
        }
    }

    public void Write(byte[] message, int timeoutMs) =>
        Translated(() =>
        {
            _session.TimeoutMilliseconds = timeoutMs;
            _session.RawIO.Write(message);
            return true;
        });

    public (int Count, bool End) Read(byte[] buffer, int timeoutMs) =>
        Translated(() =>
        {
            _session.TimeoutMilliseconds = timeoutMs;
            _session.RawIO.Read(buffer, 0, buffer.Length, out long count, out var status);
            return ((int)count, status == ReadStatus.EndReceived);
        });

    public void Clear() =>
        Translated(() =>
        {
            _session.Clear();
            return true;
        });

    /// <summary>VISA.NET cannot end a blocking call; it runs into its time-out while the caller goes on.</summary>
    public void Interrupt() { }

    public void Dispose()
    {
        _session.Dispose();
        _manager?.Dispose();
    }
}
