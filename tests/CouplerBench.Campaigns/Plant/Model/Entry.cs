using System.Collections.Immutable;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Runs;

namespace CouplerBench.Campaigns.Plant.Model;

/// <summary>A run as it was shown when it ended, what people have said of it since, and the truth behind it.</summary>
internal sealed record Entry(RunRecord Shown, string Station)
{
    public string Id => Shown.Run.Id;

    public RunKind Kind => Shown.Run.Kind;

    public Verdict Verdict => Shown.Run.Verdict;

    public RunDetail Detail => Shown.Detail;

    /// <summary>The run that it re-evaluates, or is an export of.</summary>
    public string? Source { get; init; }

    public Purpose Purpose { get; init; }

    public bool IsReference { get; init; }

    /// <summary>A check for which a cable was replaced, or a calibration that told of a change.</summary>
    public bool FoundChange { get; init; }

    public bool Void { get; init; }

    /// <summary>The runs whose doubt QA has cleared this one of.</summary>
    public ImmutableHashSet<string> Cleared { get; init; } = [];

    /// <summary>The unit as it really was. Null for a calibration.</summary>
    public TrueCoupler? Truth { get; init; }

    /// <summary>The bench was not as its calibration knew it.</summary>
    public bool Misread { get; init; }

    /// <summary>The program has had its chance to notice that.</summary>
    public bool Exposed { get; init; }

    /// <summary>The bench as a calibration knows it.</summary>
    public Condition Condition { get; init; } = Condition.New;

    public DateTimeOffset TrueTime { get; init; }

    public bool IsOfUnit => Kind is not (RunKind.Check or RunKind.Calibration);

    public bool HasResult => Verdict is Verdict.Pass or Verdict.Fail or Verdict.Inconclusive or Verdict.Measured;
}
