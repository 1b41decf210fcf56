using System.Numerics;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Calibrations;

/// <summary>A reading that is probably not that of the standard which was asked for.</summary>
public sealed record StandardDoubt(string Message, bool MayInsist);

/// <summary>Recognises a wrong calibration standard from its raw readings.</summary>
public static class StandardDoubts
{
    /// <param name="sweeps">Those of one port so far, the one in question last.</param>
    /// <param name="known">What the kit says of that standard.</param>
    /// <param name="previous">The terms of this analyzer's last calibration, if it has one.</param>
    public static IEnumerable<StandardDoubt> OfReflection(
        IReadOnlyList<RawSweep> sweeps,
        int port,
        Network known,
        ErrorTerms? previous
    )
    {
        Complex[] Values(RawSweep sweep) => sweep.Data.Parameters[new SParameter(port, port)];
        var (name, raw) = (sweeps[^1].Label, Values(sweeps[^1]));
        if (sweeps.SkipLast(1).FirstOrDefault(earlier => KnownReflections.AreAlike(Values(earlier), raw)) is { } same)
        {
            yield return new StandardDoubt(
                $"On port {port}, the {name} reads like the {same.Label}, so one of them was the wrong standard.",
                MayInsist: false
            );
        }

        if (ContradictsLastCalibration(previous, port, raw, known.Parameters[new(1, 1)]))
        {
            yield return new StandardDoubt(
                $"By the last calibration, the standard on port {port} is not the {name}.",
                MayInsist: true
            );
        }
    }

    /// <summary>Null if error terms can be solved from these sweeps.</summary>
    public static StandardDoubt? OfSolution(IReadOnlyList<RawSweep> sweeps, CalibrationPlan plan)
    {
        try
        {
            StoredCalibration.Solve(sweeps, plan);
            return null;
        }
        catch (InputException error)
        {
            return new StandardDoubt(error.Message, MayInsist: false);
        }
    }

    /// <summary>
    /// Raw data alone cannot tell a short from an open, since some analyzers turn the phase by half a circle. An
    /// earlier calibration can. After a change of cable its phases wander instead, and that raises no doubt.
    /// </summary>
    private static bool ContradictsLastCalibration(ErrorTerms? previous, int port, Complex[] raw, Complex[] known)
    {
        if (previous is null || !previous.Ports.TryGetValue(port, out var errors))
        {
            return false;
        }

        double Typical(Func<Complex, Complex, Complex> of, double quantile) =>
            Quantile.Of(raw.Length, i => of(errors.Correct(raw[i], i), known[i]).Magnitude, quantile);
        double expected = Typical((_, value) => value, 0.5);
        return Math.Abs(Typical((seen, _) => seen, 0.5) - expected) > 0.7
            || (expected > 0.5 && Typical((seen, value) => seen + value, 0.9) < 0.5);
    }
}
