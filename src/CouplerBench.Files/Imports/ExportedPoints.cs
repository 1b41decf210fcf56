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

    /// <summary>For a difference, the receiving port; <see cref="Port"/> is the driven one.</summary>
    public Port? To { get; init; }

    /// <inheritdoc cref="Reading.Witness"/>
    public bool? Witness { get; init; }

    /// <summary>
    /// What each reading differs from the matrix by. A port that was read in several hook-ups tells how well its
    /// contact repeated, and what the loads were. Whoever edits the matrix edits these readings with it.
    /// </summary>
    /// <param name="sweeps">One for each hook-up.</param>
    public static IEnumerable<ExportedPoints> OfDifferences(IReadOnlyList<Sweep> sweeps, CouplerMatrix matrix) =>
        from each in sweeps.Index()
        from reading in each.Item.Readings
        let entry = matrix[reading.Path]!
        where reading.Path.IsReflection || (entry.Hookup == each.Item.Hookup && matrix.TakenOut.Count > 0)
        let difference = reading.Values.Zip(entry.Reading.Values, Complex.Subtract).ToArray()
        where difference.All(Complex.IsFinite) && difference.Any(value => value != 0)
        from line in difference.SelectMany(value => new[] { value.Real, value.Imaginary }).Chunk(NumbersInALine)
        select new ExportedPoints(each.Index, reading.Path.From, line)
        {
            To = reading.Path.To,
            Witness = reading.Witness ? true : null,
        };

    public static IEnumerable<ExportedPoints> OfFixtures(IReadOnlyList<Sweep> sweeps, double[] axisHz) =>
        from each in sweeps.Index()
        from fixture in each.Item.Fixtures?.AsEnumerable() ?? []
        from line in fixture.Value.Transmission(axisHz).Chunk(NumbersInALine)
        select new ExportedPoints(each.Index, fixture.Key, line);

    /// <summary>Puts the lines together again, for each hook-up and port.</summary>
    public static List<ExportedPoints> Join(IEnumerable<ExportedPoints> lines) =>
        [
            .. lines
                .GroupBy(line => (line.Hookup, line.Port, line.To))
                .Select(alike => alike.First() with { Values = [.. alike.SelectMany(line => line.Values)] }),
        ];
}
