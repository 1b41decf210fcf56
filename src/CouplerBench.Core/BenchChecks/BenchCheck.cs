using CouplerBench.Core.Runs;

namespace CouplerBench.Core.BenchChecks;

/// <summary>A measurement of the check standard, as far as it speaks of the bench.</summary>
/// <param name="IsReference">The check was accepted as what later checks are compared with.</param>
public sealed record BenchCheck(Run Run, bool IsReference)
{
    /// <summary>Whether units may be tested after it.</summary>
    public bool IsGood => Run.Verdict == Verdict.Pass || (IsReference && !Run.Altered);

    /// <summary>A check that was stopped, or was in doubt about its hook-up, says nothing of the bench.</summary>
    public static bool Counts(Run check) =>
        !check.Voided && (check.Altered || check.Verdict is Verdict.Pass or Verdict.Fail or Verdict.Measured);
}
