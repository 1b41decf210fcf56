using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Tests.Judging;

public class EvaluationTests
{
    // With 46 dB loads, a reading of 25.3 dB has an interval of about ±1 dB.
    [Theory]
    [InlineData("simple", 30.0, Verdict.Pass)]
    [InlineData("simple", 25.3, Verdict.Pass)]
    [InlineData("simple", 24.9, Verdict.Fail)]
    [InlineData("guarded", 30.0, Verdict.Pass)]
    [InlineData("guarded", 25.3, Verdict.Fail)]
    [InlineData("conditional", 25.3, Verdict.Inconclusive)]
    [InlineData("conditional", 24.9, Verdict.Inconclusive)]
    [InlineData("conditional", 20.0, Verdict.Fail)]
    public void Directivity_is_isolation_less_coupling_and_the_rule_judges_it(string rule, double db, Verdict verdict)
    {
        var result = Evaluate(Given.Unit(isolation: 30 + db), $"decision-rule: {rule}");

        Assert.Equal(verdict, result.Verdict);
        Assert.Equal(db, Assert.Single(result.Checks).Worst, 1e-9);
    }

    [Theory]
    [InlineData("open-port", 170, 30, 0.1, null, null)]
    [InlineData("missing-load", 60, 30, 0.1, null, null)]
    [InlineData("only-noise", 170, 30, 30, null, null)]
    [InlineData("not-moved", 30, 30, 30, null, null)]
    [InlineData("main-line", 60, 0.3, 30, null, null)]
    [InlineData("crossed", 30, 60, 30, null, null)]
    [InlineData("not-reciprocal", 60, 30, 30, 33.0, null)]
    [InlineData("poor-contact", 60, 30, 30, null, 10.0)]
    public void A_wrong_hook_up_is_named_and_never_passes(
        string code,
        double isolation,
        double coupling,
        double returnLoss,
        double? reverse,
        double? laterReturnLoss
    )
    {
        var result = Evaluate(Given.Unit(isolation, coupling, returnLoss, reverse, laterReturnLoss));

        Assert.Contains(code, result.Findings.Select(finding => finding.Code));
        Assert.NotEqual(Verdict.Pass, result.Verdict);
        Assert.Equal(EvidenceState.Refuted, result.Evidence.Single(each => each.Item == EvidenceItem.HookUp).State);
    }

    [Theory]
    [InlineData(CorrectionState.On, false, "required", Verdict.Pass, true)]
    [InlineData(CorrectionState.Interpolated, false, "required", Verdict.Pass, true)]
    [InlineData(CorrectionState.Off, false, "required", Verdict.Inconclusive, false)]
    [InlineData(CorrectionState.Off, false, "partial", Verdict.Inconclusive, false)]
    [InlineData(CorrectionState.Off, false, "optional", Verdict.Pass, false)]
    [InlineData(CorrectionState.Unknown, true, "required", Verdict.Inconclusive, false)]
    [InlineData(CorrectionState.Unknown, true, "partial", Verdict.Pass, true)]
    public void The_correction_is_held_to_what_the_sequence_needs(
        CorrectionState state,
        bool partial,
        string need,
        Verdict verdict,
        bool certifiable
    )
    {
        var calibration = new Calibration(state, null, null, null) { Partial = partial };

        var result = Evaluate(
            Given.Unit() with
            {
                Detail = new() { Calibration = calibration },
            },
            $"calibration: {need}"
        );

        Assert.Equal((verdict, certifiable), (result.Verdict, !Consequences.AgainstCertificate(result.Findings).Any()));
    }

    [Theory]
    [InlineData("", false, Verdict.Pass)]
    [InlineData("evidence: required", false, Verdict.Inconclusive)]
    [InlineData("evidence: required", true, Verdict.Pass)]
    public void Unknown_evidence_bars_a_pass_only_where_it_is_required(string key, bool claimed, Verdict verdict)
    {
        Evidence[] claims =
        [
            Evidence.Confirmed(EvidenceItem.Unaltered, ""),
            Evidence.Confirmed(EvidenceItem.Fresh, ""),
        ];

        Assert.Equal(verdict, Evaluate(Given.Unit() with { Claims = claimed ? claims : [] }, key).Verdict);
    }

    [Theory]
    [InlineData("unit: Nm, min: 0.8, max: 1", "0.9", Verdict.Pass)]
    [InlineData("unit: Nm, min: 0.8, max: 1", "1", Verdict.Pass)]
    [InlineData("unit: Nm, min: 0.8, max: 1", "1.01", Verdict.Fail)]
    [InlineData("unit: Nm, min: 0.8, max: 1", null, Verdict.Inconclusive)]
    [InlineData("expect: yes", "y", Verdict.Pass)]
    [InlineData("expect: yes", "no", Verdict.Fail)]
    public void An_answer_is_judged_and_a_missing_one_is_no_pass(string question, string? answer, Verdict verdict)
    {
        var sequence = Given.Sequence(Samples.TwoPort().Replace("steps:", $"steps:\n  - {{ ask: q, {question} }}"));
        var unit = Given.Unit();
        Dictionary<string, string> answers = answer is null ? [] : new() { ["q"] = answer };
        unit = unit with { Detail = unit.Detail with { Answers = answers } };

        Assert.Equal(verdict, Evaluation.Evaluate(unit, sequence.Specification, Given.Bench()).Verdict);
    }

    [Fact]
    public void A_missing_point_is_an_error_and_is_not_judged()
    {
        var unit = Given.Unit();
        unit.Measurement!.Sweeps[0].Readings[0].Values[4] = double.NaN;

        var result = Evaluate(unit);

        Assert.Equal((Verdict.Error, 0), (result.Verdict, result.Checks.Count));
    }

    [Theory]
    [InlineData(60, Verdict.Pass)]
    [InlineData(50, Verdict.Inconclusive)]
    public void A_later_reading_does_not_hide_an_earlier_one_that_missed(double first, Verdict verdict)
    {
        var (earlier, unit) = (Given.Unit(isolation: first).Measurement!, Given.Unit());
        unit = unit with { Measurement = earlier with { Sweeps = [earlier.Sweeps[0], .. unit.Measurement!.Sweeps] } };

        Assert.Equal(verdict, Evaluate(unit).Verdict);
    }

    [Theory]
    [InlineData("simple", 30.0, Verdict.Pass)]
    [InlineData("guarded", 30.0, Verdict.Pass)]
    [InlineData("guarded", 31.0, Verdict.Fail)]
    public void A_check_is_judged_by_its_reference_and_not_by_the_limits(string rule, double coupling, Verdict verdict)
    {
        var sequence = Given.TwoPort("min: 90 dB", $"decision-rule: {rule}");
        var first = Given.Unit();
        var reference = new RunRecord(Given.Run(1), first.Detail, null, null) { Measurement = first.Measurement };

        var result = Evaluation.Evaluate(
            Given.Unit(coupling: coupling),
            sequence.Specification,
            Given.Bench(),
            new ReferenceComparison(reference, Accepting: false)
        );

        Assert.Equal((verdict, DecisionRule.Simple), (result.Verdict, result.Quantities!.Rule));
    }

    private static RunResult Evaluate(Observations unit, string more = "") =>
        Evaluation.Evaluate(unit, Given.TwoPort(more: more).Specification, Given.Bench());
}
