using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;

namespace CouplerBench.Sequencer;

/// <summary>What the sequencer needs of a store. Its calls fail with <see cref="StorageException"/>.</summary>
public interface IRunStore
{
    /// <summary>When the newest of the stored runs began.</summary>
    DateTimeOffset? LastStarted => null;

    /// <summary>Notes that a run has started, so that a dead process leaves a trace.</summary>
    void Begin(RunRecord record);

    /// <summary>Returns only when the run is safely on disk.</summary>
    void Finish(RunRecord record);
}
