using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Web.Station;

/// <summary>What the operator sees of a unit before its verdict.</summary>
internal static class SweepPreview
{
    /// <summary>The latest sweep's quantities, uncorrected and unjudged.</summary>
    public static List<Figure> Of(Measurement measured, Specification specification)
    {
        var plain = measured
            .Sweeps.TakeLast(1)
            .Select(sweep => sweep with { SlidingPort = null, OneOfSixPairs = false })
            .ToList();
        try
        {
            var traces = new DerivedTraces(
                measured with
                {
                    Sweeps = plain,
                },
                specification with
                {
                    Limits = [],
                    Rule = DecisionRule.Simple,
                },
                Bench.None
            ).Traces;
            return
                traces is [{ Channel.Quantity: Quantity.Isolation } isolation]
                && !specification.Limits.Any(limit => limit.Channel == isolation.Channel)
                ?
                [
                    TracePlot.Of(
                        [
                            new Curve(
                                specification.PortNames.Say(isolation.Channel.Port!.Value),
                                measured.FrequencyHz,
                                isolation
                            ),
                        ],
                        [.. LeastIsolation(specification, isolation.Channel)],
                        specification.PortNames,
                        "Least that can pass"
                    ),
                ]
                : [
                    .. TracePlot.ByQuantity(measured.FrequencyHz, traces, specification.Limits, specification.PortNames).Take(1),
                ];
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>Until coupling is measured too, isolation is shown against the sum of the two lower limits.</summary>
    private static IEnumerable<Limit> LeastIsolation(Specification specification, Channel isolation) =>
        from directivity in specification.Limits
        where
            directivity is { Side: Side.Min, Channel.Quantity: Quantity.Directivity }
            && directivity.Channel.Port == isolation.Port
        from coupling in specification.Limits
        where
            coupling is { Side: Side.Min, Channel.Quantity: Quantity.Coupling }
            && coupling.FromHz <= directivity.FromHz
            && coupling.ToHz >= directivity.ToHz
        select directivity with
        {
            Channel = isolation,
            Value = directivity.Value + coupling.Value,
        };
}
