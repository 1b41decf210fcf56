using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Blocks;

/// <summary>How every report words the same things.</summary>
public static class ReportText
{
    public const string Simulated = "SIMULATED: no real coupler was measured.";

    public static Tone ToneOf(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => Tone.Good,
            Verdict.Fail or Verdict.Error => Tone.Bad,
            Verdict.Measured or Verdict.Running => Tone.Plain,
            _ => Tone.Caution,
        };

    public static Tone ToneOf(CheckVerdict verdict) =>
        verdict switch
        {
            CheckVerdict.Pass => Tone.Good,
            CheckVerdict.Fail => Tone.Bad,
            _ => Tone.Caution,
        };

    /// <summary>A shape for each verdict, so that colour is never the only sign.</summary>
    public static string Symbol(Verdict verdict) =>
        verdict switch
        {
            Verdict.Pass => "✓",
            Verdict.Fail => "✕",
            Verdict.Error => "!",
            Verdict.Inconclusive => "?",
            Verdict.Measured => "=",
            _ => "■",
        };

    public static string Title(Channel channel, PortNames? names = null) => Capital(Words(channel, names));

    /// <summary>"Mean coupling at P3", or a question's name.</summary>
    public static string Title(Limit limit, PortNames? names = null) =>
        Capital(
            limit switch
            {
                { Question: { } question } => question.Name.Replace('-', ' '),
                { OnDeviation: true } => $"En of {Words(limit.Channel, names)}",
                { ChangeFrom: { } stage } => $"change of {Words(limit.Channel, names)} since {stage}",
                { Of: { } statistic } => $"{statistic.Word()} {Words(limit.Channel, names)}",
                _ => Title(limit.Channel, names),
            }
        );

    public static string Capital(string text) => text.Length == 0 ? text : char.ToUpperInvariant(text[0]) + text[1..];

    public static string Value(Channel channel, double value, int decimals = 3) =>
        WithUnit(channel.Unit, Formats.Fixed(value, decimals));

    /// <summary>The reading that decided a check.</summary>
    public static string Value(Check check, int decimals = 3) =>
        check.Limit.Question switch
        {
            null => WithUnit(check.Limit.Unit, Formats.Fixed(check.Worst, decimals)),
            { Expected: { } expected } => check.Worst == 1
                ? expected
                : expected switch
                {
                    "yes" => "no",
                    "no" => "yes",
                    _ => $"not {expected}",
                },
            _ => WithUnit(check.Limit.Unit, Formats.Short(check.Worst)),
        };

    /// <summary>Nothing for a check that no one frequency decides.</summary>
    public static string At(Check check) => check.Limit is { Question: null, Of: null } ? Hertz(check.AtHz) : "";

    public static string WithUnit(string unit, string number) => unit.Length == 0 ? number : $"{number} {unit}";

    public static string Bound(Limit limit) =>
        limit.Question?.Expected is { } expected
            ? $"= {expected}"
            : $"{(limit.Side == Side.Min ? "≥" : "≤")} {WithUnit(limit.Unit, Formats.Short(limit.Value))}";

    public static string Span(Limit limit) =>
        limit.Question is not null ? ""
        : limit.IsSpot ? Hertz(limit.FromHz)
        : PlainText.List(limit.Gaps.Stretches(limit.FromHz, limit.ToHz).Select(each => Span(each.FromHz, each.ToHz)));

    /// <summary>"30–85 MHz", with the unit once where the ends share it.</summary>
    public static string Span(double fromHz, double toHz) =>
        fromHz == toHz ? Hertz(fromHz)
        : (Hertz(fromHz).Split(' '), Hertz(toHz).Split(' ')) is ([var from, var unit], [var to, var same])
        && unit == same
            ? $"{from}–{to} {unit}"
        : $"{Hertz(fromHz)}–{Hertz(toHz)}";

    /// <summary>To seven digits, which tells any two points of a sweep apart.</summary>
    public static string Hertz(double hz) =>
        Formats.Hertz(
            hz > 0 && double.IsFinite(hz)
                ? double.Parse($"{hz:G7}", System.Globalization.CultureInfo.InvariantCulture)
                : hz
        );

