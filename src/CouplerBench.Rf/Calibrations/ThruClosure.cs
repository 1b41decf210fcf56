using System.Numerics;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Calibrations;

/// <summary>
/// Holds a thru to the reflections. The trackings there and back multiply to those of the two ports, on any analyzer
/// with one switch and fixed receivers, unless the thru is not the kit's.
/// </summary>
internal static class ThruClosure
{
    // Each way. An adapter that the kit does not mention loses far less, and the smallest usual pad more.
    private const double MostLossDb = 2.5;
    private const double NotableLossDb = 0.5;

    // One path has no such product, and a bridge alone may put its two trackings this far apart.
    private const double NotableOnePathDb = 10;

    /// <summary>The ratio of the two products, which is 1 for the kit's thru.</summary>
    public static Complex[] Of(PortErrors one, PortErrors two, PathErrors forward, PathErrors reverse)
    {
        var (near, far) = (
            ThruReading.LoopTracking(one, reverse.LoadMatch),
            ThruReading.LoopTracking(two, forward.LoadMatch)
        );
        return
        [
            .. near.Select(
                (_, i) => forward.TransmissionTracking[i] * reverse.TransmissionTracking[i] / (near[i] * far[i])
            ),
        ];
    }

    /// <summary>Null if terms may be made of it. No pad loses less than a thru, so that is only warned of.</summary>
    public static string? Refusal(Complex[] closure) =>
        Quantile.Loss(closure) / 2 > MostLossDb ? SayLoss(closure)
        : closure.Length > 2 && Quantile.Of(closure.Length, i => (closure[i] + 1).Magnitude, 0.9) < 0.3
            ? "the thru shows that the short and the open were swapped on one of the two."
        : null;

    /// <summary>What is odd about the thrus of finished terms, though some analyzers may be like that.</summary>
    public static IEnumerable<string> Warnings(ErrorTerms terms) =>
        from path in terms.Paths.Keys
        where path.Source == terms.Ports.Keys.Min()
        let warning = Warning(terms, path)
        where warning is not null
        select $"Between ports {path.Source} and {path.Receiver}, {warning}";

    private static string? Warning(ErrorTerms terms, SParameter path)
    {
        var (source, forward) = (terms.Ports[path.Source], terms.Paths[path]);
        if (!terms.Paths.TryGetValue(path.Reversed, out var reverse))
        {
            double db = Quantile.Loss(forward.TransmissionTracking) - Quantile.Loss(source.ReflectionTracking);
            return db > NotableOnePathDb
                ? $"the thru reads {Formats.Fixed(db, 1)} dB under a full reflection. Make sure that it was the thru, "
                    + $"and no pad."
                : null;
        }

        var closure = Of(source, terms.Ports[path.Receiver], forward, reverse);
        return Math.Abs(Quantile.Loss(closure) / 2) > NotableLossDb ? SayLoss(closure)
            : Quantile.Of(closure.Length, i => Math.Abs(closure[i].Phase), 0.75) > Math.PI / 4
                ? "the thru's phase is not the kit's. Check the delays in the kit, and their units."
            : null;
    }

    private static string SayLoss(Complex[] closure) =>
        $"the thru loses {Formats.Fixed(Math.Abs(Quantile.Loss(closure) / 2), 1)} dB "
        + $"{(Quantile.Loss(closure) > 0 ? "more" : "less")} than the kit says. Check that it was the kit's thru, and "
        + $"no pad or part.";
}
