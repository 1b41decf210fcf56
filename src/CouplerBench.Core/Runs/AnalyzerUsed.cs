namespace CouplerBench.Core.Runs;

/// <param name="Identity">Its answer to <c>*IDN?</c>.</param>
public sealed record AnalyzerUsed(string Identity, string Resource, string Driver)
{
    /// <summary>Some analyzers give a placeholder, which all units of their model share.</summary>
    public static bool IsSerial(string text) =>
        text.Trim('0', ' ', '-', '?').ToUpperInvariant()
            is not ("" or "DUMMY_SERIAL" or "NOT CONNECTED" or "UNKNOWN" or "NONE" or "N/A");

    /// <summary>
    /// Whether both are one instrument, read in the same way. Without a serial, only its address tells.
    /// </summary>
    public bool IsSameAs(AnalyzerUsed other)
    {
        string[] unit = [.. Identity.Split(',').Take(3)];
        return unit.SequenceEqual(other.Identity.Split(',').Take(3))
            && Driver == other.Driver
            && (IsSerial(unit.ElementAtOrDefault(2) ?? "") || Resource == other.Resource);
    }
}
