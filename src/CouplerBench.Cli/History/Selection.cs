using CouplerBench.Cli.Shell;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Runs;

namespace CouplerBench.Cli.History;

/// <summary>For commands that take one run, or filters in its place.</summary>
internal static class Selection
{
    public static (string? Run, RunFilter Filter) Of(Invocation call) =>
        call.Operand("RUN") is not null && call.Filter != new RunFilter()
            ? throw new InputException("Give a run or filters, not both.")
            : (call.Operand("RUN"), call.Filter);
}
