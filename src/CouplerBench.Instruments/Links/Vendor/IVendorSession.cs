namespace CouplerBench.Instruments.Links.Vendor;

/// <summary>
/// A locked session of a vendor's VISA. Its calls block, and fail with <see cref="IOException"/> or <see
/// cref="TimeoutException"/>.
/// </summary>
public interface IVendorSession : IDisposable
{
    void Write(byte[] message, int timeoutMs);

    (int Count, bool End) Read(byte[] buffer, int timeoutMs);

    void Clear();

    /// <summary>Called from another thread, to end the call in progress if the library can.</summary>
    void Interrupt();
}
