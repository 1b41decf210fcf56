namespace CouplerBench.Simulator.Scpi;

/// <summary>Ends a message, and goes into the error queue.</summary>
internal sealed class ScpiError(int code, string text) : Exception(text)
{
    public int Code { get; } = code;

    public static ScpiError IllegalValue() => new(-224, "Illegal parameter value");

    public static ScpiError OutOfRange() => new(-222, "Data out of range");
}
