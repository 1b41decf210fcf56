namespace CouplerBench.Simulator.Servers;

/// <summary>The exclusive lock of VXI-11 and HiSLIP.</summary>
internal sealed class InstrumentLock
{
    private object? _owner;

    public bool IsHeld => Volatile.Read(ref _owner) is not null;

    public bool Take(object client, uint timeoutMs) =>
        SpinWait.SpinUntil(
            () => (Interlocked.CompareExchange(ref _owner, client, null) ?? client) == client,
            (int)Math.Min(timeoutMs, 60_000)
        );

    public bool Allows(object client) => (Volatile.Read(ref _owner) ?? client) == client;

    public bool Release(object client) => Interlocked.CompareExchange(ref _owner, null, client) == client;
}
