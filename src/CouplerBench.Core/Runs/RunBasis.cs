using CouplerBench.Core.Findings;

namespace CouplerBench.Core.Runs;

public enum Purpose
{
    Production,

    /// <summary>A gauge trial or an experiment. It decides nothing, and counts in no yield.</summary>
    Study,

    /// <summary>
    /// A return or a customer's unit. It decides the unit's status by itself, and counts in no yield.
    /// </summary>
    Service,
}

/// <summary>The run that an imported file was exported from.</summary>
/// <param name="Measured">Places the data among its unit's runs where that run itself is not at hand.</param>
public sealed record ExportOrigin(string RunId, string Measured);

/// <summary>What a run is for, and which other records it rests on. It comes from the run's hashed detail.</summary>
public sealed record RunBasis
{
    public static RunBasis None { get; } = new();

    public Purpose Purpose { get; init; }

    public string? SequenceHash { get; init; }

    public bool Released { get; init; }

    /// <summary>Its sequence's name and revision had been stored before with other content.</summary>
    public bool ReusesRevision { get; init; }

    public string? Stage { get; init; }

    /// <summary>All that its part must pass, in order. Empty where its sequence names no stage.</summary>
    public IReadOnlyList<string> Stages { get; init; } = [];

    public ExportOrigin? ExportOf { get; init; }

    /// <summary>The program's own calibration that corrected it.</summary>
    public string? Calibration => Correction?.RunId;

    /// <summary>Whichever calibration corrected it, the analyzer's or the program's.</summary>
    public Calibration? Correction { get; init; }

    /// <inheritdoc cref="RunDetail.SweptAfter"/>
    public string? SweptAfter { get; init; }

    /// <summary>A check or a calibration has found that the bench is no longer what it was.</summary>
    public bool BenchChanged { get; init; }

    public GappedChecks? Gaps { get; init; }

    /// <summary>The check of the bench that was in date when it was swept.</summary>
    public string? Check { get; init; }

    /// <summary>The runs of earlier stages that its changes were measured against.</summary>
    public IReadOnlyList<string> ComparedWith { get; init; } = [];

    public bool HasRefutedEvidence { get; init; }

    /// <summary>The record takes the place of one that a recovery could not save.</summary>
    public bool StandsInForDamaged { get; init; }

    public static RunBasis Of(RunDetail detail, IEnumerable<Evidence> evidence, IEnumerable<Finding> findings) =>
        new()
        {
            Purpose = detail.Purpose ?? Purpose.Production,
            SequenceHash = detail.SequenceHash,
            Released = detail.Released == true,
            ReusesRevision = findings.Any(finding => finding.Is(FindingCode.RevisionReused)),
            Stage = detail.Stage,
            Stages = detail.Stages ?? [],
            ExportOf = detail.ExportOf,
            Correction = detail.Calibration,
            SweptAfter = detail.SweptAfter ?? detail.Check?.RunId,
            BenchChanged = findings.Any(finding => finding.Is(FindingCode.BenchChanged)),
            Gaps = detail.Gaps,
            Check = detail.Check?.RunId,
            ComparedWith = detail.ComparedWith ?? [],
            HasRefutedEvidence = evidence.Any(each => each.State == EvidenceState.Refuted),
            StandsInForDamaged = findings.Any(finding => finding.Is(FindingCode.RecordAltered)),
        };
}
