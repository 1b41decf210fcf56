using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Runs;

/// <summary>What people type about a run.</summary>
public sealed record RunLabels(string Serial, string? Lot = null, string? Operator = null, string? Parent = null)
{
    private const int LongestLabel = 200;

    public string Serial { get; } =
        Clean(Serial, "serial") ?? throw new InputException("The serial is empty. Scan or type it.");

    public string? Lot { get; } = Clean(Lot, "lot");

    public string? Operator { get; } = Clean(Operator, "operator");

    public Purpose Purpose { get; init; }

    public GaugePlan? Study { get; init; }

    /// <summary>A lot as it is stored; null if none is given.</summary>
    public static string? CleanLot(string? lot) => Clean(lot, "lot");

    /// <summary>A person's name as it is stored; null if none is given.</summary>
    public static string? CleanName(string? name) => Clean(name, "operator");

    private static string? Clean(string? text, string what)
    {
        if (string.IsNullOrWhiteSpace(text))
        {
            return null;
        }

        if (text.Length > LongestLabel || text.Contains('\0', StringComparison.Ordinal))
        {
            throw new InputException(
                $"The {what} {PlainText.Quote(text)} must be text of at most {LongestLabel} characters."
            );
        }

        return text.Trim();
    }
}

/// <summary>One test of one unit, without its traces: what history lists and statistics count.</summary>
public sealed record Run(string Id, RunKind Kind, string Serial, string Station, DateTimeOffset Started)
{
    public string ShortId => Id[..8];

    public Verdict Verdict { get; init; } = Verdict.Running;

    public string? Part { get; init; }

    public string? Lot { get; init; }

    public string? Operator { get; init; }

    /// <summary>The run that this one repeats or judges again.</summary>
    public string? Parent { get; init; }

    public bool Simulated { get; init; }

    public DateTimeOffset? Finished { get; init; }

    public string? SequenceName { get; init; }

    public string? Revision { get; init; }

    public DirectivityDefinition Definition { get; init; }

    public DecisionRule Rule { get; init; }

    /// <summary>Known only of a run that was loaded whole.</summary>
    public PortNames PortNames { get; init; } = PortNames.None;

    public IReadOnlyList<Check> Checks { get; init; } = [];

    public RunErrorRanges? ErrorRanges { get; init; }

    public IReadOnlyList<string> Warnings { get; init; } = [];

    public string? Error { get; init; }

    public RunBasis Basis { get; init; } = RunBasis.None;

    /// <summary>What people have said of the run since, as far as its standing depends on that.</summary>
    public RunMarks Marks { get; init; } = RunMarks.None;

    /// <summary>What the verdict is worth now. Nothing can show a stored run without asking for it first.</summary>
    public Standing Standing
    {
        get => field ?? throw new InvalidOperationException($"Run {ShortId} was read without its standing.");
        init;
    }

    /// <summary>How its unit stands now. Null for the bench's own runs, and for one that is not stored.</summary>
    public Unit? Unit { get; init; }

    /// <summary>The run whose data this one judges again, if it has none of its own.</summary>
    public string? Source => Kind == RunKind.Reevaluated ? Parent : Basis.ExportOf?.RunId;

    /// <summary>
    /// A station has read it from the plant, so its position cannot be compared with the station's own.
    /// </summary>
    public bool FromPlant { get; init; }

    /// <summary>The record is not as it was stored. The run then reads as an error, and has no checks.</summary>
    public bool Altered { get; init; }

    /// <summary>For a message that says why it cannot be used.</summary>
    public string Ending => Altered ? "was altered or damaged after it was stored" : $"ended as {Verdict.Word()}";

    /// <summary>The run's place among the runs of the database that it was read from.</summary>
    public long Position { get; init; }

    /// <summary>The measurement is whole and trusted, whether or not there were limits.</summary>
    public bool Completed => Verdict <= Verdict.Fail;

    /// <summary>False for a check or a calibration of the bench.</summary>
    public bool IsOfUnit => Kind is not (RunKind.Check or RunKind.Calibration);

    /// <summary>Why it cannot stand for a unit; null if it can.</summary>
    public string? NotOfAUnit =>
        IsOfUnit ? null : $"Run {ShortId} is a {Kind.Word()} of the bench, and not the test of a unit.";

    /// <summary>The run was held to limits.</summary>
    public bool Judged => Completed && Verdict != Verdict.Measured;
}
