using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Testing;
using CouplerBench.Storage.Runs;

namespace CouplerBench.Operations.Standings;

/// <summary>How closely the records behind a standing are looked at.</summary>
internal enum Depth
{
    /// <summary>Rows, checks and remarks are verified. That is what a list can afford.</summary>
    Listed,

    /// <summary>Traces and files are verified too.</summary>
    Whole,

    /// <summary>
    /// The chain is also searched for a void that has been lost, which takes longer the older a run is.
    /// </summary>
    Paper,
}

/// <summary>Reads the records of one database for one piece of work, and each of a bench's records only once.</summary>
internal sealed class RecordSource(RunHistory history, Depth depth, bool isPlant)
{
    private readonly Dictionary<string, Run> _ofBench = [];
    private readonly Dictionary<(string Station, bool Simulated), List<ChecksAround>> _stretches = [];

    private readonly Dictionary<(string Calibration, string Station), (long From, Run? Next)> _nextCalibrations = [];

    public RunHistory History => history;

    /// <summary>A listed run, looked at as closely as the depth asks.</summary>
    public Run Examine(Run listed) =>
        (depth == Depth.Listed ? listed : history.Verified(listed)) with { FromPlant = isPlant };

    public IEnumerable<Run> OfSerials(IEnumerable<string> serials, Func<string, bool> isKnown) =>
        history.OfSerials(serials, isKnown).Select(Examine);

    public Run? WithId(string id)
    {
        if (_ofBench.TryGetValue(id, out var known))
        {
            return known;
        }

        var run = history.WithId(id) is { } listed ? Examine(listed) : null;
        return run is { IsOfUnit: false } ? _ofBench[id] = run : run;
    }

    public ChecksAround Around(Run run, long position) =>
        Checks(run, position) with
        {
            Recalibration = run.Basis.Calibration is null ? null : Recalibration(run, position),
        };

    private Run? Recalibration(Run run, long position) =>
        CalibrationsAfter(run, position)
            .FirstOrDefault(later => later.Parent is { } compared && WithId(compared)?.Position < position);

    /// <summary>The nearest is the same for all the runs of a shift, and mostly is the one that is wanted.</summary>
    private IEnumerable<Run> CalibrationsAfter(Run run, long position)
    {
        var key = (run.Basis.Calibration!, run.Station);
        IEnumerable<Run> After(long start) =>
            history
                .OfBench(RunKind.Calibration, run.Station, run.Simulated, start, after: true)
                .Where(later => later is { Completed: true, Marks.VoidReason: null });

        if (
            !_nextCalibrations.TryGetValue(key, out var known)
            || known.From > position
            || known.Next?.Position <= position
        )
        {
            long used = WithId(run.Basis.Calibration!)?.Position ?? position;
            var first = After(used).FirstOrDefault();
            known = _nextCalibrations[key] =
                first?.Position <= position ? (position, After(position).FirstOrDefault()) : (used, first);
        }

        return known.Next is { } next
            ? After(next.Position).Prepend(next).Take(BenchRecordReader.MostCalibrations)
            : [];
    }

    private ChecksAround Checks(Run run, long position)
    {
        bool Holds(ChecksAround stretch) =>
            !(stretch.Before?.Position > position) && !(stretch.After?.Position <= position);

        Run? Nearest(bool after) =>
            history.OfBench(RunKind.Check, run.Station, run.Simulated, position, after)
                .FirstOrDefault(BenchCheck.Counts);

        var bench = (run.Station, run.Simulated);
        var stretches = _stretches.GetValueOrDefault(bench) ?? (_stretches[bench] = []);
        if (stretches.FindLast(Holds) is { } found)
        {
            return found;
        }

        stretches.Add(new ChecksAround(Nearest(after: false), Nearest(after: true)));
        return stretches[^1];
    }
}
