using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Sequencer;

namespace CouplerBench.Operations.Stations;

/// <summary>What a station works with, beside its workspace.</summary>
/// <param name="Sequences">Null where every command brings its own sequence.</param>
public sealed record StationOptions(TestOptions Testing, ISequenceSource? Sequences)
{
    /// <summary>
    /// Gives someone who is asked directly, as at a terminal. Without it, prompts and the lot's count appear in the
    /// station's state, and commands answer them.
    /// </summary>
    public Func<StationState, IOperator>? OperatorFor { get; init; }

    /// <summary>
    /// The station waits for people, so it keeps its state current and settles its file between units.
    /// </summary>
    public bool StaysOpen { get; init; }

    /// <summary>Aborts whatever is under way.</summary>
    public CancellationToken Abort { get; init; }
}

/// <summary>What came of a unit, a check or a calibration. It is on disk by now.</summary>
/// <param name="Record">Null for a load's measurement, which is no run.</param>
public sealed record WorkResult(RunRecord? Record)
{
    public Network? Load { get; init; }

    /// <summary>Ends once the label was tried, with what went wrong. Null if the unit gets none.</summary>
    public Task<Problem?>? Label { get; init; }

    /// <summary>What keeps the next unit from being tested.</summary>
    public Hold? Hold { get; init; }
}

/// <summary>A command's effect.</summary>
/// <param name="Work">
/// Null unless the command started something. It fails if nothing could be stored, as when the bench is not ready.
/// </param>
public sealed record Accepted(Task<WorkResult>? Work = null);
