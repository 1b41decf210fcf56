using CouplerBench.Instruments.Yaml;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Judging;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Sequencing.Runs;

/// <summary>A run with everything that stands behind its verdict.</summary>
public sealed record RunRecord(Run Run, RunDetail Detail, SourceText? Sequence, BenchSource? Bench)
{
    /// <summary>The raw data, as far as the run got.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>The axis of <see cref="Traces"/>: the part of the raw axis that was evaluated.</summary>
    public double[] FrequencyHz { get; init; } = [];

    public IReadOnlyList<Trace> Traces { get; init; } = [];

    public static RunRecord Start(
        RunKind kind,
        RunLabels labels,
        Sequence? sequence,
        Bench bench,
        TimeProvider clock
    ) =>
        new(
            new Run(Guid.NewGuid().ToString(), kind, labels.Serial, bench.Station, Now(clock))
            {
                Part = sequence?.Part,
                Lot = labels.Lot,
                Operator = labels.Operator,
                Parent = labels.Parent,
                SequenceName = sequence?.Name,
                Revision = sequence?.Revision,
                Definition = sequence?.Specification.Definition ?? default,
                Rule = sequence?.Specification.Rule ?? default,
            },
            new RunDetail(),
            sequence?.Source,
            bench.Source
        );

    /// <summary>To the millisecond, as it is stored.</summary>
    public static DateTimeOffset Now(TimeProvider clock) =>
        DateTimeOffset.FromUnixTimeMilliseconds(clock.GetUtcNow().ToUnixTimeMilliseconds());

    internal RunRecord Evaluated(Measurement measurement, Specification specification, Bench bench)
    {
        var evaluation = new Evaluation(measurement, specification, bench);
        return this with
        {
            Run = Run with
            {
                Verdict = evaluation.Verdict,
                Error = evaluation.Error,
                Definition = specification.Definition,
                Checks = evaluation.Checks,
                ErrorRanges = evaluation.ErrorRanges,
                Warnings = [.. Detail.DataWarnings, .. evaluation.Warnings],
                Finished = Run.Started,
            },
            Detail = Detail with
            {
                Corrections = evaluation.Corrections,
                UncertaintyNote = evaluation.UncertaintyNote,
                Budgets = evaluation.Budgets(),
            },
            Measurement = measurement,
            FrequencyHz = evaluation.FrequencyHz,
            Traces = evaluation.Traces,
        };
    }

    /// <summary>The reading that counts for each measured path, after any correction, on the raw axis.</summary>
    public IEnumerable<Reading> CorrectedReadings()
    {
        var matrix = Measurement is null ? null : CouplerMatrix.From(Measurement, BenchFile.Restore(Bench).Figures);
        return matrix?.Paths.Select(path => matrix[path]!.Reading) ?? [];
    }

    /// <summary>What looks like a cabling fault in data that came from a file.</summary>
    public IEnumerable<string> ImportDoubts() =>
        Run.Completed && Detail.Sources.Count > 0 && Measurement is not null
            ? HookupDoubts
                .All(Measurement.Within(Band.Of(FrequencyHz)).Sweeps, BenchFile.Restore(Bench).Figures)
                .Select(doubt => doubt.Message)
            : [];

    /// <summary>Without its checks, so that nothing in it reads as a pass.</summary>
    public RunRecord Unjudged(Verdict verdict, string? error) =>
        this with
        {
            Run = Run with { Verdict = verdict, Error = error, Checks = [], ErrorRanges = null },
        };
}
