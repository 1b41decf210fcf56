using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Judging;

public enum Side
{
    Min,
    Max,
}

/// <summary>One number that stands for a whole band.</summary>
public enum BandStatistic
{
    /// <summary>Of the values as they are reported, weighted by frequency.</summary>
    Mean,

    /// <summary>Halfway between the least and the most.</summary>
    Midrange,
}

/// <summary>An `ask` step whose answer is judged.</summary>
/// <param name="Expected">The one right answer, which then reads 1 and any other 0. Null for a number.</param>
public sealed record Question(string Name, string? Unit, string? Expected);

/// <summary>One side of a limit, at one port or on one answer.</summary>
public sealed record Limit(Channel Channel, Side Side, double Value, double FromHz, double ToHz)
{
    /// <summary>Null where every point of the band must meet the limit.</summary>
    public BandStatistic? Of { get; init; }

    /// <summary>With a question, the channel and the band mean nothing.</summary>
    public Question? Question { get; init; }

    /// <summary>
    /// The limit holds a check standard's En, which is its deviation from the reference as a share of what is allowed.
    /// </summary>
    public bool OnDeviation { get; init; }

    /// <summary>The earlier stage, if the limit is on the size of the change since then.</summary>
    public string? ChangeFrom { get; init; }

    /// <summary>What the band leaves out: a limit that names no band holds only for the sweep's segments.</summary>
    public Gaps Gaps { get; init; } = Gaps.None;

    /// <summary>The limit can be drawn on its quantity's own trace.</summary>
    public bool IsOnTrace => this is { Question: null, OnDeviation: false, ChangeFrom: null };

    public string Unit =>
        OnDeviation ? ""
        : Question is null ? Channel.Unit
        : Question.Unit ?? "";

    /// <summary>What programs call its quantity.</summary>
    public string QuantityWord => Question is null ? Channel.Quantity.Word() : "answer";

    /// <summary>What sets it apart from a plain limit on that quantity, if anything does.</summary>
    public string? Qualifier =>
        OnDeviation ? "en"
        : ChangeFrom is not null ? "change"
        : Question?.Name ?? Of?.Word() ?? (IsSpot ? "spot" : null);

    public Channel JudgedTrace => Channel.Judged;

    public bool IsSpot => Band.IsSpot;

    internal Band Band => new(FromHz, ToHz);

    public static Limit OnAnswer(Question question, Side side, double value) =>
        new(default, side, value, 0, 0) { Question = question };

    /// <summary>One point is always flat, so that check could not fail.</summary>
    internal string? TooFewPoints(double[] frequencyHz) =>
        Channel.Quantity == Quantity.CouplingFlatness && Band.CountIn(frequencyHz) < 2
            ? $"flatness needs two points or more, and the band {Band} holds fewer."
            : null;
}
