using CouplerBench.Core.Runs;

namespace CouplerBench.Core.BenchChecks;

/// <summary>What a measurement of the check standard says of its bench.</summary>
public static class BenchCheck
{
    /// <summary>
    /// A check that is void, was stopped, or ended as an error says nothing of the bench.
    /// </summary>
    public static bool Counts(Run run) =>
        run is { Kind: RunKind.Check, Marks.VoidReason: null }
        && (
            run.Altered
                || run.Basis.StandsInForDamaged
                || run.Verdict is Verdict.Pass or Verdict.Fail or Verdict.Measured
        );

    /// <summary>Whether units may be tested after a check that counts.</summary>
    public static bool IsGood(Run check) =>
        check.Verdict == Verdict.Pass || (check.Marks.IsReference && !check.Altered);

    /// <summary>Whether a check that counts puts the units before it in doubt.</summary>
    public static bool FindsFault(Run check) => check.Verdict != Verdict.Pass || check.Basis.BenchChanged;
}
