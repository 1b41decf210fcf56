using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Judging;

/// <summary>What was made of a unit's observations.</summary>
public sealed record RunResult(Verdict Verdict, IReadOnlyList<Finding> Findings, IReadOnlyList<Evidence> Evidence)
{
    public IReadOnlyList<Check> Checks { get; init; } = [];

    public IReadOnlyList<Check> ChecksAsFound { get; init; } = [];

    /// <summary>The ids of the earlier stages' runs that its checks rest on.</summary>
    public IReadOnlyList<string> ComparedWith { get; init; } = [];

    public RunErrorRanges? ErrorRanges { get; init; }

    /// <summary>Null for a run that ended before it was evaluated.</summary>
    public Quantities? Quantities { get; init; }

    /// <summary>The end of a run that reached no judgement. Nothing in it can read as a pass.</summary>
    public static RunResult Unjudged(Verdict verdict, Observations observed, params IEnumerable<Finding> causes)
    {
        List<Finding> findings = [.. observed.Findings, .. causes];
        return new RunResult(verdict, findings, Core.Findings.Evidence.Weigh(observed.Claims, findings));
    }
}

/// <summary>The derived traces of a run, and how they were worked out and judged.</summary>
public sealed record Quantities(
    DirectivityDefinition Definition,
    DecisionRule Rule,
    double[] FrequencyHz,
    IReadOnlyList<Trace> Traces,
    IReadOnlyList<string> Corrections,
    string? UncertaintyNote,
    IReadOnlyList<Budget> Budgets,
    LoadReport? Loads
);
