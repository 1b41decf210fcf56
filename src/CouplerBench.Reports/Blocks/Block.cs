using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using OxyPlot;

namespace CouplerBench.Reports.Blocks;

/// <summary>
/// A piece of a report. A report is a list of these, and the terminal, a page and a PDF each draw the same list.
/// All text is plain.
/// </summary>
public abstract record Block;

public enum Tone
{
    Plain,
    Quiet,
    Good,
    Caution,
    Bad,
}

/// <param name="Anchor">The heading's name for links within a page.</param>
public sealed record Heading(string Text, string? Anchor = null) : Block;

/// <param name="Link">Where a page tells more.</param>
public sealed record Paragraph(string Text, Tone Tone = Tone.Plain, string? Link = null) : Block
{
    /// <summary>The text in typed parts, for a page to put in its own words.</summary>
    public Problem? Problem { get; init; }

    public static Paragraph Of(Problem problem, Tone tone) => new(problem.ToString(), tone) { Problem = problem };
}

/// <summary>Text whose lines and spaces matter.</summary>
public sealed record Listing(string Text) : Block;

public sealed record Facts(IReadOnlyList<(string Label, string Value)> Items) : Block
{
    /// <summary>Leaves out what has no value.</summary>
    public static Facts Of(params (string Label, string? Value)[] items) =>
        new([.. items.Where(item => item.Value is not null).Select(item => (item.Label, item.Value!))]);
}

public sealed record Column(string Title, bool Numeric = false)
{
    public static implicit operator Column(string title) => new(title);

    public static Column Number(string title) => new(title, Numeric: true);
}

/// <param name="Tone">Colours the last cell.</param>
/// <param name="Link">Where the first cell leads, on a page.</param>
public sealed record Row(IReadOnlyList<string> Cells, Tone Tone = Tone.Plain, string? Link = null);

public sealed record Table(IReadOnlyList<Column> Columns, IReadOnlyList<Row> Rows) : Block;

/// <summary>A plot, built only by those who can draw it.</summary>
/// <param name="Narrow">The figure is one of three that stand side by side.</param>
public sealed record Figure(string Description, Func<PlotModel> Create, bool Narrow = false) : Block
{
    /// <summary>The figure takes a page's whole width.</summary>
    public bool Wide { get; init; }

    /// <summary>The quantity that it plots against frequency, if it does.</summary>
    public Quantity? Quantity { get; init; }

    public IReadOnlyList<PointLink> Links { get; init; } = [];
}

/// <summary>A point of a plot, and where it leads on a page.</summary>
public sealed record PointLink(double X, double Y, string Title, string Link);

/// <summary>A JPEG or PNG picture. A terminal leaves it out.</summary>
public sealed record Photo(string Description, string Base64) : Block
{
    public string MediaType => Base64.StartsWith('/') ? "image/jpeg" : "image/png";

    public string DataUrl => $"data:{MediaType};base64,{Base64}";
}

/// <summary>A trace small enough to sketch in characters. Only a terminal draws it.</summary>
public sealed record Sketch(string Title, Trace Trace, double[] FrequencyHz, IReadOnlyList<Limit> Limits) : Block;

/// <summary>
/// A run's verdict in large letters. It is made from a run, so it cannot be drawn without its standing.
/// </summary>
public sealed record VerdictBanner(Run Run, string Subject) : Block
{
    public string Headline => StandingText.Headline(Run);

    public Tone Tone => StandingText.ToneOf(Run);

    /// <summary>The verdict whose shape is drawn. A pass that no longer holds loses its tick.</summary>
    public Verdict Shape => Run.Verdict <= Verdict.Pass && Tone > Tone.Good ? Verdict.Inconclusive : Run.Verdict;
}
