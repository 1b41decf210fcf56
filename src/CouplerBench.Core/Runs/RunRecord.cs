using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Runs;

/// <summary>A sweep as the analyzer gave it, before the program corrected it.</summary>
/// <param name="Label">The hook-up, or the standard.</param>
public sealed record RawSweep(string Label, Network Data);

/// <summary>A run with everything that stands behind its verdict.</summary>
public sealed record RunRecord(Run Run, RunDetail Detail, SourceText? Sequence, BenchSource? Bench)
{
    /// <summary>The raw data, as far as the run got.</summary>
    public Measurement? Measurement { get; init; }

    public IReadOnlyList<RawSweep> RawSweeps { get; init; } = [];

    /// <summary>Null unless the unit was adjusted.</summary>
    public AsFound? AsFound { get; init; }

    public SourceText? Photo { get; init; }

    /// <summary>The axis of <see cref="Traces"/>: the part of the raw axis that was evaluated.</summary>
    public double[] FrequencyHz { get; init; } = [];

    public IReadOnlyList<Trace> Traces { get; init; } = [];

    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>What a pass rests on: one entry for each item.</summary>
    public IReadOnlyList<Evidence> Evidence { get; init; } = [];

    /// <summary>What was said of it after it was stored.</summary>
    public IReadOnlyList<Remark> Remarks { get; init; } = [];

    /// <summary>When its data was measured or imported. A re-evaluation is later than that.</summary>
    public DateTimeOffset MeasuredAt => Detail.MeasuredAt ?? Run.Started;

    /// <summary>The measurement is whole and trusted. A rescued run's may be, although it ended as an error.</summary>
    public bool CanBeJudged =>
        Measurement is not null
        && (
            Run.Completed
            || (
                Traces.Count > 0
                && Findings.Any(finding => finding.Is(FindingCode.Recovered))
                && Findings.All(finding => finding.Effect != Effect.Error || finding.Is(FindingCode.NotStored))
            )
        );

    /// <summary>What is known of a run as it begins.</summary>
    public static RunRecord Start(
        RunKind kind,
        RunLabels labels,
        Sequence? sequence,
        Bench bench,
        DateTimeOffset now
    ) =>
        new(
            new Run(Guid.NewGuid().ToString(), kind, labels.Serial, bench.Station, now.ToMillisecond())
            {
                Part = sequence?.Part,
                Lot = labels.Lot,
                Operator = labels.Operator,
                Parent = labels.Parent,
                SequenceName = sequence?.Name,
                Revision = sequence?.Revision,
                Definition = sequence?.Specification.Definition ?? default,
                Rule = sequence?.Specification.Rule ?? default,
                PortNames = sequence?.Specification.PortNames ?? PortNames.None,
                Standing = Standing.NotStored,
            },
            new RunDetail
            {
                Purpose = labels.Purpose,
                Study = labels.Study,
                SequenceHash = sequence?.Hash,
                Released = sequence?.Released,
                Stage = sequence?.Stage,
                Stages = sequence?.Stage is null ? null : sequence.Stages,
                PartRow = sequence?.PartRow,
                PortNames = sequence?.Specification.PortNames.ByPort is { Count: > 0 } names ? names : null,
            },
            sequence?.Source,
            bench.Source
        )
        {
            Photo = sequence?.Photo,
        };

    /// <summary>Puts a finished run together from how it began, what was seen, and what was made of that.</summary>
    public static RunRecord Assemble(RunRecord start, Observations observed, RunResult result, DateTimeOffset finished)
    {
        var quantities = result.Quantities;
        var record = start with
        {
            Run = start.Run with
            {
                Verdict = result.Verdict,
                Simulated = observed.Simulated,
                Finished = finished.ToMillisecond(),
                Definition = quantities?.Definition ?? start.Run.Definition,
                Rule = quantities?.Rule ?? start.Run.Rule,
                Checks = result.Checks,
                ErrorRanges = result.ErrorRanges,
            },
            Detail = observed.Detail with
            {
                Software = start.Detail.Software,
                Purpose = start.Detail.Purpose,
                Study = start.Detail.Study,
                SequenceHash = start.Detail.SequenceHash,
                Released = start.Detail.Released,
                Stage = observed.Detail.Stage ?? start.Detail.Stage,
                Stages = observed.Detail.Stages ?? start.Detail.Stages,
                ComparedWith = result.ComparedWith.Count > 0 ? result.ComparedWith : null,
                Gaps = GappedChecks.Of(result.Checks),
                PartRow = start.Detail.PartRow,
                PortNames = start.Detail.PortNames,
                Corrections = quantities?.Corrections ?? [],
                UncertaintyNote = quantities?.UncertaintyNote,
                LoadCorrection = quantities?.Loads,
                Budgets = quantities?.Budgets ?? [],
            },
            Measurement = observed.Measurement,
            RawSweeps = observed.RawSweeps,
            AsFound = observed.AsFound is { } found ? new AsFound(found, result.ChecksAsFound) : null,
            FrequencyHz = quantities?.FrequencyHz ?? [],
            Traces = quantities?.Traces ?? [],
            Evidence = result.Evidence,
        };
        return record.WithFindings(result.Findings);
    }

    /// <summary>Sets the findings, and with them the sentences that programs and older versions read.</summary>
    public RunRecord WithFindings(IEnumerable<Finding> findings)
    {
        var record = this with
        {
            Findings = [.. findings.DistinctBy(finding => (finding.Code, finding.Effect, finding.Text))],
        };
        var texts = record.Findings.ToLookup(finding => finding.Effect == Effect.Error, finding => finding.Text);
        return record with
        {
            Run = Run with
            {
                Basis = RunBasis.Of(Detail, Evidence, record.Findings),
                Warnings = [.. texts[false]],
                Error = texts[true].Any() ? string.Join(' ', texts[true]) : null,
            },
            Detail = Detail with
            {
                DataWarnings = [.. record.Findings.Where(each => each.StaysWithData).Select(each => each.Text)],
            },
        };
    }

    /// <summary>
    /// A finished run that could not be stored, or was damaged since. It loses its checks, so that nothing in it reads
    /// as a pass.
    /// </summary>
    public RunRecord AsError(IReadOnlyList<Finding> findings)
    {
        var record = this with
        {
            Run = Run with { Verdict = Verdict.Error, Checks = [], ErrorRanges = null },
            Evidence = Core.Findings.Evidence.Weigh(Evidence, findings),
        };
        return record.WithFindings(findings);
    }
}
