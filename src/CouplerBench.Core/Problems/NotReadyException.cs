using CouplerBench.Core.Line;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Problems;

/// <summary>The station cannot do this now. The message says why, and what to do.</summary>
public sealed class NotReadyException(Problem problem) : Exception(problem.ToString()), IProblemSource
{
    public NotReadyException(Hold hold)
        : this(hold.Problem) => Hold = hold;

    public Problem Problem => problem;

    /// <summary>Null if the station is only busy, or has no sequence yet.</summary>
    public Hold? Hold { get; }
}
