using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>The resistance in one connector of one sweep that best explains what a sum of reflections shows.</summary>
/// <param name="Sweep">Counted from 0.</param>
/// <param name="Reflection">That of the contact. Every path through it loses as much.</param>
/// <param name="Explains">The share of the sum's power that it accounts for.</param>
internal sealed record ContactFit(int Sweep, Hookup Hookup, Port Port, double Reflection, double Explains)
{
    // A line that loses a third of a decibel could hold this much, and most lines lose that by themselves.
    private const double UsualLoss = 0.02;

    // A sum that sees less of a contact than this says little of it.
    private const double LeastSight = 0.3;

    /// <summary>One for each connector that the sum's readings look through.</summary>
    /// <param name="shown">The sum's values, less what they should be.</param>
    /// <param name="soundRms">What a sound bench puts into them.</param>
    public static List<ContactFit> All(
        ReflectionSum sum,
        Complex[] shown,
        double[] soundRms,
        IReadOnlyList<Sweep> sweeps,
        CouplerMatrix matrix
    ) =>
        [
            .. from sweep in sum.Terms.Select(term => term.Sweep).Distinct()
            from port in sweeps[sweep].Hookup.Ports
            let pattern = Pattern(sum, sweep, port, matrix)
            let fit = Of(pattern, shown, soundRms.Average(), MostIn(sweeps[sweep], port, matrix))
            where fit.Reflection > 0
            select new ContactFit(sweep, sweeps[sweep].Hookup, port, fit.Reflection, fit.Explains),
        ];

    /// <summary>What a contact that reflects 1 adds to a sum.</summary>
    public static Complex[] Pattern(ReflectionSum sum, int sweep, Port port, CouplerMatrix matrix)
    {
        var pattern = new Complex[matrix.FrequencyHz.Length];
        foreach (var term in sum.Terms.Where(term => term.Sweep == sweep))
        {
            var reach = term.Port == port ? null : matrix.RoundTrip(term.Port, port);
            for (int i = 0; i < pattern.Length; i++)
            {
                pattern[i] += term.Weight[i] * (term.Port == port ? 1 : reach?[i] ?? 0);
            }
        }

        return pattern;
    }

    /// <param name="most">Null where nothing but the fit bounds it.</param>
    private static (double Reflection, double Explains) Of(
        Complex[] pattern,
        Complex[] shown,
        double sound,
        double? most
    )
    {
        var (along, sight, power) = (0.0, 0.0, 0.0);
        for (int i = 0; i < pattern.Length; i++)
        {
            along += (shown[i] * Complex.Conjugate(pattern[i])).Real;
            sight += Decibel.Power(pattern[i]);
            power += Decibel.Power(shown[i]);
        }

        if (most is null && sight < pattern.Length * LeastSight * LeastSight)
        {
            return (0, 0);
        }

        // The less a sum sees of a contact, the larger one may hide in it.
        double fitted = sight > 0 ? Math.Clamp(along / sight, 0, most ?? 1) : 0;
        double unseen = Math.Min(most ?? 0, fitted + (2 * sound / Math.Sqrt(sight / pattern.Length)));
        double reflection = Math.Max(fitted, unseen - UsualLoss);
        return (reflection, fitted * ((2 * along) - (fitted * sight)) / power);
    }

    /// <summary>
    /// With both ends of a line on the analyzer, a contact changes both their reflections, and on a short line it
    /// changes them alike. Then only the power that it absorbs bounds it. That is 2c·|v·a|² for incoming waves a and
    /// the current v = (1 − S11, −S12), and cannot exceed a†·(I − S†S)·a.
    /// </summary>
    private static double? MostIn(Sweep sweep, Port port, CouplerMatrix matrix)
    {
        var far = SignalPath.FarEnd(port);
        var through = sweep.Find(new(port, far)) ?? sweep.Find(new(far, port));
        if (
            through is null
            || sweep.Find(new(port, port)) is not { } near
            || sweep.Find(new(far, far)) is not { } other
        )
        {
            return null;
        }

        // What is coupled off is not absorbed. It was read with loads in it, so not all of it is counted.
        double CoupledOff(Port from, int i) =>
            0.98
            * sweep
                .Hookup.Ports.Where(to => to != port && to != far)
                .Sum(to => matrix.RoundTrip(from, to) is { } trip ? Decibel.Abs(trip[i]) : 0);

        double Most(int i)
        {
            var (s11, s21, s22) = (near.Values[i], through.Values[i], other.Values[i]);
            double q11 = 1 - Decibel.Power(s11) - Decibel.Power(s21) - CoupledOff(port, i);
            double q22 = 1 - Decibel.Power(s22) - Decibel.Power(s21) - CoupledOff(far, i);
            var q12 = -((Complex.Conjugate(s11) * s21) + (Complex.Conjugate(s21) * s22));
            var (v1, v2) = (1 - s11, -s21);
            double determinant = (q11 * q22) - Decibel.Power(q12);
            double current =
                (q22 * Decibel.Power(v1)) + (q11 * Decibel.Power(v2)) - (2 * (v1 * q12 * Complex.Conjugate(v2)).Real);
            return q11 > 0 && determinant > 0 ? determinant / current / 2 : 0;
        }

        return Quantile.Of(through.Values.Length, Most);
    }
}
