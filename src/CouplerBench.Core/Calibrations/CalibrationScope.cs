using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Calibrations;

/// <summary>What one putting-on of the standards is for. Each standard is swept once for each of the sweeps.</summary>
public sealed record CalibrationScope(IReadOnlyList<SweepSettings> Sweeps, int[] Ports, double ImpedanceOhm)
{
    /// <summary>A sweep whose points are among another's needs none of its own.</summary>
    /// <exception cref="InputException">No one kit can serve these sequences.</exception>
    public static CalibrationScope Of(IReadOnlyList<Sequence> sequences)
    {
        if (sequences.DistinctBy(ImpedanceOf).ToList() is [var one, var other, ..])
        {
            throw new InputException(
                $"{Phrase.File(one.Source.Name)} and {Phrase.File(other.Source.Name)} are for different impedances, "
                    + $"and need a calibration each."
            );
        }

        var sweeps = new List<SweepSettings>();
        var wanted = sequences.Select(SlowestOf).Distinct();
        foreach (var sweep in wanted.OrderByDescending(each => (each.Points, Seconds(each))))
        {
            sweeps.AddRange(sweeps.Exists(kept => Holds(kept, sweep)) ? [] : [sweep]);
        }

        return new(sweeps, [.. sequences.SelectMany(PortsOf).Distinct().Order()], ImpedanceOf(sequences[0]));
    }

    public static int[] PortsOf(Sequence sequence) =>
        [.. sequence.Hookups.SelectMany(hookup => hookup.AnalyzerNumbers).Distinct().Order()];

    public static double ImpedanceOf(Sequence sequence) => sequence.Specification.ImpedanceOhm ?? 50;

    /// <summary>The standards are swept as carefully as the sequence's slowest step.</summary>
    public static SweepSettings SlowestOf(Sequence sequence) =>
        sequence.Steps.OfType<MeasureStep>().Select(step => step.Settings(sequence.Sweep)).MaxBy(Seconds)!;

    /// <summary>Whether it has these frequencies, this power, this impedance and at least these ports.</summary>
    public bool Covers(Sequence sequence) =>
        ImpedanceOf(sequence) == ImpedanceOhm && !PortsOf(sequence).Except(Ports).Any() && IndexOf(sequence.Sweep) >= 0;

    /// <summary>The first of its sweeps that holds this one; −1 if none does.</summary>
    public int IndexOf(SweepSettings sweep) => Sweeps.ToList().FindIndex(each => Holds(each, sweep));

    private static bool Holds(SweepSettings whole, SweepSettings part)
    {
        if (whole.PowerDbm != part.PowerDbm || part.StartHz < whole.StartHz - 1 || part.StopHz > whole.StopHz + 1)
        {
            return false;
        }

        double[] axis = whole.CreateAxis();
        return Array.TrueForAll(part.CreateAxis(), hz => FrequencyAxis.Same(axis[FrequencyAxis.Nearest(axis, hz)], hz));
    }

    private static double Seconds(SweepSettings sweep) =>
        sweep.Parts().Sum(part => part.Points * part.Averages / (part.IfBandwidthHz ?? 1e6));
}
