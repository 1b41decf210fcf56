using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Calibrations;

/// <summary>Finds an analyzer's error terms from its readings of known standards.</summary>
public static class Calibrator
{
    internal const double UsualOhm = 50;

    /// <summary>Calibrates every port on which the short was measured; by the one-path method, the lowest.</summary>
    /// <exception cref="InputException">A reading is missing, or cannot be that of its standard.</exception>
    public static ErrorTerms Solve(CalibrationMethod method, RawStandards raw, CalibrationKit kit)
    {
        var (axis, ohm) = (
            raw.Shorted.FrequencyHz,
            StatesImpedance(raw.Shorted) ? raw.Shorted.ReferenceOhm[0] : UsualOhm
        );
        if (
            raw
                .Thrus.Concat([raw.Open, raw.Load, raw.SwitchTerms ?? raw.Shorted])
                .FirstOrDefault(sweep => !FrequencyAxis.Same(axis, sweep.FrequencyHz)) is
            { } other
        )
        {
            throw new InputException(
                $"The short has {FrequencyAxis.Describe(axis)}, and another standard "
                    + $"{FrequencyAxis.Describe(other.FrequencyHz)}. Measure them all with one sweep."
            );
        }

        var ports = raw
            .Shorted.Parameters.Keys.Where(each => each.IsReflection)
            .Select(each => each.Source)
            .Order()
            .DefaultIfEmpty(1)
            .Take(method == CalibrationMethod.OnePath ? 1 : int.MaxValue)
            .ToDictionary(
                port => port,
                port =>
                    new KnownReflections(kit.On(port), axis, ohm).Solve(
                        port,
                        Reflection(raw.Shorted, port, "short"),
                        Reflection(raw.Open, port, "open"),
                        Reflection(raw.Load, port, "load")
                    )
            );
        var paths = new Dictionary<SParameter, PathErrors>();
        if (method != CalibrationMethod.Sol)
        {
            var thru = kit.Thru.At(axis, ohm);
            if (raw.Thrus.Count == 0)
            {
                throw new InputException($"The method {method.Word()} needs a thru.");
            }

            foreach (var measured in raw.Thrus)
            {
                foreach (var (path, errors) in new ThruReading(measured, thru, ports).Solve(method, raw.SwitchTerms))
                {
                    paths[path] = errors;
                }
            }

            DeriveOtherPaths(ports, paths);
        }

        return new ErrorTerms(axis, ohm, ports, paths);
    }

    /// <summary>What is odd about terms, though not impossible.</summary>
    internal static IEnumerable<string> Warnings(ErrorTerms terms) =>
        KnownReflections.Warnings(terms).Concat(ThruClosure.Warnings(terms));

    /// <summary>Raw ratios have no impedance of their own, and some analyzers say so by writing 1 ohm.</summary>
    internal static bool StatesImpedance(Network raw) => raw.ReferenceOhm[0] > 1;

    private static Complex[] Reflection(Network sweep, int port, string standard) =>
        ErrorTerms.Reading(sweep, new(port, port), $"The {standard}'s sweep");

    /// <summary>
    /// A transmission's tracking is that of its source times that of its receiver. So two paths that meet at a third
    /// port give the direct one, once that port's own share is divided out.
    /// </summary>
    private static void DeriveOtherPaths(Dictionary<int, PortErrors> ports, Dictionary<SParameter, PathErrors> paths)
    {
        var all = SParameter.Among(ports.Keys).Where(each => !each.IsReflection).ToList();
        foreach (var (via, port) in ports)
        {
            foreach (var path in all.Where(each => !paths.ContainsKey(each)))
            {
                if (
                    paths.TryGetValue(new(via, path.Source), out var first)
                    && paths.TryGetValue(new(path.Receiver, via), out var second)
                )
                {
                    var share = ThruReading.LoopTracking(port, first.LoadMatch);
                    paths[path] = second with
                    {
                        TransmissionTracking =
                        [
                            .. share.Select(
                                (own, i) => first.TransmissionTracking[i] * second.TransmissionTracking[i] / own
                            ),
                        ],
                    };
                }
            }
        }

        if (all.Find(each => !paths.ContainsKey(each)) is { Source: > 0 } open)
        {
            throw new InputException($"No thrus join port {open.Source} to port {open.Receiver}. Measure one more.");
        }
    }
}
