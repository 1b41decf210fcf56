using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Blocks;

public static class TextDifference
{
    /// <summary>The lines that only one of two texts has, marked with - and +.</summary>
    public static List<string> Lines(string? a, string? b)
    {
        var (before, after) = (TextEncoding.Lines(a ?? ""), TextEncoding.Lines(b ?? ""));
        List<string> lines =
        [
            .. before.Except(after.Append("")).Select(line => $"- {line}"),
            .. after.Except(before.Append("")).Select(line => $"+ {line}"),
        ];
        return lines.Count == 0 && !before.SequenceEqual(after)
            ? ["The same lines, in another order or number."]
            : lines;
    }
}
