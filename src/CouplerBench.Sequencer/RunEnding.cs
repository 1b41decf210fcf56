using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Instruments;
using CouplerBench.Rf.Input;

namespace CouplerBench.Sequencer;

/// <summary>How any run ends when something goes wrong, and how it is put on disk.</summary>
internal static class RunEnding
{
    public static Finding FindingOf(Exception error) =>
        error switch
        {
            InstrumentException fault => fault.Code.Found(Problem.Of(fault)) with { Effect = Effect.Error },
            InputException => FindingCode.BenchFault.Found(Problem.Of(error)),
            StorageException => FindingCode.NotStored.Found(Problem.Of(error)),
            _ => FindingCode.InternalError.Found($"Internal error ({error.GetType().Name}): {Problem.Of(error)}"),
        };

    /// <summary>A run that cannot be stored is an error.</summary>
    public static RunRecord Save(RunRecord record, IRunStore store, TimeProvider clock)
    {
        record = record with { Run = record.Run with { Finished = clock.GetUtcNow().ToMillisecond() } };
        try
        {
            store.Finish(record);
            return record;
        }
        catch (StorageException error)
        {
            // A store that failed at the start fails again here, and need not be reported twice.
            var earlier = record.Findings.Where(finding => !finding.Is(FindingCode.NotStored));
            return record.Unjudged(Verdict.Error, [.. earlier, FindingCode.NotStored.Found(Problem.Of(error))]);
        }
    }
}
