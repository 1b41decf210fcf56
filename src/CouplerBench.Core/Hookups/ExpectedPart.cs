using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Hookups;

/// <summary>What a sequence's limits say about the kind of part. Each answer is null where they say nothing.</summary>
internal sealed class ExpectedPart(Specification specification)
{
    public DirectivityDefinition Definition => specification.Definition;

    /// <summary>The strongest coupling that the limits allow at an arm, as a loss.</summary>
    public double? LeastCouplingDb(Port arm) =>
        Limits(Quantity.Coupling, arm, Side.Min)
            .Concat(Limits(Quantity.OutputCoupling, arm, Side.Min))
            // Two outputs of one size each have half of the power, at best.
            .Min(limit =>
                (double?)(
                    limit.Channel.Quantity == Quantity.Coupling
                        ? limit.Value
                        : 10 * Math.Log10(1 + Math.Pow(10, limit.Value / 10))
                )
            );

    /// <summary>The part's two outputs are meant to be alike.</summary>
    public bool IsHybrid =>
        specification.Named.Contains(Quantity.AmplitudeBalance)
        || specification.Limits.Any(limit =>
            limit is { Channel.Quantity: Quantity.Coupling, Side: Side.Max, Value: < 4.8 }
        )
        || Limits(Quantity.InsertionLoss, null, Side.Min).Any(limit => limit.Value is > 2 and < 3.5);

    public double? MostInsertionLossDb =>
        Limits(Quantity.InsertionLoss, null, Side.Max).Max(limit => (double?)limit.Value);

    public double? MostReflection(Port port) =>
        Limits(Quantity.ReturnLoss, port, Side.Min)
            .Select(limit => Decibel.Magnitude(limit.Value))
            .Concat(Limits(Quantity.Vswr, port, Side.Max).Select(limit => Decibel.Rho(limit.Value)))
            .Max(rho => (double?)rho);

    private IEnumerable<Limit> Limits(Quantity quantity, Port? port, Side side) =>
        specification.Limits.Where(limit => limit.Channel == new Channel(quantity, port) && limit.Side == side);
}
