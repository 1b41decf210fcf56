using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>Gathers the evidence for one judging of a measurement, and the findings that speak against it.</summary>
internal static class EvidenceRule
{
    public static (List<Finding> Findings, List<Evidence> Evidence) Apply(
        Observations observed,
        Specification specification,
        Bench bench,
        DerivedTraces derived,
        bool isBenchCheck
    )
    {
        var measurement = observed.Measurement!;
        var (calibration, axisHz) = (observed.Detail.Calibration, measurement.FrequencyHz);
        var hookups = new HookupDoubts(measurement, specification, bench, calibration);
        var undecided = hookups.AllUndecided.Select(specification.PortNames.Say).Distinct().ToList();
        string? rough =
            undecided.Count == 0
                ? null
                : $"{PlainText.List(undecided)} is as rough as noise. One sweep cannot tell that from deep ripple.";

        // Without limits there is no pass to bar.
        Finding Graded(Finding finding) =>
            specification.LimitCount == 0 && finding.Effect == Effect.NoPass
                ? finding with
                {
                    Effect = Effect.NoCertificate,
                }
                : finding;

        var doubts = hookups.All.Select(doubt => Graded(doubt.Finding)).ToList();
        List<Finding> ofTraces =
        [
            .. FindingCode.SparseData.FoundIf(Coverage.Shortness(axisHz, specification)),
            .. FindingCode.SparseData.FoundIf(Coverage.Sparseness(axisHz, specification)),
            .. doubts,
            .. doubts.Count > 0 ? [] : SlightContacts(hookups, derived.Checks),
            .. FindingCode.RoughTrace.FoundIf(rough),
            .. Insisted([.. observed.AsFound?.Sweeps ?? [], .. measurement.Sweeps]),
            .. derived.Findings,
        ];
        List<Finding> findings =
        [
            .. observed.Findings.Where(finding => finding.StaysWithData).Select(Graded),
            .. CorrectionRule.Findings(calibration, specification.Calibration).Select(Graded),
            .. ofTraces,
        ];
        var evidence = Evidence.Weigh(
            [
                CorrectionRule.Claim(calibration),
                .. observed.Claims.Where(each => each.Item is EvidenceItem.Unaltered or EvidenceItem.Fresh),
                HookupClaim(hookups, rough, observed.Detail),
                Coverage.Claim(axisHz, specification),
                .. CheckClaim(observed.Detail, bench, isBenchCheck),
            ],
            findings
        );

        // A check standard in date vouches for what the analyzer cannot be asked.
        bool isCovered = observed.Detail.Check is not null;
        var unknown = evidence
            .FindAll(each =>
                each.State == EvidenceState.Unknown
                && !(isCovered && each.Item is EvidenceItem.Correction or EvidenceItem.Unaltered)
            )
            .ConvertAll(each => each.Item.Word());
        if (specification.EvidenceRequired && unknown.Count > 0)
        {
            findings.Add(
                Graded(
                    FindingCode.EvidenceUnknown.Found(
                        $"The sequence requires all evidence, and this is unknown: {PlainText.List(unknown)}."
                    )
                )
            );
        }

        return (findings, evidence);
    }

    /// <summary>
    /// A slight change of contact is part of the interval. It bars a pass only where it may have made it.
    /// </summary>
    private static IEnumerable<Finding> SlightContacts(HookupDoubts hookups, IReadOnlyList<Check> checks) =>
        hookups.SlightContactChanges.Select(change =>
            change.Doubt.Finding with
            {
                Effect = checks.Any(check => check.Channel.Unit == "dB" && check.Margin < change.Db)
                    ? Effect.NoPass
                    : Effect.Note,
            }
        );

    /// <summary>The mark is on the sweep itself, so it also holds for a run that version 1.0 stored.</summary>
    private static IEnumerable<Finding> Insisted(List<Sweep> sweeps) =>
        FindingCode.Insisted.FoundIf(
            sweeps.Exists(sweep => sweep.Insisted)
                ? "The operator insisted that the cabling was right, so the unit cannot pass."
                : null
        );

    private static Evidence[] CheckClaim(RunDetail detail, Bench bench, bool isBenchCheck) =>
        detail.Check is { } check
            ?
            [
                Evidence.Confirmed(
                    EvidenceItem.CheckStandard,
                    $"{check.Serial} passed its check at {Formats.Time(check.Time)}, in run {check.RunId[..8]}."
                ),
            ]
        : bench.CheckStandard is not null && !isBenchCheck
            ? [Evidence.Unknown(EvidenceItem.CheckStandard, "No check of this bench covers the data.")]
        : [];

    private static Evidence HookupClaim(HookupDoubts hookups, string? rough, RunDetail detail)
    {
        string assumed = detail.AssumedHookup is { } text ? $" {text}" : "";
        return rough is not null ? Evidence.Unknown(EvidenceItem.HookUp, rough + assumed)
            : hookups.SeesEveryPort
                ? Evidence.Confirmed(
                    EvidenceItem.HookUp,
                    $"The traces are those of a passive coupler, cabled as planned.{assumed}"
                )
            : Evidence.Unknown(
                EvidenceItem.HookUp,
                $"The data lacks reflections that would show a loose cable.{assumed}"
            );
    }
}
