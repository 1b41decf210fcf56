namespace CouplerBench.Core.Line;

/// <summary>What a scan means when no serial is asked for.</summary>
public static class ScanCode
{
    /// <summary>A foot switch sends Enter alone, and a printed code one of these words.</summary>
    public static bool Confirms(string text) => text.Trim().ToLowerInvariant() is "" or "next" or "ok" or "y" or "yes";
}
