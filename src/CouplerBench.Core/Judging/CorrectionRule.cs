using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Judging;

/// <summary>Holds what is known of the error correction to what the sequence needs.</summary>
public static class CorrectionRule
{
    public static IEnumerable<Finding> Findings(Calibration? calibration, CalibrationNeed need) =>
        calibration switch
        {
            { State: CorrectionState.Off } when need == CalibrationNeed.Optional =>
            [
                FindingCode.Uncorrected.Found(
                    "The analyzer's error correction was off, which this sequence allows."
                ) with
                {
                    Effect = Effect.NoCertificate,
                },
            ],
            { State: CorrectionState.Off } =>
            [
                FindingCode.Uncorrected.Found(
                    $"The analyzer's error correction is off for these ports{TypeOf(calibration)}. "
                        + "Calibrate it, or recall a calibration, for this sweep and these ports."
                ),
            ],
            { Partial: true } when need == CalibrationNeed.Required =>
            [
                FindingCode.PartialCalibration.Found(
                    $"The calibration is not a full one{TypeOf(calibration)}. Make a full calibration of these ports, "
                        + "or write `calibration: partial` in the sequence."
                ),
            ],
            { Partial: true } =>
            [
                FindingCode.PartialCalibration.Found(
                    $"The calibration is not a full one{TypeOf(calibration)}, which this sequence allows."
                ) with
                {
                    Effect = Effect.Note,
                },
            ],
            { State: CorrectionState.Interpolated } => FindingCode.CorrectionInterpolated.FoundIf(
                "The analyzer's error correction is interpolated: it was calibrated with other sweep settings."
            ),
            { State: CorrectionState.Unknown } => FindingCode.CorrectionUnconfirmed.FoundIf(
                "The analyzer does not confirm a full error correction for these traces."
            ),
            _ => [],
        };

    /// <summary>Otherwise the bench's residuals do not hold.</summary>
    internal static bool MayBeFull(Calibration? calibration) =>
        calibration is not ({ Partial: true } or { State: CorrectionState.Off });

    public static Evidence Claim(Calibration? calibration) =>
        calibration switch
        {
            null => Evidence.Unknown(EvidenceItem.Correction, "The data does not say whether it is corrected."),
            { Confirmed: true } => Evidence.Confirmed(
                EvidenceItem.Correction,
                calibration.Type ?? "A full calibration."
            ),
            { Partial: true } => Evidence.Confirmed(
                EvidenceItem.Correction,
                $"A partial calibration{TypeOf(calibration)}, as the sequence allows."
            ),
            { State: CorrectionState.Interpolated } => Evidence.Unknown(EvidenceItem.Correction, "It is interpolated."),
            { State: CorrectionState.On } => Evidence.Unknown(
                EvidenceItem.Correction,
                $"It is on{TypeOf(calibration)}, but nothing tells that it is a full one "
                    + "for these ports and frequencies."
            ),
            _ => Evidence.Unknown(EvidenceItem.Correction, "The analyzer does not tell."),
        };

    private static string TypeOf(Calibration calibration) => calibration.Type is { } type ? $" ({type})" : "";
}
