using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Runs;

public sealed record SourceFile(string Name, string? Sha256);

/// <summary>A load's least return loss over one band, as an exported file states it.</summary>
/// <param name="ToHz">Null for a band without an upper end.</param>
public sealed record StatedLoad(string Name, double ReturnLossDb, double FromHz, double? ToHz);

/// <summary>How much of a wave a fixture passed at each point, as an exported file states it.</summary>
/// <param name="Sweep">Counted from 0.</param>
public sealed record StatedFixture(int Sweep, Port Port, double[] Passed);

/// <summary>The check of the bench that was in date when a run was swept.</summary>
public sealed record CoveringCheck(string RunId, string Serial, DateTimeOffset Time);

/// <summary>How a run's time split, up to the moment it was saved.</summary>
public sealed record Timing(double OperatorS, double AnalyzerS, double SoftwareS, int RoundTrips);

/// <summary>The gaps that some of a run's limits leave out. The hashed rows of checks have no place for them.</summary>
/// <param name="Checks">The positions of those limits' checks.</param>
public sealed record GappedChecks(IReadOnlyList<int> Checks, IReadOnlyList<Gap> Gaps)
{
    /// <summary>Null if no limit leaves anything out.</summary>
    public static GappedChecks? Of(IReadOnlyList<Check> checks) =>
        checks.Index().Where(each => each.Item.Limit.Gaps.All.Count > 0).ToList() is [var first, ..] gapped
            ? new([.. gapped.Select(each => each.Index)], first.Item.Limit.Gaps.All)
            : null;

    /// <param name="stored">The run's own checks, by which others with the same limits are known.</param>
    public List<Check> Restore(IEnumerable<Check> checks, IReadOnlyList<Check> stored)
    {
        var limits = Checks.Select(position => stored.ElementAtOrDefault(position)?.Limit).ToHashSet();
        return
        [
            .. checks.Select(check =>
                limits.Contains(check.Limit) ? check with { Limit = check.Limit with { Gaps = new(Gaps) } } : check
            ),
        ];
    }
}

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

    /// <summary>Null in the runs of earlier versions, and without a sequence.</summary>
    public string? SequenceHash { get; init; }

    public bool? Released { get; init; }

    /// <summary>The plan of the gauge study that the run is a trial of.</summary>
    public GaugePlan? Study { get; init; }

    public string? Stage { get; init; }

    public IReadOnlyList<string>? Stages { get; init; }

    /// <summary>The ids of the earlier stages' runs that changes were measured against.</summary>
    public IReadOnlyList<string>? ComparedWith { get; init; }

    public ExportOrigin? ExportOf { get; init; }

    public AnalyzerUsed? Analyzer { get; init; }

    /// <summary>The worst state in which any sweep was taken.</summary>
    public Calibration? Calibration { get; init; }

    /// <summary>Null too if the bench's checks went through another calibration.</summary>
    public CoveringCheck? Check { get; init; }

    /// <summary>The id of the bench's last check before the sweeps, which places the run among the checks.</summary>
    public string? SweptAfter { get; init; }

    /// <summary>What a calibration was made for. Those of version 1.1 were for their one sequence.</summary>
    public CalibrationScope? Scope { get; init; }

    public GappedChecks? Gaps { get; init; }

    /// <summary>The fixtures that were taken out of its sweeps.</summary>
    public IReadOnlyList<string>? Fixtures { get; init; }

    /// <summary>As read back after each sweep.</summary>
    public IReadOnlyList<SweepSettings> Settings { get; init; } = [];

    /// <summary>The same for the sweeps before an adjustment.</summary>
    public IReadOnlyList<SweepSettings>? SettingsAsFound { get; init; }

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

    /// <summary>The fixtures that an imported export names. They stand in place of the bench's.</summary>
    public IReadOnlyList<StatedFixture>? StatedFixtures { get; init; }

    /// <summary>How a file that does not say so was taken to have been cabled.</summary>
    public string? AssumedHookup { get; init; }

    /// <summary>When the data of a re-evaluation was measured.</summary>
    public DateTimeOffset? MeasuredAt { get; init; }

    public IReadOnlyList<string> Corrections { get; init; } = [];

    public LoadReport? LoadCorrection { get; init; }

    public string? UncertaintyNote { get; init; }

    public IReadOnlyList<Budget> Budgets { get; init; } = [];

    public Timing? Timing { get; init; }

    /// <summary>The last SCPI traffic of an errored run.</summary>
    public IReadOnlyList<string> Exchanges { get; init; } = [];
}
