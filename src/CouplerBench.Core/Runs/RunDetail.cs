using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;

namespace CouplerBench.Core.Runs;

public sealed record AnalyzerUsed(string Identity, string Resource, string Driver);

public sealed record SourceFile(string Name, string? Sha256);

/// <summary>A load's least return loss over one band, as an exported file states it.</summary>
/// <param name="ToHz">Null for a band without an upper end.</param>
public sealed record StatedLoad(string Name, double ReturnLossDb, double FromHz, double? ToHz);

/// <summary>The check of the bench that was in date when a run began.</summary>
public sealed record CoveringCheck(string RunId, string Serial, DateTimeOffset Time);

/// <summary>How a run's time split, up to the moment it was saved.</summary>
public sealed record Timing(double OperatorS, double AnalyzerS, double SoftwareS, int RoundTrips);

/// <summary>
/// The circumstances of a run.
/// The record is stored as JSON, so a member may be added but never renamed, and a new one must allow null.
/// </summary>
public record RunDetail
{
    public static string SoftwareVersion { get; } = typeof(RunDetail).Assembly.GetName().Version!.ToString(3);

    public string Software { get; init; } = SoftwareVersion;

    /// <summary>Null in the runs of earlier versions, which were all for production.</summary>
    public Purpose? Purpose { get; init; }

    public string? Stage { get; init; }

    public IReadOnlyList<string>? Stages { get; init; }

    /// <summary>The ids of the earlier stages' runs that changes were measured against.</summary>
    public IReadOnlyList<string>? ComparedWith { get; init; }

    public ExportOrigin? ExportOf { get; init; }

    public AnalyzerUsed? Analyzer { get; init; }

    /// <summary>The worst state in which any sweep was taken.</summary>
    public Calibration? Calibration { get; init; }

    public CoveringCheck? Check { get; init; }

    /// <summary>The fixtures that were taken out of its sweeps.</summary>
    public IReadOnlyList<string>? Fixtures { get; init; }

    /// <summary>As read back after each sweep.</summary>
    public IReadOnlyList<SweepSettings> Settings { get; init; } = [];

    public IReadOnlyDictionary<string, string> Answers { get; init; } = new Dictionary<string, string>();

    /// <summary>The row of a family's table that the sequence was filled in from.</summary>
    public IReadOnlyDictionary<string, string>? PartRow { get; init; }

    public IReadOnlyDictionary<string, string>? PortNames { get; init; }

    /// <summary>What someone overruled: overdue equipment, or a doubt about a hook-up.</summary>
    public IReadOnlyList<string> Overrides { get; init; } = [];

    /// <summary>The sentences of the findings that stay with the data.</summary>
    public IReadOnlyList<string> DataWarnings { get; init; } = [];

    /// <summary>The files of an imported run.</summary>
    public IReadOnlyList<SourceFile> Sources { get; init; } = [];

    /// <summary>
    /// The loads that an imported file names. They stand in place of the bench's loads of those names.
    /// </summary>
    public IReadOnlyList<StatedLoad>? StatedLoads { get; init; }

    /// <summary>How a file that does not say so was taken to have been cabled.</summary>
    public string? AssumedHookup { get; init; }

    /// <summary>When the data of a re-evaluation was measured.</summary>
    public DateTimeOffset? MeasuredAt { get; init; }

    public IReadOnlyList<string> Corrections { get; init; } = [];

    public string? UncertaintyNote { get; init; }

    public IReadOnlyList<Budget> Budgets { get; init; } = [];

    public Timing? Timing { get; init; }

    /// <summary>The last SCPI traffic of an errored run.</summary>
    public IReadOnlyList<string> Exchanges { get; init; } = [];
}
