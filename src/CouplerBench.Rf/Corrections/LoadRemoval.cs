using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>Sweeps with their confirmed loads taken out, and what each may still owe to a load or a contact.</summary>
/// <param name="corrected">Under the names of their pieces.</param>
/// <param name="raw">The matrix as it was read.</param>
internal sealed class LoadRemoval(IReadOnlyList<FoundLoad> loads, IReadOnlyList<Sweep> corrected, CouplerMatrix raw)
{
    public IReadOnlyList<FoundLoad> Loads => loads;

    /// <param name="hookups">Of each sweep, as the sequence names them.</param>
    public IEnumerable<MatrixEntry> Entries(IReadOnlyList<Hookup> hookups)
    {
        var contacts = corrected
            .Select(
                (sweep, index) => sweep.Hookup.AnalyzerPorts.ToDictionary(port => port, port => ContactOn(index, port))
            )
            .ToList();
        double worstContact = contacts.SelectMany(each => each.Values).Max();
        return from each in corrected.Index()
               let idle = (
                   from port in each.Item.Hookup.LoadedPorts
                   from load in loads
                   where load.Piece == each.Item.Hookup.End(port)
                   select KeyValuePair.Create(port, InSweep(load, each.Index, port, worstContact))
               ).ToList()
               from reading in each.Item.Readings
               select new MatrixEntry(reading, hookups[each.Index], [])
               {
                   NoiseScale = each.Item.NoiseScale,
                   Contacts = contacts[each.Index],
                   TakenOut = idle.Where(load => reading.HasComplexValues && IsKnown(reading.Path, load.Key))
                       .ToDictionary(),
               };
    }

    /// <summary>A load comes out of a path only if the ways to it and back were read.</summary>
    private bool IsKnown(SignalPath path, Port idle) =>
        raw.RoundTrip(path.From, idle) is not null && raw.RoundTrip(path.To, idle) is not null;

    /// <summary>
    /// The load's own connector may have been poor in this sweep alone. And a contact anywhere weakens a path that the
    /// correction is worked out from.
    /// </summary>
    private FoundLoad InSweep(FoundLoad load, int sweep, Port port, double worstContact)
    {
        var far = SignalPath.FarEnd(port);
        var trip = raw.RoundTrip(far, port);
        // Where it stood there only once, its estimate from the far end tells of that already.
        bool stoodAgain =
            corrected.Count(each => each.Hookup.End(port) == load.Piece && each.Hookup.AnalyzerPort(far) is not null)
            > 1;
        double own = trip is not null && stoodAgain && load.Ports.Contains(port) ? Above(sweep, far, trip) : 0;
        double Residual(int i) =>
            double.Hypot(Math.Max(load.Residual[i], own), worstContact * Decibel.Abs(load.Reflection[i]));

        return load with { Residual = Points.Each(load.Residual.Length, Residual) };
    }

    private double ContactOn(int sweep, Port port) =>
        loads
            .SelectMany(load => load.Contacts)
            .Where(fit => (fit.Sweep, fit.Port) == (sweep, port))
            .Select(fit => fit.Reflection)
            .Append(Above(sweep, port, way: null))
            .Max();

    /// <summary>With the loads out, a port reads alike in every hook-up, and a resistance adds a real amount.</summary>
    /// <param name="way">To the resistance and back; null for the port's own connector.</param>
    private double Above(int sweep, Port port, Complex[]? way)
    {
        double? Level(Sweep each) =>
            each.Find(SignalPath.Reflection(port)) is { HasComplexValues: true } reading
                ? reading
                    .Values.Select((value, i) => (way is null ? value : value * Complex.Conjugate(way[i])).Real)
                    .Average()
                : null;

        double above = Level(corrected[sweep]) - corrected.Where((_, other) => other != sweep).Average(Level) ?? 0;
        return Math.Clamp(above / (way?.Average(Decibel.Power) ?? 1), 0, 1);
    }
}
