using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Tests.BenchChecks;

public class SuspectPeriodTests
{
    // A small letter is a unit. P is a check that passed, and F one that failed.
    [Theory]
    [InlineData("PaPb", "")]
    [InlineData("PabFc", "ab")]
    [InlineData("PaPbF", "b")]
    [InlineData("aF", "")]
    [InlineData("PaFbFPc", "a")]
    public void Units_between_a_good_check_and_a_failed_one_are_suspect(string history, string suspects)
    {
        var runs = history
            .Select((mark, i) =>
                char.IsLower(mark)
                    ? Given.Run(i) with { Serial = $"{mark}" }
                    : Given.Run(i, mark == 'P' ? Verdict.Pass : Verdict.Fail, RunKind.Check)
            )
            .ToList();

        var periods = SuspectPeriod.Among(runs.Where(run => !run.IsOfUnit).Select(run => new BenchCheck(run, false)));

        Assert.Equal(
            suspects,
            string.Concat(runs.Where(run => periods.Exists(p => p.Holds(run))).Select(r => r.Serial))
        );
    }
}
