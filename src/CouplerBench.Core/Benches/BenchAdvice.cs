using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>Says whether a bench can prove a sequence's limits, and what loads would.</summary>
public static class BenchAdvice
{
    // Loads are good enough once they cost about a decibel of margin.
    private const double FairClearanceDb = 1.05;
    private const double NearBestDb = 0.5;
    private const int BestLoadDb = 70;

    /// <param name="triesHookups">That search is slow, and is left out for the rows of a whole family.</param>
    public static IEnumerable<string> For(Sequence sequence, Bench bench, bool triesHookups = true) =>
        [
            .. OfRoutes(sequence, bench),
            .. OfLimits(sequence, bench, triesHookups),
            .. OfMissingFigures(sequence, bench.Accuracy),
        ];

    private static IEnumerable<string> OfRoutes(Sequence sequence, Bench bench) =>
        from hookup in sequence.Hookups
        where bench.Routes.Count > 0 && bench.RouteOf(hookup) is null
        select $"No route switches {sequence.Specification.PortNames.Say(hookup)}, so the operator is asked to make "
            + $"it.";

    private static IEnumerable<string> OfLimits(Sequence sequence, Bench bench, bool triesHookups)
    {
        var nominal = new NominalCoupler(sequence);
        if (nominal.Missing(bench.Accuracy) is { Count: > 0 } missing)
        {
            return [$"This bench gives no uncertainty, so it can prove no limit. It lacks {PlainText.List(missing)}."];
        }

        var limits = sequence.Specification.Limits;
        string Line(Limit limit) =>
            limit.Channel.IsSpread
            || limit.Channel.Quantity is Quantity.PhaseDifference or Quantity.ExcessLoss or Quantity.SourceMatch
                ? Spread(limit, nominal.Reach(limit, bench.Accuracy))
                : Advice(limit, nominal, bench.Accuracy, sequence.LoadNames.Any());
        string Name(Limit limit) =>
            $"{limit.Of?.Word()} {sequence.Specification.PortNames.Say(limit.Channel)}".TrimStart();
        var ofLoads = limits
            .Where(limit =>
                triesHookups
                && IsOnLeakage(limit)
                && sequence.LoadNames.Any()
                && sequence.Deciding.All(step => step is { SlidingPort: null, OneOfSixPairs: false })
            )
            .Select(limit =>
                $"For {Name(limit)}, {limit.Band}, {new LoadAdvice(sequence, limit, bench.Accuracy).Text()}"
            );
        var advice = limits.Select(limit => $"{Name(limit)}, {limit.Band}: {Line(limit)}.").Concat(ofLoads).Distinct();
        return
            limits.Count == 0
            || limits.Any(limit => limit.Channel.Quantity is Quantity.Coupling or Quantity.OutputCoupling)
            ? advice
            : advice.Append(
                $"No limit tells the coupling, so this assumes {Formats.Short(nominal.CouplingDb)} dB. "
                    + "A weaker one is nearer the noise."
            );
    }

    private static bool IsOnLeakage(Limit limit) =>
        limit is { Side: Side.Min, Channel.Quantity: Quantity.Directivity or Quantity.Isolation };

    private static IEnumerable<string> OfMissingFigures(Sequence sequence, BenchAccuracy bench)
    {
        var stated = bench.Residuals.Keys.ToList();
        var scales = sequence.Deciding.SelectMany(step => step.Settings(sequence.Sweep).NoiseOn(bench).Bands);
        if (stated.Count > 0 && !stated.Contains(Residual.Crosstalk) && scales.Any(scale => scale.Factor < 0.5))
        {
            yield return "The bench file lacks `residuals.crosstalk`, so no sweep's floor counts as lower than the "
                + "stated one.";
        }

        if (
            stated.Count > 0
            && !stated.Contains(Residual.PhaseStability)
            && sequence.Specification.Named.Contains(Quantity.PhaseDifference)
        )
        {
            yield return "The bench file lacks `residuals.phase-stability`, so a phase's interval leaves out the "
                + "movement of cables.";
        }
    }

    private static string Spread(Limit limit, double reach) =>
        !limit.Channel.IsSpread ? $"the uncertainty is about {Formats.Fixed(reach, 2)} {limit.Unit} on this bench"
        : limit.Side == Side.Max && reach > limit.Value
            ? $"no reading can prove {Formats.Short(limit.Value)} dB, "
                + $"since the uncertainty alone is {Formats.Fixed(reach, 2)} dB"
        : $"the uncertainty takes {Formats.Fixed(reach, 2)} dB of the {Formats.Short(limit.Value)} "
            + "dB on this bench";

    private static string Advice(Limit limit, NominalCoupler nominal, BenchAccuracy accuracy, bool usesLoads)
    {
        bool leakage = IsOnLeakage(limit);
        bool loadBound = leakage && usesLoads;
        string Reading(double value) => $"{Formats.Fixed(value, leakage ? 1 : 2)} {limit.Channel.Unit}".Trim();
        string target = $"{Formats.Short(limit.Value)} {limit.Channel.Unit}".Trim();
        double? now = nominal.ReadingThatProves(limit, accuracy);
        string advice = now is null
            ? $"no reading can prove {target}"
            : $"a unit must read {Reading(now.Value)}{(limit.Side == Side.Max ? " or less" : "")} to prove {target}";
        if (!loadBound || now <= limit.Value + FairClearanceDb)
        {
            return $"{advice} {(loadBound ? "with these loads" : "on this bench")}";
        }

        var better = Enumerable
            .Range(6, (BestLoadDb / 5) - 5)
            .Select(step => (Db: step * 5, Reading: nominal.ReadingThatProves(limit, WithLoads(accuracy, step * 5))))
            .ToList();

        // Beyond some point the connectors set the limit, and a better load gains little.
        double enough = Math.Max(limit.Value + FairClearanceDb, better[^1].Reading + NearBestDb ?? 0);
        var (db, reading) = better.FirstOrDefault(loads => loads.Reading <= enough, better[^1]);
        return reading is null || reading > now - 0.1
            ? $"{advice} on this bench; the analyzer, not a load, sets that"
            : $"{advice} with these loads; with {db} dB loads, {Reading(reading.Value)}";
    }

    private static BenchAccuracy WithLoads(BenchAccuracy accuracy, double db) =>
        accuracy with
        {
            Loads = accuracy.Loads.ToDictionary(
                load => load.Key,
                _ => new LoadAccuracy(BandedFigure.Flat(db), null, BandedFigure.Flat(db))
            ),
        };
}
