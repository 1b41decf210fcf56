using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Files.Imports;

/// <summary>
/// A few points of something that a port showed in one hook-up, and that a Touchstone matrix has no place for. The
/// intervals depend on it. It takes many short lines, since some readers cannot take a long one.
/// </summary>
/// <param name="Hookup">Counted from 0, in the order of the export's hook-ups.</param>
internal sealed record ExportedPoints(int Hookup, Port Port, double[] Values)
{
    private const int NumbersInALine = 8;

    /// <summary>A port that was read in several hook-ups tells how well its contact repeated.</summary>
    /// <param name="sweeps">One for each hook-up.</param>
    public static IEnumerable<ExportedPoints> OfReflections(IReadOnlyList<Sweep> sweeps) =>
        from each in sweeps.Index()
        from reading in each.Item.Readings
        where
            reading.Path.IsReflection
            && sweeps.Select(other => other.Find(reading.Path)?.Values).OfType<Complex[]>().Distinct().Count() > 1
        from line in reading.Values.SelectMany(value => new[] { value.Real, value.Imaginary }).Chunk(NumbersInALine)
        select new ExportedPoints(each.Index, reading.Path.From, line);

    public static IEnumerable<ExportedPoints> OfFixtures(IReadOnlyList<Sweep> sweeps, double[] axisHz) =>
        from each in sweeps.Index()
        from fixture in each.Item.Fixtures?.AsEnumerable() ?? []
        from line in fixture.Value.Transmission(axisHz).Chunk(NumbersInALine)
        select new ExportedPoints(each.Index, fixture.Key, line);

    /// <summary>Puts the lines together again, for each hook-up and port.</summary>
    public static List<ExportedPoints> Join(IEnumerable<ExportedPoints> lines) =>
        [
            .. lines
                .GroupBy(line => (line.Hookup, line.Port))
                .Select(alike => alike.First() with { Values = [.. alike.SelectMany(line => line.Values)] }),
        ];
}
