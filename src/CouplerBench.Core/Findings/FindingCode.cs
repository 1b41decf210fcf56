using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Findings;

/// <summary>A kind of finding. This is the one list of them, and a name that was released never changes.</summary>
/// <param name="Effect">The usual effect. A sequence may allow what would otherwise bar a pass.</param>
/// <param name="OfData">See <see cref="Finding.OfData"/>. The others are found anew whenever a run is judged.</param>
public sealed record FindingCode(string Name, Effect Effect, string Meaning, EvidenceItem? Refutes, bool OfData)
{
    private static readonly List<FindingCode> Known = [];

    // Of the analyzer and the bench.
    public static readonly FindingCode Altered = Observed(
        "altered",
        Effect.NoPass,
        "The analyzer changes the traces in a way that the bench file does not declare.",
        EvidenceItem.Unaltered
    );
    public static readonly FindingCode NotApplied = Observed(
        "not-applied",
        Effect.Note,
        "The bench file declares something that the analyzer does not apply."
    );
    public static readonly FindingCode Stale = Observed(
        "stale",
        Effect.NoPass,
        "Some points were not swept anew.",
        EvidenceItem.Fresh
    );
    public static readonly FindingCode OtherCalibration = Observed(
        "other-calibration",
        Effect.Note,
        "The active calibration is not the one that was recalled."
    );
    public static readonly FindingCode NoSerial = Observed(
        "no-serial",
        Effect.Note,
        "The analyzer does not tell its serial, so it is known only by its address."
    );
    public static readonly FindingCode OtherSweepBefore = Observed(
        "other-sweep-before",
        Effect.Note,
        "The analyzer stood at another sweep, and does not tell whether it interpolates."
    );
    public static readonly FindingCode SettingDiffers = Observed(
        "setting-differs",
        Effect.Note,
        "The IF bandwidth or the power was not the sequence's."
    );
    public static readonly FindingCode ImpedanceAssumed = Observed(
        "impedance-assumed",
        Effect.Note,
        "The data does not state its impedance."
    );
    public static readonly FindingCode NoiseAssumed = Observed(
        "noise-assumed",
        Effect.Note,
        "The bandwidth was chosen for a noise floor whose own bandwidth the bench file does not state."
    );

    public static readonly FindingCode EquipmentOverdue = Observed(
        "equipment-overdue",
        Effect.NoCertificate,
        "Equipment was used past its calibration date."
    );

    public static readonly FindingCode AsFoundEarlier = Observed(
        "as-found-earlier",
        Effect.Note,
        "An earlier run broke off. The readings as found come from it, unless its process died and left none."
    );

    // Of the calibration, as the sequence judges it.
    public static readonly FindingCode Uncorrected = Judged(
        "uncorrected",
        Effect.NoPass,
        "No calibration of the user covers these ports.",
        EvidenceItem.Correction
    );
    public static readonly FindingCode PartialCalibration = Judged(
        "partial-calibration",
        Effect.NoPass,
        "The calibration is a response or a one-path one.",
        EvidenceItem.Correction
    );
    public static readonly FindingCode CorrectionInterpolated = Judged(
        "correction-interpolated",
        Effect.Note,
        "The calibration was made with other sweep settings."
    );
    public static readonly FindingCode CorrectionUnconfirmed = Judged(
        "correction-unconfirmed",
        Effect.Note,
        "The analyzer does not confirm a full calibration."
    );

