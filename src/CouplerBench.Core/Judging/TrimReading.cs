using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Judging;

/// <summary>One live sweep of a quantity that is being adjusted.</summary>
/// <param name="Deciding">The check that is nearest to failing; null if the quantity has no limit.</param>
/// <param name="Margin">That check's margin, less the uncertainty where the decision rule counts it.</param>
public sealed record TrimReading(
    double[] FrequencyHz,
    IReadOnlyList<Trace> Traces,
    IReadOnlyList<Limit> Limits,
    Check? Deciding,
    double Margin
)
{
    /// <summary>Without a limit, the trace's worst value stands for the margin.</summary>
    public double Worst => Deciding?.Worst ?? Math.Abs(Margin);

    /// <summary>The trace that is closest to its limit.</summary>
    public Trace Shown => Traces.FirstOrDefault(each => each.Channel == Deciding?.Limit.JudgedTrace) ?? Traces[0];

    public string Unit => Traces[0].Channel.Unit;

    /// <param name="measurement">The earlier sweeps, and last the live one.</param>
    public static TrimReading Of(AdjustStep step, Measurement measurement, Specification specification, Bench bench)
    {
        var shown = specification with
        {
            Paths = step.Channels.SelectMany(channel => channel.Paths(specification.Definition)).ToHashSet(),
            Limits = [.. specification.Limits.Where(limit => step.Channels.Contains(limit.Channel))],
        };
        var evaluation = new DerivedTraces(
            measurement,
            shown,
            shown is { Rule: DecisionRule.Simple, CorrectsLoads: false }
                ? Bench.None with
                {
                    Accuracy = bench.Accuracy with { Residuals = BenchAccuracy.None.Residuals },
                }
                : bench
        );
        var traces = evaluation
            .Traces.Where(trace => step.Channels.Any(channel => channel.Judged == trace.Channel))
            .ToList();
        double Clearance(Check check) =>
            Judge.Clearance(
                check.Limit,
                (
                    shown.Rule == DecisionRule.Simple ? null
                    : check.Limit.Side == Side.Min ? check.Low
                    : check.High
                ) ?? check.Worst
            );

        var values = traces.SelectMany(trace => trace.Values);
        var deciding = evaluation.Checks.MinBy(Clearance);
        bool moreIsBetter = step.Quantity is Quantity.Directivity or Quantity.Isolation or Quantity.ReturnLoss;
        return new TrimReading(
            evaluation.FrequencyHz,
            traces,
            shown.Limits,
            deciding,
            deciding is not null ? Clearance(deciding)
                : moreIsBetter ? values.Min()
                : -values.Max()
        );
    }
}
