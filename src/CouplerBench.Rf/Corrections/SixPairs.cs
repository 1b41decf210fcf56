using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>
/// A four-port matrix from six two-port sweeps whose idle ports had known loads.
/// </summary>
internal static class SixPairs
{
    // Each reflection is found three times.
    // A wider spread than this, or than the analyzer explains, means that a load was on the wrong port.
    private const double MostSpread = 0.02;

    /// <summary>In an order that moves one cable at a time.</summary>
    public static IReadOnlyList<SignalPath> Pairs { get; } =
    [
        new(Port.P1, Port.P2),
        new(Port.P1, Port.P3),
        new(Port.P1, Port.P4),
        new(Port.P2, Port.P4),
        new(Port.P2, Port.P3),
        new(Port.P4, Port.P3),
    ];

    public static (List<MatrixEntry> Entries, string? Disagreement) Correct(
        IReadOnlyList<Sweep> sweeps,
        double[] frequencyHz,
        BenchAccuracy bench
    )
    {
        var ports = Enum.GetValues<Port>();
        var loads = sweeps
            .SelectMany(sweep => sweep.Hookup.LoadedPorts.Select(sweep.Hookup.End))
            .Distinct()
            .ToDictionary(load => load, load => bench.Reflection(load, frequencyHz));
        var solved = LoadCorrection.Solve(new Measurement(frequencyHz, sweeps, ImpedanceOhm: double.NaN), loads);
        double spread = solved.Spread;
        if (!double.IsFinite(spread))
        {
            throw new InputException("The six sweeps and the loads' data have no solution. Check the loads' files.");
        }

        var entries = solved.Paths.Select(path => new MatrixEntry(
            new Reading(path.Key, path.Value),
            sweeps.First(sweep => sweep.Hookup.Reaches(path.Key)).Hookup,
            ports
        ));
        double analyzer =
            bench.Residuals.GetValueOrDefault(Residual.Directivity)?.Linear(frequencyHz, Decibel.Magnitude)?.Max() ?? 0;
        string doubt =
            $"The six hook-ups disagree on a port's reflection by {Formats.Fixed(spread, 3)}, "
            + "so the unit cannot pass. Check that each load stayed with its own port.";
        return ([.. entries], spread > Math.Max(MostSpread, 2 * analyzer) ? doubt : null);
    }
}
