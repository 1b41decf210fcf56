using CouplerBench.Cli.Shell;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Sequencer;

namespace CouplerBench.Cli.Testing;

/// <summary>One frame of a live adjustment, with its margin in digits that can be read from a metre away.</summary>
internal static class TrimScreen
{
    private const string Characters = "0123456789+-.";

    // Each character is three blocks wide, in the order above.
    private static readonly string[] Font =
    [
        "###  #  ### ### # # ### ### ### ### ###            ",
        "# # ##    #   # # # #   #     # # # # #  #         ",
        "# #  #  ### ### ### ### ###   # ### ### ### ###    ",
        "# #  #  #     #   #   # # #   # # #   #  #         ",
        "### ### ### ###   # ### ###   # ### ###          # ",
    ];

    public static List<Paragraph> Lines(TrimPrompt prompt, PortNames names)
    {
        var (now, tone) = (prompt.Now, TrimText.ToneOf(prompt.Now));
        var trace = now.Shown;
        var sketch = new Sketch(
            ReportText.Title(trace.Channel, names),
            trace,
            now.FrequencyHz,
            [.. now.Limits.Where(limit => limit.Channel == trace.Channel)]
        );
        return
        [
            .. TextPlot
                .Lines(sketch, prompt.Best.Traces.First(each => each.Channel == trace.Channel))
                .Select(line => new Paragraph(line)),
            .. Font.Select(row => new Paragraph($"  {Large(TrimText.Figure(now), row)}", tone)),
            new Paragraph(
                $"  {ReportText.WithUnit(now.Unit, TrimText.Figure(now))} {TrimText.Standing(now)}. "
                    + $"{TrimText.Best(prompt.Best)}.",
                tone
            ),
        ];
    }

    private static string Large(string text, string row) =>
        string.Join(
            "  ",
            text.Select(c => Characters.IndexOf(c))
                .Where(at => at >= 0)
                .Select(at => row.Substring(4 * at, 3).Replace(" ", "  ").Replace("#", "██"))
        );
}
