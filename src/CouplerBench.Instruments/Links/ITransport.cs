namespace CouplerBench.Instruments.Links;

/// <summary>
/// Moves bytes to and from one instrument. It fails with <see cref="IOException"/> or <see cref="TimeoutException"/>.
/// </summary>
public interface ITransport : IDisposable
{
    /// <summary>Whether the link marks the end of a message. Raw sockets and serial lines do not.</summary>
    bool HasEnd { get; }

    /// <summary>Known without sending anything, which would take an idle analyzer from someone at its panel.</summary>
    bool Dropped => false;

    void Write(ReadOnlyMemory<byte> message, Deadline deadline);

    /// <summary>Waits for the next part of a reply.</summary>
    (int Count, bool End) Read(Memory<byte> buffer, Deadline deadline);

    /// <summary>Does what the link can to get rid of replies to earlier queries.</summary>
    Cleared Clear(Deadline deadline);
}

/// <summary>What became of the replies that were still on their way.</summary>
public enum Cleared
{
    /// <summary>The instrument dropped them at a device clear.</summary>
    Device,

    /// <summary>The bytes go to a connection that is closed now.</summary>
    Reconnected,

    /// <summary>The link has no way to stop them, so they may still arrive.</summary>
    Nothing,
}
