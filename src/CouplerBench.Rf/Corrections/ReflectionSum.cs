using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>The share of one reflection in a sum, at each point.</summary>
/// <param name="Sweep">Counted from 0.</param>
internal sealed record WeightedReflection(int Sweep, Port Port, Complex[] Weight);

/// <summary>A weighted sum of the reflections that some sweeps read. Every estimate of a load is one.</summary>
internal sealed record ReflectionSum(IReadOnlyList<WeightedReflection> Terms)
{
    public static ReflectionSum None { get; } = new([]);

    /// <summary>The sum of the weights' powers, by which it magnifies the errors of its readings.</summary>
    public double Magnification(int point)
    {
        double sum = 0;
        for (int term = 0; term < Terms.Count; term++)
        {
            sum += Decibel.Power(Terms[term].Weight[point]);
        }

        return sum;
    }

    public ReflectionSum Times(Func<int, double> factor) =>
        new(
            [
                .. Terms.Select(term =>
                    term with
                    {
                        Weight = Points.Each(term.Weight.Length, i => term.Weight[i] * factor(i)),
                    }
                ),
            ]
        );

    public ReflectionSum Plus(ReflectionSum other) => new([.. Terms, .. other.Terms]);

    public ReflectionSum Minus(ReflectionSum other) => Plus(other.Times(_ => -1));
}
