using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Problems;

/// <summary>The database or a file cannot be used. The message is for the user.</summary>
public sealed class StorageException(Problem problem, Exception? cause = null)
    : Exception(problem.ToString(), cause),
        IProblemSource
{
    public Problem Problem { get; } = problem;

    /// <summary>The same, for a place that names the database already.</summary>
    public Problem Reason { get; init; } = problem;
}
