using System.Text.Json.Serialization;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Json;

/// <summary>A run as other programs read it. These names are a promise: add to them, and change none.</summary>
public class RunJson(Run run)
{
    public int Format { get; } = 1;

    public string Id => run.Id;

    public RunKind Kind => run.Kind;

    public string Serial => run.Serial;

    public string? Part => run.Part;

    public string? Lot => run.Lot;

    public string? Operator => run.Operator;

    public string Station => run.Station;

    public Verdict Verdict => run.Verdict;

    public bool Simulated => run.Simulated;

    public bool Voided => run.Standing.Voided;

    public bool Altered => run.Altered;

    public StandingJson Standing => StandingJson.Of(run);

    /// <summary>Null for the bench's own runs, and for one that is not stored.</summary>
    public UnitStatus? UnitStatus => run.Unit?.Status;

    public string? Stage => run.Basis.Stage;

    public Purpose Purpose => run.Basis.Purpose;

    public string? Parent => run.Parent;

    public string Started => Formats.Timestamp(run.Started);

    public string? Finished => run.Finished is { } finished ? Formats.Timestamp(finished) : null;

    public string? Sequence => run.SequenceName;

    public string? Revision => run.Revision;

    public string? SequenceHash => run.Basis.SequenceHash;

    public bool Released => run.Basis.Released;

    public DirectivityDefinition DirectivityDefinition => run.Definition;

    public DecisionRule DecisionRule => run.Rule;

    public IReadOnlyList<string> Warnings => run.Warnings;

    public string? Error => run.Error;

    public IEnumerable<CheckJson> Checks => run.Checks.Select(check => new CheckJson(check));

    public RunRangesJson? ErrorRanges => run.ErrorRanges is { } ranges ? new(ranges) : null;
}

public sealed record StandingJson(StandingState State, string Text, string? Because)
{
    public static StandingJson Of(Run run) => new(run.Standing.State, run.Standing.Text, run.Standing.Because);
}

public class LimitJson(Limit limit)
{
    public string Quantity => limit.QuantityWord;

    public Port? Port => limit.Channel.Port;

    public BandStatistic? Of => limit.Of;

    public string? Qualifier => limit.Qualifier;

    public string? ChangeFrom => limit.ChangeFrom;

    public Side Side => limit.Side;

    public double Limit => limit.Value;

    public double FromHz => limit.FromHz;

    public double ToHz => limit.ToHz;

    /// <summary>Left out where the limit holds for its whole band.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<Gap>? Gaps => limit.Gaps.All.Count == 0 ? null : limit.Gaps.All;
}

public sealed class CheckJson(Check check) : LimitJson(check.Limit)
{
    public double Worst => check.Worst;

    public double AtHz => check.AtHz;

    public double? Low => check.Low;

    public double? High => check.High;

    public double Margin => check.Margin;

    public CheckVerdict Verdict => check.Verdict;
}
