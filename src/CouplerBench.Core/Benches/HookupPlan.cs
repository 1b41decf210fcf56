using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Benches;

/// <summary>Hook-ups of a two-port analyzer, in their order, and whether the loads are taken out.</summary>
public sealed record HookupPlan(IReadOnlyList<Hookup> Hookups, bool CorrectsLoads)
{
    // A limit counts as provable if a unit with this much to spare passes it.
    private const double SpareDb = 3;

    // More hook-ups must gain at least this.
    private const double WorthwhileDb = 1;

    /// <summary>
    /// The fewest hook-ups that prove a sequence's limits on directivity, or else come near the best.
    /// </summary>
    /// <param name="sequenceOf">The sequence that a plan makes.</param>
    public HookupPlan Proving(Func<HookupPlan, Sequence> sequenceOf, Bench bench)
    {
        double Shortfall(HookupPlan plan)
        {
            var sequence = sequenceOf(plan);
            var nominal = new NominalCoupler(sequence) { MostPoints = 20 };
            return sequence
                .Specification.Limits.Where(limit => limit.Channel.Quantity == Quantity.Directivity)
                .Max(limit =>
                    nominal.ReadingThatProves(limit, bench.Accuracy) - limit.Value ?? double.PositiveInfinity
                );
        }

        if (new NominalCoupler(sequenceOf(this)).Missing(bench.Accuracy).Count > 0)
        {
            return this;
        }

        var tried = Corrected().Prepend(this).Select(plan => (Plan: plan, Shortfall: Shortfall(plan))).ToList();
        double best = tried.Min(each => each.Shortfall);
        double enough = best <= SpareDb ? SpareDb : best + WorthwhileDb;
        return tried
            .Where(each => each.Shortfall <= enough)
            .MinBy(each => (each.Plan.Hookups.Count, each.Plan.CorrectsLoads, each.Shortfall))
            .Plan;
    }

    /// <summary>The path that a hook-up joins, from its lower port.</summary>
    public static SignalPath PathOf(Hookup hookup) => new(hookup.AnalyzerPorts.First(), hookup.AnalyzerPorts.Last());

    /// <summary>
    /// The order that moves the fewest connectors. Among equals, a port keeps to one of the analyzer's, whose errors
    /// then cancel in the estimates of the loads.
    /// </summary>
    private static List<Hookup> InOrder(List<SignalPath> pairs, int ports)
    {
        var ways = pairs
            .SelectMany(pair => new[] { pair, pair.Reversed })
            .Select(way => Hookup.Across(way, ports, _ => Hookup.DefaultLoad))
            .ToList();
        var pieces = ways.ConvertAll(way => LoadPieces.Of(way, BenchAccuracy.None));
        int[][] moves =
        [
            .. pieces.Select(one =>
                pieces.Select(other => one.Ports.Count(port => one.End(port) != other.End(port))).ToArray()
            ),
        ];
        IEnumerable<int[]> Orders(int[] begun) =>
            begun.Length == pairs.Count
                ? [begun]
                : Enumerable
                    .Range(0, ways.Count)
                    .Where(way => begun.All(taken => taken / 2 != way / 2))
                    .SelectMany(way => Orders([.. begun, way]));

        int Moves(int[] order) => order.Zip(order.Skip(1), (from, to) => moves[from][to]).Sum();
        int Cables(int[] order) =>
            order
                .SelectMany(way => ways[way].AnalyzerPorts.Select(port => (port, ways[way].End(port))))
                .Distinct()
                .Count();
        var shortest = Orders([]).GroupBy(Moves).MinBy(alike => alike.Key)!;
        return [.. shortest.MinBy(Cables)!.Select(way => ways[way])];
    }

    /// <summary>These hook-ups with each choice of further ones.</summary>
    private IEnumerable<HookupPlan> Corrected()
    {
        int ports = Hookups[0].Ports.Count();
        var own = Hookups.Select(PathOf).ToList();
        var further = SignalPath.Pairs(ports).Except(own).ToList();
        return Enumerable
            .Range(0, 1 << further.Count)
            .Select(choice => own.Concat(further.Where((_, bit) => ((choice >> bit) & 1) == 1)))
            .Select(pairs => new HookupPlan(InOrder([.. pairs], ports), CorrectsLoads: true));
    }
}
