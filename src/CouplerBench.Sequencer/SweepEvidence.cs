using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Sequencer;

/// <summary>Holds what the analyzer said of one sweep to what the sequence needs and the bench declares.</summary>
/// <param name="witnesses">For each trace, whether it only watches the hook-up. Empty where all of them count.</param>
/// <param name="own">The program's own calibration, if that corrects the sweep.</param>
internal sealed class SweepEvidence(
    SweepResult result,
    bool[] witnesses,
    Sequence sequence,
    Bench bench,
    StoredCalibration? own
)
{
    private readonly IReadOnlyList<Alteration> _declared = bench.Analyzer?.Applies ?? [];
    private readonly double _impedanceOhm = sequence.Specification.ImpedanceOhm ?? 50;

    public SweepSettings Settings => result.Actual;

    /// <summary>
    /// A trace that only watches the hook-up may lack correction. The calibration is then a partial one.
    /// </summary>
    public Calibration Calibration
    {
        get
        {
            if (own is not null)
            {
                return own.Claim;
            }

            var judged = Calibration.Worst(result.Calibrations.Where((_, i) => !witnesses.ElementAtOrDefault(i)))!;
            var all = Calibration.Worst(result.Calibrations)!;
            return all.State == CorrectionState.Off && judged.State != CorrectionState.Off
                ? judged with
                {
                    State = CorrectionState.Unknown,
                    Partial = true,
                    Confirmed = false,
                }
                : all;
        }
    }

    public IEnumerable<Finding> Notes =>
        [
            .. result.Findings,
            .. FindingCode.ImpedanceAssumed.FoundIf(
                result.Impedances.Count == 0 && _impedanceOhm != 50
                    ? "The analyzer does not tell its impedance; "
                        + $"it was taken to be {Formats.Short(_impedanceOhm)} ohm."
                    : null
            ),
            .. _declared
                .Where(kind => !result.State.Active.ContainsKey(kind) && !result.State.Unknown.Contains(kind))
                .Select(kind =>
                    FindingCode.NotApplied.Found(
                        $"The bench file says that the analyzer applies {kind.Word()}, but it does not."
                    )
                ),
        ];

    public IEnumerable<Evidence> Claims
    {
        get
        {
            bool impedanceKnown = result.Impedances.Count > 0 || (!result.ImpedanceCanChange && _impedanceOhm == 50);
            List<Alteration> unknown =
            [
                .. result.State.Unknown.Except(_declared),
                .. impedanceKnown ? [] : new[] { Alteration.Impedance },
            ];
            string applied =
                result.State.Active.Count == 0 ? "" : $" but the declared {Names(result.State.Active.Keys)}";
            return
            [
                unknown.Count > 0
                    ? Evidence.Unknown(EvidenceItem.Unaltered, $"The analyzer does not tell of {Names(unknown)}.")
                    : Evidence.Confirmed(EvidenceItem.Unaltered, $"The analyzer applies nothing{applied}."),
                Evidence.Confirmed(
                    EvidenceItem.Fresh,
                    "Each sweep was triggered and finished after its hook-up was made."
                ),
            ];
        }
    }

    /// <summary>A unit that is measured so tells nothing, so its test ends here, and not as a fail.</summary>
    public void ThrowIfRefuted()
    {
        if (own?.Change(Calibration.Worst(result.Calibrations)!, sequence.Sweep, result.Actual) is { } change)
        {
            throw new InstrumentException($"{change} when the bench was calibrated. Put that back, or calibrate again.")
            {
                Code = FindingCode.Uncorrected,
            };
        }

        if (own is not null)
        {
            ThrowIfCorrectionLiesBeneath();
        }

        if (
            CorrectionRule
                .Findings(Calibration, sequence.Specification.Calibration)
                .FirstOrDefault(finding => finding.Effect == Effect.NoPass) is
            { } wrong
        )
        {
            throw new InstrumentException(wrong.Text) { Code = FindingCode.Of(wrong)! };
        }

        ThrowIfAltered();
    }

    /// <summary>
    /// Our terms hold only while what they lie on stays the same, so the analyzer must be able to tell.
    /// </summary>
    public void ThrowIfCorrectionLiesBeneath()
    {
        var own = Calibration.Worst(result.Calibrations)!;
        bool isOn =
            own.State is CorrectionState.On or CorrectionState.Interpolated
            || own.Type is not null && own.State != CorrectionState.Off;
        if (own.Partial || (isOn && own.Date is null))
        {
            throw new InstrumentException(
                $"The analyzer applies a{(own.Partial ? " partial" : "")} calibration of its own, which its driver "
                    + $"cannot get round. "
                    + "An exchange of it would go unnoticed, so switch it off and calibrate again."
            )
            {
                Code = FindingCode.Uncorrected,
            };
        }
    }

    public void ThrowIfAltered()
    {
        if (
            result.Impedances.FirstOrDefault(each => Math.Abs(each - _impedanceOhm) > 1e-3, _impedanceOhm) is var ohm
            && ohm != _impedanceOhm
        )
        {
            throw new InstrumentException(
                $"The analyzer is set to {Formats.Short(ohm)} ohm, "
                    + $"but the sequence is for {Formats.Short(_impedanceOhm)} ohm. Change one of them."
            )
            {
                Code = FindingCode.Altered,
            };
        }

        if (result.State.Active.FirstOrDefault(each => !_declared.Contains(each.Key)) is (var kind, { } seen))
        {
            throw kind == Alteration.Trigger
                ? new InstrumentException(
                    $"The analyzer does not sweep every point anew: {seen}. "
                        + "Test the unit again, and leave its trigger and traces alone."
                )
                {
                    Code = FindingCode.Stale,
                }
                : new InstrumentException(
                    $"The analyzer alters its traces by {kind.Word()}: {seen}. Switch that off{HowToDeclare(kind)}."
                )
                {
                    Code = FindingCode.Altered,
                };
        }
    }

    private static string HowToDeclare(Alteration kind) =>
        kind <= Alteration.Offset
            ? $", or declare it in the bench file: `applies: [{kind.Word()}]` under the analyzer"
            : "";

    private static string Names(IEnumerable<Alteration> kinds) =>
        PlainText.List(kinds.Select(kind => kind.Word()), "or");
}