    public static string Name(Limit limit) => $"{Title(limit)} {Bound(limit)}, {Span(limit)}".TrimEnd(',', ' ');

    /// <summary>What must stand beside a channel's interval. Most have nothing.</summary>
    public static string Proviso(Channel channel, IEnumerable<Finding> findings) =>
        channel.Quantity == Quantity.PhaseDifference && findings.Any(finding => finding.Is(FindingCode.PhaseUnstated))
            ? " (without phase-stability)"
            : "";

    public static string Interval(double? low, double? high) =>
        low is null || high is null ? ""
        : double.IsPositiveInfinity(high.Value) ? $"at least {Formats.Fixed(low.Value, 2)}"
        : $"{Formats.Fixed(low.Value, 2)} to {Formats.Fixed(high.Value, 2)}";

    /// <summary>Which check, where, and by how much.</summary>
    public static string Shortfall(Check check, PortNames? names = null)
    {
        string at = At(check) is "" ? "" : $" at {At(check)}";
        string reading = $"{Title(check.Limit, names)} is {Value(check, 2)}{at}";
        string limit = WithUnit(check.Limit.Unit, Formats.Short(check.Limit.Value));
        string miss = WithUnit(check.Limit.Unit, Formats.Fixed(-check.Margin, -check.Margin < 0.01 ? 4 : 2));
        return check.Limit.OnDeviation
                ? $"{Title(check.Channel, names)} is {Value(check, 1)} times as far from its reference as this bench "
                    + $"allows, at {At(check)}."
            : check.Limit.Question?.Expected is { } expected
                ? $"The answer on {check.Limit.Question.Name} is {Value(check)}, and must be {expected}."
            : check.Margin < 0
                ? $"{reading}: {miss} {(check.Limit.Side == Side.Min ? "below" : "above")} the limit of {limit}."
            : $"{reading}, but its interval ({Interval(check.Low, check.High)}) crosses the limit of {limit}.";
    }

    public static string Definition(DirectivityDefinition definition, PortNames names) =>
        definition switch
        {
            DirectivityDefinition.SidePorts =>
                $"Definition of directivity: side-ports (the loss {names.Say(new SignalPath(Port.P1, Port.P4))} "
                    + $"less the loss {names.Say(new SignalPath(Port.P1, Port.P3))}).",
            DirectivityDefinition.LossCorrected =>
                "Definition of directivity: loss-corrected (isolation less coupling at one port, less insertion loss).",
            _ => "Definition of directivity: reversed (isolation less coupling at one coupled port).",
        };

    public static string Rule(DecisionRule rule) =>
        rule switch
        {
            DecisionRule.Guarded =>
                "Decision rule: guarded (a check passes only if its whole 95 % interval is inside the limit).",
            DecisionRule.Conditional =>
                "Decision rule: conditional (a check whose 95 % interval crosses the limit is a "
                    + "conditional pass or fail).",
            _ => "Decision rule: simple (the reading decides, with no guard band).",
        };

    public static string Percent(double fraction, int decimals = 1) =>
        double.IsNaN(fraction) ? "–" : $"{Formats.Fixed(100 * fraction, decimals)} %";

    /// <summary>Says which name is which port, so that the definitions can be followed.</summary>
    public static string? PortLegend(PortNames names) =>
        names.ByPort.Count == 0
            ? null
            : string.Join(
                "; ",
                Enum.GetValues<Port>()
                    .Where(port => names.ByPort.ContainsKey(port.Word()))
                    .Select(port => $"{names.Of(port)} is {port}, the {PortNames.Role(port)}")
            );

    internal static string Axis(double[] frequencyHz)
    {
        var stretches = Gaps.In(frequencyHz).Stretches(frequencyHz[0], frequencyHz[^1]);
        return $"{PlainText.List(stretches.Select(each => $"{new Band(each.FromHz, each.ToHz)}"))}, "
            + PlainText.Count(frequencyHz.Length, "point");
    }

    private static string Words(Channel channel, PortNames? names)
    {
        string quantity = channel.Quantity == Quantity.Vswr ? "VSWR" : channel.Quantity.Word().Replace('-', ' ');
        return channel.Port is { } port ? $"{quantity} at {(names ?? PortNames.None).Say(port)}" : quantity;
    }
}
