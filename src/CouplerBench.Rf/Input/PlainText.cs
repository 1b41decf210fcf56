namespace CouplerBench.Rf.Input;

/// <summary>Keeps users' and instruments' text from acting as anything but text.</summary>
internal static class PlainText
{
    /// <summary>Replaces control and direction characters, which could redraw a terminal.</summary>
    public static string Printable(string text) =>
        text.Any(IsControl) ? string.Concat(text.Select(c => IsControl(c) ? '\uFFFD' : c)) : text;

    public static bool IsControl(char c) =>
        char.IsControl(c) || c is (>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069');

    /// <summary>A short quotation for a message.</summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..60] + "…" : text)}\"";

    /// <summary>"a, b and c".</summary>
    public static string List(IEnumerable<string> items, string last = "and")
    {
        var all = items.ToList();
        return all.Count < 2 ? string.Concat(all) : $"{string.Join(", ", all[..^1])} {last} {all[^1]}";
    }

    /// <summary>"1 run", "2 runs".</summary>
    public static string Count(long count, string noun) => count == 1 ? $"1 {noun}" : $"{count} {noun}s";
}
