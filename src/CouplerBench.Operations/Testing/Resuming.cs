using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.History;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Operations.Testing;

/// <summary>Lets a stopped station go on. Who said so, and why, is kept with its latest run.</summary>
public static class Resuming
{
    /// <param name="station">Null for the station that tested last.</param>
    public static RemarkAdded Resume(
        Database database,
        string? station,
        string reason,
        string author,
        TimeProvider clock
    ) =>
        database
            .History.Runs(new RunFilter { Station = station })
            .FirstOrDefault(run => run.Kind == RunKind.Measured && run.Verdict != Verdict.Running)
            is { } last
            ? Remarking.Add(database, last.Id, RemarkKind.Resume, reason, author, clock)
            : throw new InputException(
                $"{Phrase.File(database.Name)} holds no "
                    + $"test{(station is null ? "" : $" of the station {PlainText.Quote(station)}")}, "
                    + $"so nothing is stopped. {Remedy.NameStation.Advice()}"
            );
}
