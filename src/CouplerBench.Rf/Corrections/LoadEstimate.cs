using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>
/// What one port tells of a load. The port's own reflection is the same in every hook-up, so what changes between them
/// has come back from the loads.
/// </summary>
internal sealed record LoadEstimate(string Load, Port SeenFrom, ReflectionSum Sum)
{
    // A load that is seen through 7 dB each way still gives this. Behind more, the analyzer's errors hide it.
    private const double LeastContrast = 0.02;

    /// <param name="measurement">Each of its loads' names stands for one piece.</param>
    public static List<LoadEstimate> All(Measurement measurement)
    {
        var matrix = CouplerMatrix.Uncorrected(measurement);
        return [.. Enum.GetValues<Port>().SelectMany(port => From(port, measurement, matrix))];
    }

    private static IEnumerable<LoadEstimate> From(Port port, Measurement measurement, CouplerMatrix matrix)
    {
        var rows = ReadingsOf(port, measurement.Sweeps);
        if (rows.Count < 2)
        {
            yield break;
        }

        int points = measurement.FrequencyHz.Length;
        var hookups = rows.ConvertAll(row => measurement.Sweeps[row].Hookup);
        Complex[] Reach(Hookup hookup, string load) =>
            hookup
                .LoadedPorts.Where(idle => hookup.End(idle) == load)
                .Select(idle => matrix.RoundTrip(port, idle))
                .FirstOrDefault()
            ?? new Complex[points];

        var reaches = hookups
            .SelectMany(hookup => hookup.LoadedPorts.Select(hookup.End))
            .Distinct()
            .Select(load => (Load: load, Rows: hookups.Select(hookup => Reach(hookup, load)).ToArray()))
            .Where(reach => IsClear(reach.Rows))
            .ToList();
        var ownReflection = Enumerable.Repeat(Points.Each(points, _ => Complex.One), rows.Count).ToArray();
        foreach (var (load, reach) in reaches)
        {
            var others = reaches.Where(other => other.Load != load).Select(other => other.Rows);
            var contrast = Without(reach, others.Prepend(ownReflection));
            if (IsClear(contrast))
            {
                double[] power = Points.Each(points, i => Math.Max(Power(contrast, i), 1e-12));
                var terms = rows.Zip(contrast, (row, values) =>
                    new WeightedReflection(row, port, Points.Each(points, i => Complex.Conjugate(values[i]) / power[i]))
                );
                yield return new LoadEstimate(load, port, new ReflectionSum([.. terms]));
            }
        }
    }

    /// <summary>
    /// The last sweep of each hook-up that read the port. A file that holds one reflection for several hook-ups would
    /// make any load look perfect, so a copy is no reading.
    /// </summary>
    private static List<int> ReadingsOf(Port port, IReadOnlyList<Sweep> sweeps)
    {
        var read = sweeps
            .Select((sweep, index) => (Index: index, sweep.Hookup, Reading: sweep.Find(SignalPath.Reflection(port))))
            .Where(row =>
                row.Reading is { HasComplexValues: true } && !sweeps[row.Index].Readings.All(each => each.IsReal)
            )
            .GroupBy(row => row.Hookup, (_, alike) => alike.Last())
            .ToList();
        return
        [
            .. read.Where(row =>
                    read.Count(other => other.Reading!.Values.AsSpan().SequenceEqual(row.Reading!.Values)) == 1
                )
                .Select(row => row.Index),
        ];
    }

    private static bool IsClear(Complex[][] rows) => Quantile.Of(rows[0].Length, i => Power(rows, i)) >= LeastContrast;

    private static double Power(Complex[][] rows, int point)
    {
        double sum = 0;
        foreach (var row in rows)
        {
            sum += Decibel.Power(row[point]);
        }

        return sum;
    }

    /// <summary>The part of a pattern over the hook-ups that no mix of the other patterns could make.</summary>
    private static Complex[][] Without(Complex[][] pattern, IEnumerable<Complex[][]> others)
    {
        var basis = new List<Complex[][]>();
        foreach (var other in others)
        {
            basis.Add(basis.Aggregate(other, Rejected));
        }

        return basis.Aggregate(pattern, Rejected);
    }

    private static Complex[][] Rejected(Complex[][] pattern, Complex[][] other)
    {
        var rest = Array.ConvertAll(pattern, row => row.ToArray());
        for (int i = 0; i < rest[0].Length; i++)
        {
            double power = Power(other, i);
            var share = Complex.Zero;
            for (int row = 0; power >= LeastContrast && row < rest.Length; row++)
            {
                share += Complex.Conjugate(other[row][i]) * pattern[row][i] / power;
            }

            for (int row = 0; row < rest.Length; row++)
            {
                rest[row][i] -= share * other[row][i];
            }
        }

        return rest;
    }
}
