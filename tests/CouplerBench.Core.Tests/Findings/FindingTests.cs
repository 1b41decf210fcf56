using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Tests.Findings;

public class FindingTests
{
    private static readonly Limit Limit = new(new Channel(Quantity.Directivity, Port.P4), Side.Min, 20, 1, 2);

    [Theory]
    [InlineData(CheckVerdict.Pass, Effect.Note, Verdict.Pass, true)]
    [InlineData(CheckVerdict.Pass, Effect.NoCertificate, Verdict.Pass, false)]
    [InlineData(CheckVerdict.Pass, Effect.NoPass, Verdict.Inconclusive, false)]
    [InlineData(CheckVerdict.Pass, Effect.Error, Verdict.Error, false)]
    [InlineData(CheckVerdict.ConditionalPass, Effect.Note, Verdict.Inconclusive, true)]
    [InlineData(CheckVerdict.Fail, Effect.NoPass, Verdict.Fail, false)]
    [InlineData(CheckVerdict.Fail, Effect.Error, Verdict.Error, false)]
    public void An_effect_decides_whatever_the_code(CheckVerdict check, Effect effect, Verdict verdict, bool certified)
    {
        Finding[] findings = [new("from-a-later-version", effect, "Any words.")];

        Assert.Equal(verdict, Consequences.VerdictOf([new Check(Limit, 21, 1, null, null, check)], findings));
        Assert.Equal(certified, !Consequences.AgainstCertificate(findings).Any());
    }

    [Fact]
    public void No_two_findings_share_a_code() => Assert.Distinct(FindingCode.All.Select(code => code.Name));

    [Theory]
    [InlineData(CheckVerdict.Pass, null, false, Verdict.Pass)]
    [InlineData(CheckVerdict.Fail, null, false, Verdict.Fail)]
    [InlineData(CheckVerdict.Fail, null, true, Verdict.Pass)]
    [InlineData(CheckVerdict.Pass, "new-reference", true, Verdict.Measured)]
    [InlineData(CheckVerdict.Pass, "poor-contact", false, Verdict.Fail)]
    [InlineData(CheckVerdict.Pass, "poor-contact", true, Verdict.Fail)]
    public void A_check_of_the_bench_has_its_own_verdict(CheckVerdict en, string? code, bool reference, Verdict verdict)
    {
        // Without limits, a doubt about the hook-up only bars a certificate.
        Finding[] findings =
            code is null ? [] : [new(code, code == "poor-contact" ? Effect.NoCertificate : Effect.Note, "Any words.")];
        Check[] checks = [new Check(Limit, 21, 1, null, null, en)];

        Assert.Equal(verdict, Consequences.VerdictOfBenchCheck(checks, findings, reference));
    }

    [Theory]
    [InlineData(null, null, EvidenceState.Unknown)]
    [InlineData(EvidenceState.Confirmed, null, EvidenceState.Confirmed)]
    [InlineData(EvidenceState.Confirmed, Effect.Note, EvidenceState.Confirmed)]
    [InlineData(EvidenceState.Confirmed, Effect.NoPass, EvidenceState.Refuted)]
    [InlineData(EvidenceState.Unknown, Effect.NoCertificate, EvidenceState.Refuted)]
    public void Silence_confirms_nothing_and_a_finding_refutes(
        EvidenceState? claim,
        Effect? effect,
        EvidenceState state
    )
    {
        Evidence[] claims = claim is null ? [] : [new(EvidenceItem.Fresh, claim.Value, "")];
        Finding[] findings = effect is null ? [] : [FindingCode.Stale.Found("") with { Effect = effect.Value }];

        Assert.Equal(state, Evidence.Weigh(claims, findings).Single(each => each.Item == EvidenceItem.Fresh).State);
    }
}