    // Of the hook-up.
    public static readonly FindingCode OpenPort = Judged(
        "open-port",
        Effect.NoPass,
        "An analyzer cable ends open.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode MissingLoad = Judged(
        "missing-load",
        Effect.NoPass,
        "A port that should have a load has none.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode PoorContact = Judged(
        "poor-contact",
        Effect.NoPass,
        "A port's reflection changed between hook-ups, or does not fit the other end of its line.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode OnlyNoise = Judged(
        "only-noise",
        Effect.NoPass,
        "A path shows nothing but noise.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode RoughTrace = Judged(
        "rough-trace",
        Effect.Note,
        "A trace is as rough as noise, and there is no second sweep to compare it with."
    );
    public static readonly FindingCode Gain = Judged(
        "gain",
        Effect.NoPass,
        "More power comes out than went in.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode NotReciprocal = Judged(
        "not-reciprocal",
        Effect.NoPass,
        "A path reads differently in its two directions.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode NotMoved = Judged(
        "not-moved",
        Effect.NoPass,
        "Two hook-ups that should differ read the same.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode MainLine = Judged(
        "main-line",
        Effect.NoPass,
        "A coupling path reads like the main line.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode Crossed = Judged(
        "crossed",
        Effect.NoPass,
        "An arm's isolation is stronger than its coupling.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode Insisted = Judged(
        "insisted",
        Effect.NoPass,
        "The operator overruled a doubt about the hook-up.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode HookupsDisagree = Judged(
        "hookups-disagree",
        Effect.NoPass,
        "The hook-ups disagree on a load that was to be taken out.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode LoadWorse = Judged(
        "load-worse",
        Effect.NoPass,
        "The sweeps show a load to be worse than the bench file says. It is only a note where it cannot have made a "
            + "pass.",
        EvidenceItem.HookUp
    );
    public static readonly FindingCode LoadUncorrected = Judged(
        "load-uncorrected",
        Effect.Note,
        "`load-correction: auto` could not take a load out, so it stays in the interval."
    );
    public static readonly FindingCode PhaseUnstated = Judged(
        "phase-unstated",
        Effect.Note,
        "The bench file lacks `phase-stability`, so the interval of a phase leaves out the movement of cables."
    );

    // Of imported or stored data.
    public static readonly FindingCode FileReading = Observed(
        "file-reading",
        Effect.Note,
        "The reader of a file had to assume something or leave it out."
    );
    public static readonly FindingCode PortsGuessed = Observed(
        "ports-guessed",
        Effect.Note,
        "The ports' roles were worked out from the data."
    );
    public static readonly FindingCode PortsDoubtful = Observed(
        "ports-doubtful",
        Effect.Note,
        "The given port map does not fit the data."
    );
    public static readonly FindingCode OtherImpedance = Observed(
        "other-impedance",
        Effect.Note,
        "The data is not referred to 50 ohm."
    );
    public static readonly FindingCode ExportInDoubt = Observed(
        "export-in-doubt",
        Effect.NoPass,
        "The file is the export of a void or suspect run, or of an inconclusive one without its findings."
    );
    public static readonly FindingCode BenchGivenLater = Observed(
        "bench-given-later",
        Effect.Note,
        "The uncertainty comes from a bench file that was given after the measurement."
    );
    public static readonly FindingCode OtherPart = Observed(
        "other-part",
        Effect.Note,
        "The limits are those of another part."
    );
    public static readonly FindingCode OldWarning = Observed(
        "old-warning",
        Effect.Note,
        "A warning that version 1.0 stored, which has no code of its own."
    );

    // Of the limits.
    public static readonly FindingCode SparseData = Judged(
        "sparse-data",
        Effect.Note,
        "The data covers less, or has fewer points, than the sequence's sweep."
    );
    public static readonly FindingCode Gap = Judged(
        "gap",
        Effect.NoPass,
        "A limit's band crosses a stretch in which nothing was measured.",
        EvidenceItem.Coverage
    );
    public static readonly FindingCode MeasuredTwice = Judged(
        "measured-twice",
        Effect.Note,
        "A path was measured more than once."
    );
    public static readonly FindingCode EarlierReadingMisses = Judged(
        "earlier-reading-misses",
        Effect.NoPass,
        "A reading that a later one replaced misses a limit."
    );
    public static readonly FindingCode CloseToLimit = Judged(
        "close-to-limit",
        Effect.Note,
        "Under the simple rule, an interval crosses its limit."
    );
    public static readonly FindingCode EvidenceUnknown = Judged(
        "evidence-unknown",
        Effect.NoPass,
        "The sequence requires all evidence, and some is unknown."
    );
    public static readonly FindingCode Unanswered = Judged(
        "unanswered",
        Effect.NoPass,
        "A question that the sequence judges has no answer."
    );
    public static readonly FindingCode NoEarlierStage = Judged(
        "no-earlier-stage",
        Effect.NoPass,
        "A limit is on the change since an earlier stage, whose readings are not at hand."
    );
    public static readonly FindingCode MissingValue = Judged(
        "missing-value",
        Effect.Error,
        "A point in a limit's band has no value.",
        EvidenceItem.Coverage
    );

