using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Couplers;

/// <summary>
/// How a quantity's amplitude follows from its paths. Most are the first path divided by the others. Excess loss sums
/// their powers, and source match is S22 − S21·S32/S31.
/// </summary>
internal sealed class PathFormula(CouplerMatrix matrix, SignalPath[] paths, Quantity quantity)
{
    public double[] Amplitude => field ??= quantity == Quantity.SourceMatch ? SourceMatch() : OfMagnitudes();

    /// <summary>How much of an error in one of its paths reaches it.</summary>
    public double[] Sensitivity(SignalPath path)
    {
        double[] own = Size(path);
        if (quantity != Quantity.SourceMatch)
        {
            return Points.Each(
                own.Length,
                i => quantity == Quantity.ExcessLoss ? own[i] / Amplitude[i] : Amplitude[i] / own[i]
            );
        }

        var (through, leakage, coupled) = (Size(paths[1]), Size(paths[2]), Size(paths[3]));
        return Points.Each(own.Length, i => path.IsReflection ? 1 : through[i] * leakage[i] / coupled[i] / own[i]);
    }

    private double[] Size(SignalPath path) => matrix[path]!.Magnitude;

    private double[] OfMagnitudes()
    {
        double[] ratio = Size(paths[0]);
        foreach (double[] other in paths.Skip(1).Select(Size))
        {
            ratio = [.. ratio];
            for (int i = 0; i < ratio.Length; i++)
            {
                ratio[i] = quantity == Quantity.ExcessLoss ? double.Hypot(ratio[i], other[i]) : ratio[i] / other[i];
            }
        }

        return ratio;
    }

    private double[] SourceMatch()
    {
        var s = Array.ConvertAll(paths, path => matrix[path]!.Reading.Values);
        return Points.Each(
            s[0].Length,
            i =>
                paths.Any(path => double.IsNaN(Size(path)[i]))
                    ? double.NaN
                    : Decibel.Abs(s[0][i] - (s[1][i] * s[2][i] / s[3][i]))
        );
    }
}
