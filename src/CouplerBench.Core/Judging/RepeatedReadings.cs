using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Judging;

/// <summary>The later of two readings of a path counts, but must not hide a bad earlier one.</summary>
internal static class RepeatedReadings
{
    /// <summary>Null if every reading that was replaced meets the limits too.</summary>
    public static string? Doubt(Measurement measurement, Specification specification, BenchAccuracy bench)
    {
        var missed =
            from sweep in Replaced(measurement.Sweeps)
            let matrix = CouplerMatrix.From(
                measurement with
                {
                    Sweeps = [.. measurement.Sweeps, sweep],
                },
                bench,
                specification.CorrectsLoads
            )
            from limit in specification.Limits
            let trace = Coupler.Derive(matrix, limit.JudgedTrace, specification.Definition, uncertainty: null)
            where Judge.Check(limit, trace, matrix.FrequencyHz, DecisionRule.Simple).Verdict != CheckVerdict.Pass
            select $"By an earlier reading, {specification.PortNames.Say(limit.Channel)} misses its limit, "
                + "so the unit cannot pass.";
        return missed.FirstOrDefault();
    }

    private static IEnumerable<Sweep> Replaced(IEnumerable<Sweep> sweeps)
    {
        var later = new HashSet<SignalPath>();
        foreach (var sweep in sweeps.Where(sweep => sweep.StandsAlone).Reverse())
        {
            var paths = sweep
                .Readings.Where(reading => !reading.Witness && !reading.Path.IsReflection)
                .Select(reading => reading.Path)
                .ToList();
            if (later.Overlaps(paths))
            {
                yield return sweep;
            }

            later.UnionWith(paths);
        }
    }
}