    // Of the check standard and the line.
    public static readonly FindingCode CheckAssumed = Judged(
        "check-assumed",
        Effect.Note,
        "The bench file lacks a figure for comparing the check standard, so a usual one was taken."
    );
    public static readonly FindingCode NewReference = Judged(
        "new-reference",
        Effect.Note,
        "This check was measured to become the reference."
    );
    public static readonly FindingCode BenchChanged = Judged(
        "bench-changed",
        Effect.Note,
        "A calibration differs from the last one, or something was replaced during a check. Earlier units are at risk."
    );
    public static readonly FindingCode OutOfDate = Judged(
        "out-of-date",
        Effect.Error,
        "The calibration or the check of the bench no longer held when a sweep was due."
    );
    public static readonly FindingCode WrongStandard = Judged(
        "wrong-standard",
        Effect.Error,
        "A reading is not that of the calibration standard that was asked for."
    );
    public static readonly FindingCode RouteUnconfirmed = Judged(
        "route-unconfirmed",
        Effect.Error,
        "The switch matrix does not confirm its route.",
        EvidenceItem.HookUp
    );

    // Of the store.
    public static readonly FindingCode RevisionReused = Judged(
        "revision-reused",
        Effect.Note,
        "The sequence's name and revision were stored before with other content."
    );
    public static readonly FindingCode ClockWentBack = Observed(
        "clock-went-back",
        Effect.Note,
        "The run seems to begin before one that was stored earlier."
    );
    public static readonly FindingCode Recovered = Observed(
        "recovered",
        Effect.Note,
        "The run was brought back from a rescue file."
    );
    public static readonly FindingCode RecordAltered = Judged(
        "record-altered",
        Effect.Error,
        "The record is not as it was stored."
    );

    // Of a test that could not be finished.
    public static readonly FindingCode BenchFault = Judged(
        "bench-fault",
        Effect.Error,
        "An instrument, its link or its settings cannot be trusted."
    );
    public static readonly FindingCode CleanUpFailed = Judged(
        "clean-up-failed",
        Effect.Error,
        "A `finally` step failed."
    );
    public static readonly FindingCode NotStored = Judged("not-stored", Effect.Error, "The run could not be stored.");
    public static readonly FindingCode InternalError = Judged(
        "internal-error",
        Effect.Error,
        "The program has a defect."
    );

    public static IReadOnlyList<FindingCode> All => Known;

    /// <summary>Null for a code that only a later version knows.</summary>
    public static FindingCode? Of(Finding finding) => Known.Find(finding.Is);

    public Finding Found(Problem problem, Port? port = null) =>
        new(Name, Effect, problem.ToString(), port) { OfData = OfData, Problem = problem.IsPlain ? null : problem };

    /// <summary>No finding where there is no text.</summary>
    public IEnumerable<Finding> FoundIf(string? text) => text is null ? [] : [Found(text)];

    public IEnumerable<Finding> FoundIf(Problem? problem) => problem is null ? [] : [Found(problem)];

    private static FindingCode Observed(string name, Effect effect, string meaning, EvidenceItem? refutes = null) =>
        Add(new(name, effect, meaning, refutes, OfData: true));

    private static FindingCode Judged(string name, Effect effect, string meaning, EvidenceItem? refutes = null) =>
        Add(new(name, effect, meaning, refutes, OfData: false));

    private static FindingCode Add(FindingCode code)
    {
        Known.Add(code);
        return code;
    }
}
