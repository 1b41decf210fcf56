using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Findings;

/// <summary>The one place where the effects of findings decide a verdict and a certificate.</summary>
public static class Consequences
{
    public static Verdict VerdictOf(IReadOnlyList<Check> checks, IReadOnlyList<Finding> findings)
    {
        bool Any(Effect effect) => findings.Any(finding => finding.Effect == effect);

        return Any(Effect.Error) ? Verdict.Error
            : checks.Any(check => check.Verdict == CheckVerdict.Fail) ? Verdict.Fail
            : Any(Effect.NoPass) || checks.Any(check => check.Verdict != CheckVerdict.Pass) ? Verdict.Inconclusive
            : checks.Count > 0 ? Verdict.Pass
            : Verdict.Measured;
    }

    /// <summary>
    /// A doubt about the hook-up fails a check, since the bench may be what is wrong. Otherwise a new reference cannot
    /// fail, and is only "measured" if it disagrees with the old one.
    /// </summary>
    public static Verdict VerdictOfBenchCheck(
        IReadOnlyList<Check> checks,
        IReadOnlyList<Finding> findings,
        bool isNewReference
    )
    {
        var verdict = VerdictOf(isNewReference ? [] : checks, findings);
        if (AgainstCertificate(findings).Any(finding => FindingCode.Of(finding)?.Refutes == EvidenceItem.HookUp))
        {
            return Verdict.Fail;
        }

        return
            verdict == Verdict.Measured
            && isNewReference
            && !findings.Any(finding => finding.Is(FindingCode.NewReference))
            ? Verdict.Pass
            : verdict;
    }

    public static IEnumerable<Finding> AgainstCertificate(IEnumerable<Finding> findings) =>
        findings.Where(finding => finding.Effect >= Effect.NoCertificate);
}
