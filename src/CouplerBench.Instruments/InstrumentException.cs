using CouplerBench.Core.Findings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments;

/// <summary>An instrument, or the link to it, cannot be trusted. The message is for the user.</summary>
public sealed class InstrumentException(Problem problem, Exception? cause = null)
    : Exception(problem.ToString(), cause),
        IProblemSource
{
    public Problem Problem => problem;

    /// <summary>What kind of finding the run that it ends gets.</summary>
    public FindingCode Code { get; init; } = FindingCode.BenchFault;
}
