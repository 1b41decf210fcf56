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
        HookupDoubts DoubtsOn(Bench stated) =>
            new(measurement, specification, stated, calibration)
            {
                Files = [.. observed.Detail.Sources.Select(file => file.Name)],
            };

        var hookups = DoubtsOn(bench);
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

        // A load that is plainly worse than stated is a finding of its own, and no poor contact.
        var asSeen = derived.LoadsAsSeen.Loads == bench.Accuracy.Loads
            ? hookups
            : DoubtsOn(bench with { Accuracy = derived.LoadsAsSeen });
        var doubts = hookups.All.Select(doubt => Graded(doubt.Finding)).ToList();
        List<Finding> ofTraces =
        [
            .. FindingCode.SparseData.FoundIf(Coverage.Shortness(axisHz, specification)),
            .. FindingCode.SparseData.FoundIf(Coverage.Sparseness(axisHz, specification)),
            .. Coverage.Crossings(axisHz, specification).Select(text => FindingCode.Gap.Found(text)),
            .. doubts,
            .. doubts.Count > 0 ? [] : SlightContacts(asSeen, derived.Checks),
            .. FindingCode.RoughTrace.FoundIf(rough),
            .. Insisted([.. observed.AsFound?.Sweeps ?? [], .. measurement.Sweeps]),
            .. derived.Findings.Select(finding => finding.Is(FindingCode.HookupsDisagree) ? Graded(finding) : finding),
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
                .. Undated(observed),
                .. observed.Claims.Where(each => each.Item is EvidenceItem.Unaltered or EvidenceItem.Fresh),
                HookupClaim(hookups, rough, observed.Detail),
                Coverage.Claim(axisHz, specification),
                .. CheckClaim(observed, bench, isBenchCheck),
            ],
            findings
        );

        // A check standard in date vouches for what the analyzer cannot be asked.
        bool isCovered = evidence.Exists(each =>
            each is { Item: EvidenceItem.CheckStandard, State: EvidenceState.Confirmed }
        );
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

    /// <summary>An import has only its export's word for the check.</summary>
    private static IEnumerable<Evidence> CheckClaim(Observations observed, Bench bench, bool isBenchCheck)
    {
        const EvidenceItem Item = EvidenceItem.CheckStandard;
        if (observed.Detail.Check is { } check)
        {
            return
            [
                Evidence.Confirmed(
                    Item,
                    $"{check.Serial} passed its check at {Formats.Time(check.Time)}, in run {check.RunId[..8]}."
                ),
            ];
        }

        string lack = observed.Detail.SweptAfter is null
            ? "No check of this bench covers the data."
            : "No check in date has passed through the calibration that corrected the data.";
        var stated = observed.Claims.Where(claim => claim.Item == Item && observed.Detail.ExportOf is not null);
        return bench.CheckStandard is null || isBenchCheck
            ? stated
            : stated.DefaultIfEmpty(Evidence.Unknown(Item, lack));
    }

    /// <summary>A clock that is behind cannot tell whether a calibration or a check is in date.</summary>
    private static IEnumerable<Evidence> Undated(Observations observed)
    {
        const string Text = "This computer's clock is behind the newest record, so it may be out of date.";
        bool isBehind = observed.Findings.Any(finding => finding.Is(FindingCode.ClockWentBack));
        if (isBehind && observed.Detail.Calibration?.RunId is not null)
        {
            yield return Evidence.Unknown(EvidenceItem.Correction, Text);
        }

        if (isBehind && observed.Detail.Check is not null)
        {
            yield return Evidence.Unknown(EvidenceItem.CheckStandard, Text);
        }
    }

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
