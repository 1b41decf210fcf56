using CouplerBench.Cli.Shell;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.History;

/// <summary>For commands that take one run, or filters in its place.</summary>
internal static class Selection
{
    public static (string? Run, RunFilter Filter) Of(Invocation call)
    {
        if (call.Operand("RUN") is not null && call.Filter != new RunFilter())
        {
            throw new InputException("Give a run or filters, not both.");
        }

        return (call.Operand("RUN"), call.Filter);
    }
}
