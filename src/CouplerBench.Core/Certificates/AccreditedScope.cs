using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Certificates;

/// <summary>The least uncertainty that a lab may state for a quantity, in a band.</summary>
public sealed record Capability(Quantity Quantity, double FromHz, double ToHz, double Uncertainty)
{
    internal Band Band => new(FromHz, ToHz);
}

/// <summary>A lab's calibration and measurement capability. Nothing smaller is stated or judged with.</summary>
public sealed record AccreditedScope(IReadOnlyList<Capability> Capabilities)
{
    public bool Holds(Channel channel, double hz) =>
        Capabilities.Any(each => Counts(each, channel) && each.Band.Contains(hz));

    /// <summary>Whether every swept point that a limit rests on lies in the scope.</summary>
    public bool Holds(Limit limit, double[] axisHz) =>
        axisHz
            .Where(hz => limit.Band.Contains(hz))
            .Append(limit.FromHz)
            .Append(limit.ToHz)
            .All(hz => Holds(limit.Channel, hz));

    /// <summary>The same trace comes back where it is wide enough, or has no interval.</summary>
    public Trace Widen(Trace trace, double[] axisHz)
    {
        if (trace.Low is null)
        {
            return trace;
        }

        // A result between two points is made of both, so a band reaches out to the next point on each side.
        Capability ToPoints(Capability each) =>
            !Band.Of(axisHz).Contains(each.FromHz) && !Band.Of(axisHz).Contains(each.ToHz)
                ? each
                : each with
                {
                    FromHz = axisHz.LastOrDefault(hz => hz <= each.FromHz, each.FromHz),
                    ToHz = axisHz.FirstOrDefault(hz => hz >= each.ToHz, each.ToHz),
                };

        var reaching = new AccreditedScope([.. Capabilities.Select(ToPoints)]);
        var ends = axisHz
            .Select((hz, i) => reaching.Widen(trace.Channel, hz, trace.Values[i], trace.Low[i], trace.High![i]))
            .ToList();
        var wider = trace with { Low = [.. ends.Select(each => each.Low)], High = [.. ends.Select(each => each.High)] };
        return wider.Low.SequenceEqual(trace.Low) && wider.High.SequenceEqual(trace.High!) ? trace : wider;
    }

    /// <summary>
    /// A run that was stored under another scope, or none, with the intervals and outcomes that this one gives it. Its
    /// verdict is left alone, so the caller must see whether a check has changed.
    /// </summary>
    public RunRecord Widen(RunRecord record)
    {
        var (run, axisHz) = (record.Run, record.FrequencyHz);
        var traces = record.Traces.Select(trace => Widen(trace, axisHz)).ToList();
        if (traces.SequenceEqual(record.Traces))
        {
            return record;
        }

        // Another point may now decide. The stored one stays in the running, since it may lie on an edge between
        // points.
        Check Again(Check check, DecisionRule rule)
        {
            var own = AtItsPoint(check, rule);
            return
                check is { Low: not null, Limit.ChangeFrom: null }
                && traces.Find(each => each.Channel == check.Limit.JudgedTrace) is { } trace
                && Judge.Check(check.Limit, trace, axisHz, rule) is var anew
                && (
                    anew.Verdict > own.Verdict
                    || check.Limit.Of is not null
                    || check.Channel.Quantity == Quantity.CouplingFlatness
                )
                ? anew
                : own;
        }

        var close = run
            .Checks.Where(check => run.Rule == DecisionRule.Simple && check.Low is not null)
            .Where(check =>
                Again(check, DecisionRule.Conditional).Verdict != check.Verdict
                && !record.Findings.Any(each => each.Is(FindingCode.CloseToLimit))
            )
            .Select(check =>
                FindingCode.CloseToLimit.Found(
                    $"The {check.Verdict.Word()} of {run.PortNames.Say(check.Channel)} lies inside the laboratory's "
                        + $"accredited uncertainty."
                )
            );
        var widened = record with
        {
            Run = run with { Checks = [.. run.Checks.Select(check => Again(check, run.Rule))] },
            Traces = traces,
            AsFound = record.AsFound is { } found
                ? found with
                {
                    Checks = [.. found.Checks.Select(check => AtItsPoint(check, run.Rule))],
                }
                : null,
        };
        return widened.WithFindings([.. record.Findings, .. close]);
    }

    /// <summary>Flatness is made of coupling, and VSWR of return loss.</summary>
    private static bool Counts(Capability capability, Channel channel) =>
        capability.Quantity == channel.Quantity
        || capability.Quantity == channel.Judged.Quantity
        || (capability.Quantity, channel.Quantity) is (Quantity.ReturnLoss, Quantity.Vswr);

    private Check AtItsPoint(Check check, DecisionRule rule)
    {
        if (check is not { Low: { } low, High: { } high })
        {
            return check;
        }

        (low, high) = Widen(check.Channel, check.AtHz, check.Worst, low, high);
        low = check.Limit.ChangeFrom is null ? low : Math.Max(0, low);
        return check with { Low = low, High = high, Verdict = Judge.Point(check.Limit, check.Worst, low, high, rule) };
    }

    /// <summary>Where two bands meet, the larger uncertainty counts.</summary>
    private (double Low, double High) Widen(Channel channel, double hz, double value, double low, double high)
    {
        foreach (
            var (quantity, _, _, least) in Capabilities.Where(each => Counts(each, channel) && each.Band.Contains(hz))
        )
        {
            double VswrAt(double db) => Decibel.Vswr(Math.Min(1, Decibel.Rho(value) * Decibel.Magnitude(db)));
            bool byReturnLoss = quantity == Quantity.ReturnLoss && channel.Quantity == Quantity.Vswr;
            double floor =
                channel.Quantity == Quantity.Vswr ? 1
                : channel.IsSpread ? 0
                : double.NegativeInfinity;
            low = Math.Min(low, Math.Max(floor, byReturnLoss ? VswrAt(least) : value - least));
            high = Math.Max(high, byReturnLoss ? VswrAt(-least) : value + least);
        }

        return (low, high);
    }
}
