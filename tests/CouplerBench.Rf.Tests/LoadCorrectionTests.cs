using System.Numerics;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using MathNet.Numerics.LinearAlgebra;

namespace CouplerBench.Rf.Tests;

/// <summary>The readings come from the matrix formula, worked out with a general inverse.</summary>
public class LoadCorrectionTests
{
    private static readonly double[] AxisHz = [1e9, 2e9];

    [Theory]
    [InlineData(3, 20, "12 13 23")]
    [InlineData(3, 6, "12 13 23")]
    [InlineData(4, 20, "12 13 14 23 24 34")]
    [InlineData(4, 3, "12 13 14 23 24 34")]
    public void Loads_that_are_seen_from_two_ends_are_found_and_taken_out(int ports, double couplingDb, string pairs)
    {
        foreach (var random in Enumerable.Range(1, 30).Select(seed => new Random(seed)))
        {
            var (unit, loads) = (Unit(random, ports, couplingDb), Loads(random, 0.15));

            var solved = LoadCorrection.Solve(Measure(unit, loads, pairs));

            Assert.Equal(ports - 2, solved.Loads.Count);
            Assert.All(solved.Loads, load => Assert.InRange((load.Value[1] - loads[load.Key]).Magnitude, 0, 1e-6));
            Assert.InRange(WorstError(solved, unit), 0, 1e-6);
            Assert.InRange(solved.Spread, 0, 1e-6);
        }
    }

    [Fact]
    public void Known_loads_come_out_of_a_hybrid_even_when_they_are_poor()
    {
        foreach (var random in Enumerable.Range(1, 30).Select(seed => new Random(seed)))
        {
            var (unit, loads) = (Unit(random, 4, 3), Loads(random, 0.45));
            var known = loads.ToDictionary(load => load.Key, load => new[] { load.Value, load.Value });

            Assert.InRange(
                WorstError(LoadCorrection.Solve(Measure(unit, loads, "12 13 14 23 24 34"), known), unit),
                0,
                1e-9
            );
        }
    }

    [Fact]
    public void One_estimate_takes_nothing_out()
    {
        var random = new Random(1);

        Assert.Empty(LoadCorrection.Solve(Measure(Unit(random, 3, 20), Loads(random, 0.1), "12 13")).Loads);
    }

    [Fact]
    public void A_load_that_was_exchanged_shows_in_the_spread()
    {
        var random = new Random(1);
        var unit = Unit(random, 3, 20);
        var first = Measure(unit, new() { ["a"] = 0.1 }, "12 13");
        var second = Measure(unit, new() { ["a"] = -0.1 }, "23");

        Assert.InRange(
            LoadCorrection.Solve(first with { Sweeps = [.. first.Sweeps, .. second.Sweeps] }).Spread,
            0.04,
            0.06
        );
    }

    [Fact]
    public void A_reflection_that_is_a_copy_does_not_make_a_load_look_perfect()
    {
        var random = new Random(1);
        var measured = Measure(Unit(random, 3, 20), Loads(random, 0.1), "12 13 23");
        Reading First(Reading reading) =>
            measured.Sweeps.SelectMany(sweep => sweep.Readings).First(each => each.Path == reading.Path);

        var copied = measured with
        {
            Sweeps = [.. measured.Sweeps.Select(sweep => sweep with { Readings = [.. sweep.Readings.Select(First)] })],
        };

        Assert.Empty(LoadCorrection.Solve(copied).Loads);
    }

    private static double WorstError(LoadCorrection solved, Matrix<Complex> unit) =>
        solved.Paths.Max(path => (path.Value[1] - unit[(int)path.Key.To - 1, (int)path.Key.From - 1]).Magnitude);

    private static Complex Turned(Random random, double size) =>
        Complex.FromPolarCoordinates(size, 2 * Math.PI * random.NextDouble());

    private static Dictionary<string, Complex> Loads(Random random, double size) =>
        new() { ["a"] = Turned(random, size), ["b"] = Turned(random, size) };

    private static Matrix<Complex> Unit(Random random, int ports, double couplingDb)
    {
        double coupled = Math.Pow(10, -couplingDb / 20);
        var turn = Turned(random, 0.95);
        var leak = Turned(random, 0.03 * coupled);
        return Matrix<Complex>.Build.Dense(ports, ports, (to, from) =>
            to == from ? Turned(random, 0.05)
            : to + from == 3 ? leak
            : Math.Abs(to - from) == 2 ? turn * coupled * Complex.ImaginaryOne
            : turn * Math.Sqrt(1 - (coupled * coupled))
        );
    }

    private static Measurement Measure(Matrix<Complex> unit, Dictionary<string, Complex> loads, string pairs)
    {
        Sweep Across(string pair)
        {
            int[] onAnalyzer = [pair[0] - '1', pair[1] - '1'];
            int[] idle = [.. Enumerable.Range(0, unit.RowCount).Except(onAnalyzer)];
            string End(int port) =>
                onAnalyzer.Contains(port) ? $"vna{Array.IndexOf(onAnalyzer, port) + 1}"
                : port == idle[0] ? "a"
                : "b";
            Matrix<Complex> Block(int[] rows, int[] columns) =>
                Matrix<Complex>.Build.Dense(rows.Length, columns.Length, (i, j) => unit[rows[i], columns[j]]);

            var g = Matrix<Complex>.Build.DenseOfDiagonalArray(Array.ConvertAll(idle, port => loads[End(port)]));
            var loop = (Matrix<Complex>.Build.DenseIdentity(idle.Length) - (Block(idle, idle) * g)).Inverse();
            var read = Block(onAnalyzer, onAnalyzer) + (Block(onAnalyzer, idle) * g * loop * Block(idle, onAnalyzer));
            var readings =
                from i in Enumerable.Range(0, 2)
                from j in Enumerable.Range(0, 2)
                select new Reading(new((Port)(onAnalyzer[j] + 1), (Port)(onAnalyzer[i] + 1)), [read[i, j], read[i, j]]);
            return new Sweep(new Hookup(End(0), End(1), End(2), unit.RowCount == 4 ? End(3) : null), [.. readings]);
        }

        return new Measurement(AxisHz, [.. pairs.Split(' ').Select(Across)], 50);
    }
}
