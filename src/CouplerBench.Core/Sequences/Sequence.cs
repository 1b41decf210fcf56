using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Sequences;

public enum RequiredLabel
{
    Operator,
    Lot,
}

/// <summary>How a part is tested. It is the same on every bench.</summary>
public sealed record Sequence(
    SourceText Source,
    string Name,
    SweepSettings Sweep,
    IReadOnlyList<Step> Steps,
    IReadOnlyList<Step> Finally,
    Specification Specification
)
{
    public string? Part { get; init; }

    /// <summary>The part's row, if the sequence is that of a family.</summary>
    public IReadOnlyDictionary<string, string>? PartRow { get; init; }

    /// <summary>A picture of the part, as base64.</summary>
    public SourceText? Photo { get; init; }

    public string? Revision { get; init; }

    /// <summary>Of what is measured and judged, with the whole table of a family.</summary>
    public string Hash { get; init; } = "";

    /// <summary>Its name, revision and hash were among the releases of its folder when it was read.</summary>
    public bool Released { get; init; }

    /// <summary>The stage that this sequence tests; null if the part has only one test.</summary>
    public string? Stage { get; init; }

    /// <summary>All that the part must pass, in order.</summary>
    public IReadOnlyList<string> Stages { get; init; } = [];

    /// <summary>The calibration to recall on the analyzer.</summary>
    public string? Recall { get; init; }

    public string? SerialPattern { get; init; }

    /// <summary>A good serial, for the message about a bad one.</summary>
    public string? SerialExample { get; init; }

    public IReadOnlyList<RequiredLabel> Require { get; init; } = [];

    /// <summary>
    /// The places that a limit without a port leaves out, since the steps do not measure all that they need.
    /// </summary>
    public IReadOnlyList<Channel> Unreached { get; init; } = [];

    /// <summary>The sweeps that the verdict rests on.</summary>
    public IEnumerable<MeasureStep> Deciding => DecidingOf(Steps);

    public IEnumerable<Hookup> Hookups => Steps.OfType<ConnectStep>().Select(step => step.Hookup).Distinct();

    public IEnumerable<string> LoadNames =>
        Hookups.SelectMany(hookup => hookup.LoadedPorts.Select(hookup.End)).Distinct();

    /// <summary>The analyzer, and every instrument that a step speaks to.</summary>
    public IEnumerable<string> InstrumentNames =>
        Steps.Concat(Finally).Select(step => step.Instrument).OfType<string>().Prepend(SendStep.Analyzer).Distinct();

    /// <summary>Whether two readings of the files gave the same test.</summary>
    public bool IsSameAs(Sequence other) =>
        (Source, Hash, Released) == (other.Source, other.Hash, other.Released)
        && Photo == other.Photo
        && (PartRow?.AsEnumerable() ?? []).SequenceEqual(other.PartRow?.AsEnumerable() ?? []);

    public static IEnumerable<MeasureStep> DecidingOf(IEnumerable<Step> steps) =>
        steps.Reverse().TakeWhile(step => step is not AdjustStep).OfType<MeasureStep>().Reverse();

    /// <summary>Refuses a mis-scan before anything is measured.</summary>
    public void ValidateSerial(string serial)
    {
        if (SerialPattern is not null && !FitsPattern(serial))
        {
            string example = (SerialExample ?? SerialSample.Of(SerialPattern)) is { } good
                ? $" A good one looks like {PlainText.Printable(good)}."
                : "";
            throw new InputException(
                $"The serial {PlainText.Quote(serial)} does not match this sequence's pattern.{example} Scan it again."
            );
        }
    }

    public void ValidateLabels(string? lot, string? @operator)
    {
        var lacking = Require
            .Where(label => (label == RequiredLabel.Lot ? lot : @operator) is null)
            .ToList();
        if (lacking.Count > 0)
        {
            var fields = lacking.Select(Problem (label) => $"{Phrase.Field(label.Word())}");
            throw new InputException(
                $"This sequence requires the {PlainText.List(lacking.Select(label => label.Word()))}. "
                    + $"Give {Problem.Join(" and ", fields)}."
            );
        }
    }

    public bool FitsPattern(string text) => SerialPattern is not null && SerialRegex(SerialPattern).IsMatch(text);

    internal static Regex SerialRegex(string pattern) => new($@"\A(?:{pattern})\z", RegexOptions.NonBacktracking);
}
