using CouplerBench.Core.Hookups;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>A good unit's losses at one frequency, in dB.</summary>
/// <param name="Dissipation">What the main line absorbs, beside what is coupled off.</param>
/// <param name="ReturnLoss">The least at any port; null where the sequence does not say.</param>
public sealed record TypicalLosses(double Coupling, double Directivity, double Dissipation, double? ReturnLoss);

/// <summary>The unit that a sequence's limits describe, with room to spare, for the simulator to play.</summary>
public sealed class TypicalUnit(Sequence sequence)
{
    private const double UsualCouplingDb = 30;
    private const double UsualDirectivityDb = 28;
    private const double UsualDissipationDb = 0.1;
    private const double UsualLoadDb = 46;
    private const double EqualSplitDb = 3.06;

    private readonly Specification _specification = sequence.Specification;

    /// <summary>Null unless the sequence names the phase.</summary>
    public double? PhaseDegrees =>
        _specification.Named.Contains(Quantity.PhaseDifference)
            ? Math.Clamp(Middle(Window(_specification.Limits, Quantity.PhaseDifference), 90, room: 1), 0, 180)
            : null;

    /// <summary>
    /// The losses from each frequency on. They are flat unless the limits of two bands rule that out.
    /// </summary>
    public IEnumerable<(double FromHz, TypicalLosses Losses)> Steps()
    {
        var (least, most) = Window(_specification.Limits, Quantity.Coupling, Quantity.OutputCoupling);
        double[] axis = sequence.Sweep.CreateAxis();
        var spans = _specification
            .Limits.Select(limit => (Limit: limit, Points: limit.Band.PointsAround(axis)))
            .ToList();
        IEnumerable<int> edges =
            least > most
                ? spans.SelectMany(span => new[] { span.Points.Start, span.Points.End }).Where(i => i < axis.Length)
                : [];
        return edges
            .Prepend(0)
            .Distinct()
            .Order()
            .Select(i =>
                (
                    i == 0 ? 0 : (axis[i - 1] + axis[i]) / 2,
                    LossesWithin(
                        [
                            .. spans
                                .Where(span => !(least > most) || (span.Points.Start <= i && i < span.Points.End))
                                .Select(span => span.Limit),
                        ]
                    )
                )
            );
    }

    private static (double? Least, double? Most) Window(IEnumerable<Limit> limits, params Quantity[] quantities)
    {
        var named = limits
            .Where(limit => quantities.Contains(limit.Channel.Quantity))
            .ToLookup(limit => limit.Side, limit => (double?)limit.Value);
        return (named[Side.Min].Max(), named[Side.Max].Min());
    }

    private static double Middle((double? Least, double? Most) window, double usual, double room) =>
        (window.Least + window.Most) / 2
        ?? Math.Min(Math.Max(usual, window.Least + room ?? usual), window.Most - room ?? double.MaxValue);

    private static double Remainder(double lossDb) => -10 * Math.Log10(1 - Math.Pow(10, -lossDb / 10));

    private TypicalLosses LossesWithin(List<Limit> limits)
    {
        bool hybrid = new ExpectedPart(_specification).IsHybrid;
        double coupling = Middle(Window(limits, Quantity.Coupling), hybrid ? EqualSplitDb : UsualCouplingDb, room: 0.2);
        if (
            Window(limits, Quantity.OutputCoupling) is not (null, null) and var output
            && Window(limits, Quantity.Coupling) is (null, null)
        )
        {
            coupling =
                10
                * Math.Log10(1 + Math.Pow(10, (Middle(output, UsualCouplingDb, room: 0.2) + UsualDissipationDb) / 10));
        }

        // A hybrid loses as much on its coupled path as on its main line, and datasheets allow it little in all.
        coupling =
            hybrid && coupling is > 2.5 and < 3.6
                ? Math.Max(EqualSplitDb, Window(limits, Quantity.Coupling).Least + 0.08 ?? 0)
                : coupling;
        var (leastLoss, mostLoss) = Window(limits, Quantity.InsertionLoss);
        double unavoidable = Remainder(coupling);
        double dissipation =
            hybrid && coupling < 3.6 ? coupling - unavoidable
            : leastLoss is not null ? Middle((leastLoss, mostLoss), 0, room: 0.2) - unavoidable
            : new[] { UsualDissipationDb, (mostLoss - unavoidable) / 3, Window(limits, Quantity.ExcessLoss).Most / 3 }
                .Min()!
                .Value;

        double lineLoss =
            _specification.Definition == DirectivityDefinition.LossCorrected ? unavoidable + dissipation : 0;
        double? halfOfSourceMatch = Window(limits, Quantity.SourceMatch).Least + 6;
        double? directivity = new[]
        {
            Window(limits, Quantity.Directivity).Least + lineLoss,
            Window(limits, Quantity.Isolation).Least - coupling,
            halfOfSourceMatch,
        }.Max();
        double? returnLoss = new[]
        {
            Window(limits, Quantity.ReturnLoss).Least,
            halfOfSourceMatch,
            Window(limits, Quantity.Vswr).Most is { } vswr ? Decibel.Loss(Decibel.Rho(vswr)) : null,
        }.Max();
        return new TypicalLosses(
            coupling,
            Math.Max(UsualDirectivityDb, directivity is { } db ? Clear(db) : 0),
            Math.Max(0, dissipation),
            returnLoss is { } least ? Clear(least) : null
        );
    }

    /// <summary>A loss that still meets its least when the reflections of two usual loads are added to it.</summary>
    private static double Clear(double leastDb)
    {
        double allowed = Decibel.Magnitude(leastDb);
        return Decibel.Loss(Math.Max(allowed / 10, (0.9 * allowed) - (2 * Decibel.Magnitude(UsualLoadDb))));
    }
}
