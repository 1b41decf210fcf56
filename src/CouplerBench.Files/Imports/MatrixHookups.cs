using System.Numerics;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Files.Imports;

/// <summary>Works out in which hook-ups a three- or four-port file's paths were measured.</summary>
internal static class MatrixHookups
{
    public const string AllAtOnce = "The file is taken as measured on all ports at once.";

    /// <summary>Two separate arms have nothing between P3 and P4, so those paths may be missing.</summary>
    public static bool IsFull(Sweep matrix)
    {
        var ports = matrix.Hookup.Ports.ToList();
        return ports
            .SelectMany(from => ports.Select(to => new SignalPath(from, to)))
            .Where(path => !path.IsThrough || path.IsMainLine)
            .All(path => matrix.Find(path) is not null);
    }

    /// <summary>One two-port sweep for each pair of ports that has a transmission.</summary>
    public static List<Sweep> InPairs(Sweep matrix, Func<SignalPath, Hookup> hookup)
    {
        var pairs = matrix
            .Transmissions.GroupBy(reading =>
                reading.Path.From < reading.Path.To ? reading.Path : reading.Path.Reversed
            )
            .Select(pair => WithReflections(matrix, hookup(pair.Key), pair))
            .ToList();

        // A port with nothing but its reflection was alone on the analyzer.
        var alone = matrix
            .Readings.Where(reading =>
                reading.Path.IsReflection && !pairs.Exists(pair => pair.Find(reading.Path) is not null)
            )
            .Select(reading => new Sweep(hookup(reading.Path), [reading]));
        return [.. pairs, .. alone];
    }

    /// <summary>The hook-ups that an export states, in its own numbering of the ports.</summary>
    /// <param name="correctsLoads">Otherwise a matrix that was corrected for its loads is taken as it is.</param>
    public static List<Sweep> AsExported(Sweep matrix, ExportNotes export, PortMap map, bool correctsLoads)
    {
        SignalPath InFile(SignalPath path) => new((Port)map.Parameter(path).Source, (Port)map.Parameter(path).Receiver);

        var sweeps = export.Hookups.ConvertAll(stated =>
        {
            var hookup = Hookup.Create(
                map.FilePorts.Count,
                port => stated.Ends.ElementAtOrDefault(map.FilePorts[(int)port - 1] - 1) ?? Hookup.DefaultLoad
            );
            return WithReflections(
                matrix,
                hookup,
                matrix.Transmissions.Where(reading =>
                    stated.Paths.Contains(InFile(reading.Path)) && hookup.Reaches(reading.Path)
                )
            );
        });
        var stray = matrix.Readings.FirstOrDefault(reading =>
            !sweeps.Exists(sweep => sweep.Find(reading.Path) is not null)
        );
        if (stray is not null)
        {
            throw new InputException(
                $"it holds {stray.Path}, which none of the hook-ups in its comments measured. Export the run again."
            );
        }

        var stated = ExportedPoints.Join(export.Differences);
        if (!correctsLoads && export.IsCorrected)
        {
            return sweeps;
        }

        Reading AsRead(Reading reading, int hookup) =>
            stated.Find(each =>
                (each.Hookup, each.Port, each.To) == (hookup, InFile(reading.Path).From, InFile(reading.Path).To)
            )
                is { } difference
                ? Plus(reading, difference)
                : reading;

        return
        [
            .. sweeps.Select(
                (sweep, index) => sweep with { Readings = [.. sweep.Readings.Select(each => AsRead(each, index))] }
            ),
        ];
    }

    /// <summary>The fixtures that an export states. One whose points were changed is refused.</summary>
    public static List<StatedFixture>? FixturesOf(ExportNotes export, PortMap map, int points)
    {
        var stated = ExportedPoints.Join(export.Fixtures);
        if (stated.Exists(each => each.Values.Length != points || !map.FilePorts.Contains((int)each.Port)))
        {
            throw new InputException(
                "its comments state fixtures at other points than its data has. Export the run again."
            );
        }

        Port RoleOf(Port inFile) => map.Ports.First(port => map.FilePorts[(int)port - 1] == (int)inFile);
        return stated.Count == 0
            ? null
            : stated.ConvertAll(each => new StatedFixture(each.Hookup, RoleOf(each.Port), each.Values));
    }

    private static Reading Plus(Reading inMatrix, ExportedPoints difference) =>
        difference.Values.Length == 2 * inMatrix.Values.Length
            ? inMatrix with
            {
                Values =
                [
                    .. inMatrix.Values.Zip(
                        difference.Values.Chunk(2),
                        (value, pair) => value + new Complex(pair[0], pair[1])
                    ),
                ],
                Witness = difference.Witness == true,
            }
            : throw new InputException(
                "its comments state readings at other points than its data has. Export the run again."
            );

    private static Sweep WithReflections(Sweep matrix, Hookup hookup, IEnumerable<Reading> transmissions) =>
        new(
            hookup,
            [
                .. transmissions,
                .. matrix.Readings.Where(reading => reading.Path.IsReflection && hookup.Reaches(reading.Path)),
            ]
        );
}
