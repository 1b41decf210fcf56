using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Judging;

/// <summary>The one place where a verdict is made. A live run, a file and a stored run all come through it.</summary>
public static class Evaluation
{
    /// <param name="comparison">For a check of the bench. It takes the place of the sequence's limits.</param>
    /// <exception cref="InputException">The data cannot answer what the specification asks.</exception>
    public static RunResult Evaluate(
        Observations observed,
        Specification specification,
        Bench bench,
        ReferenceComparison? comparison = null
    )
    {
        bench = bench with { Accuracy = observed.AccuracyOn(bench) };
        var measurement = observed.AsTaken(observed.Measurement!, observed.Detail.Settings, bench);
        observed = observed with { Measurement = measurement };

        var derived = new DerivedTraces(measurement, specification, bench);
        var (doubts, evidence) = EvidenceRule.Apply(observed, specification, bench, derived, comparison is not null);
        var (answered, unanswered) = AnswerRule.Apply(specification, observed.Detail.Answers);
        var (changes, unknownChanges) = ChangeRule.Apply(specification, derived, observed.EarlierStages);
        List<Finding> findings = [.. doubts, .. unanswered, .. comparison is null ? unknownChanges : []];

        var deviation = findings.Exists(finding => finding.Effect == Effect.Error)
            ? null
            : comparison?.Compare(observed, bench, findings);
        findings = deviation?.Findings ?? findings;
        List<Check> ownChecks =
            derived.Checks.Count < specification.Limits.Count ? [] : [.. derived.Checks, .. changes, .. answered];
        var checks = deviation?.Checks ?? ownChecks;
        var verdict = deviation is null
            ? Consequences.VerdictOf(checks, findings)
            : Consequences.VerdictOfBenchCheck(checks, findings, deviation.IsNewReference);

        return new RunResult(verdict, findings, evidence)
        {
            Checks = checks,
            ComparedWith =
                [.. changes.Select(check => observed.EarlierStages[check.Limit.ChangeFrom!].Run.Id).Distinct()],
            ChecksAsFound = observed.AsFound is { } found
                ? AsFound.Judge(observed.AsTaken(found, observed.Detail.SettingsAsFound, bench), specification, bench)
                : [],
            ErrorRanges = deviation is null ? derived.ErrorRanges : null,
            Quantities = new Quantities(
                specification.Definition,
                deviation is null ? specification.Rule : DecisionRule.Simple,
                derived.FrequencyHz,
                derived.Traces,
                derived.Corrections,
                derived.UncertaintyNote,
                derived.Budgets(),
                derived.Loads
            ),
        };
    }
}
