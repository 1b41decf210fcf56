using CouplerBench.Core.Findings;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Runs;

/// <summary>Notices a computer's clock that has gone back.</summary>
public static class ClockRule
{
    // Two processes may store their runs in the other order, and time servers make small corrections.
    private static readonly TimeSpan Slack = TimeSpan.FromSeconds(10);

    public static bool IsInFuture(DateTimeOffset stored, DateTimeOffset now) => stored - now > Slack;

    /// <param name="lastStarted">When the newest of the stored runs began.</param>
    public static IEnumerable<Finding> Findings(DateTimeOffset started, DateTimeOffset? lastStarted) =>
        FindingCode.ClockWentBack.FoundIf(
            lastStarted is { } last && IsInFuture(last, started)
                ? $"This computer's clock went back: an earlier run began at {Formats.Time(last)}. "
                    + "Check the clock."
                : null
        );
}
