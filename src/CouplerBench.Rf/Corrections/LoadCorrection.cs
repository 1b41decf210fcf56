using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Rf.Corrections;

/// <summary>A coupler's matrix with the reflections of the loads on its idle ports taken out.</summary>
public sealed class LoadCorrection
{
    private LoadCorrection(LoadSolver.Solution solution) =>
        (Paths, Loads, Spread) = (solution.Matrix, solution.Loads, solution.Spread);

    /// <summary>Each path that was read with its phase. A point that has no solution is NaN.</summary>
    public IReadOnlyDictionary<SignalPath, Complex[]> Paths { get; }

    /// <summary>The reflection of each load that was taken out, whether it was given or found.</summary>
    public IReadOnlyDictionary<string, Complex[]> Loads { get; }

    /// <summary>
    /// The most that one hook-up's corrected reflection differs from the mean of its port's. More than the analyzer's
    /// errors explain means a poor contact or an exchanged load, and then the result must not be trusted.
    /// </summary>
    public double Spread { get; }

    /// <summary>
    /// Takes out each load that is given, and each that the sweeps show from two ports. Any other load stays in.
    /// </summary>
    /// <param name="measurement">Sweeps in any hook-ups. One name must always mean the same physical load.</param>
    /// <param name="knownLoads">The reflections of characterised loads by name, at the measurement's
    /// frequencies.</param>
    /// <exception cref="InputException">A trace has another length than the frequencies.</exception>
    public static LoadCorrection Solve(
        Measurement measurement,
        IReadOnlyDictionary<string, Complex[]>? knownLoads = null
    )
    {
        var known = knownLoads ?? new Dictionary<string, Complex[]>();
        var traces = measurement.Sweeps.SelectMany(sweep => sweep.Readings).Select(reading => reading.Values);
        if (traces.Concat(known.Values).Any(values => values.Length != measurement.FrequencyHz.Length))
        {
            throw new InputException("Every reading and every load needs one value for each frequency.");
        }

        if (
            measurement.Sweeps.FirstOrDefault(sweep =>
                sweep.Hookup.LoadedPorts.CountBy(sweep.Hookup.End).Any(load => load.Value > 1)
            ) is
            { } twice
        )
        {
            throw new InputException(
                $"One load cannot be on two ports at once, as in {twice.Hookup}. Give each its own name."
            );
        }

        var estimates = LoadEstimate.All(measurement).FindAll(estimate => !known.ContainsKey(estimate.Load));
        var sought = estimates
            .CountBy(estimate => estimate.Load)
            .Where(load => load.Value > 1)
            .Select(load => load.Key);
        return new LoadCorrection(LoadSolver.Solve(measurement, known, estimates, sought));
    }
}
