namespace CouplerBench.Instruments;

/// <summary>An instrument, or the link to it, cannot be trusted. The message is for the user.</summary>
public sealed class InstrumentException(string message, Exception? cause = null) : Exception(message, cause);
