using CouplerBench.Core.Runs;

namespace CouplerBench.Operations.History;

/// <summary>Stores a run that no sequencer made: an import, or a re-evaluation.</summary>
public static class Keeping
{
    /// <summary>It is dated as it is stored, since files are read side by side.</summary>
    public static RunRecord Keep(IRunStore? store, RunRecord record, TimeProvider clock)
    {
        var now = clock.GetUtcNow().ToMillisecond();
        record = record with { Run = record.Run with { Started = now, Finished = now } };
        if (store is not null)
        {
            record = record.WithFindings([.. record.Findings, .. ClockRule.Findings(now, store.LastStarted)]);
            store.Finish(record);
        }

        return record;
    }
}
