using CouplerBench.Instruments.Analyzers;
using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Sequencing.Runs;

/// <summary>Judges a stored run's raw traces against other limits. The original never changes.</summary>
public static class Reevaluation
{
    public static bool IsOtherPart(Run run, Sequence sequence) =>
        run.Part is not null && sequence.Part is not null && run.Part != sequence.Part;

    /// <param name="today">Counts only for a run that was stored without a bench file.</param>
    public static RunRecord Of(RunRecord original, Sequence sequence, Bench today, string? by, TimeProvider clock)
    {
        var run = original.Run;
        if (!run.Completed || original.Measurement is null)
        {
            throw new InputException(
                $"Run {run.ShortId} ended as {run.Verdict.Word()}, so its data cannot be trusted. "
                    + "Measure the unit again."
            );
        }

        if (original.Detail.Calibration?.State == CorrectionState.Off && !sequence.CalibrationOptional)
        {
            throw new InputException(
                $"Run {run.ShortId} was measured without error correction, which {sequence.Source.Name} requires."
            );
        }

        // The uncertainty is that of the bench on which the data was taken.
        bool describedLater = original.Bench is null && today.Figures.Residuals.Count > 0;
        var bench = (describedLater ? today : BenchFile.Restore(original.Bench)) with { Station = run.Station };
        string?[] warnings =
        [
            describedLater
                ? "The run was stored without a bench file. Its uncertainty comes from one that was given later."
                : null,
            IsOtherPart(run, sequence)
                ? $"The unit is a {run.Part}, and the limits are those of {sequence.Part}."
                : null,
            sequence.SparseWarning(original.Measurement.FrequencyHz),
        ];
        var record = RunRecord.Start(
            RunKind.Reevaluated,
            new RunLabels(run.Serial, run.Lot, by ?? run.Operator, run.Id),
            sequence,
            bench,
            clock
        );
        record = record with
        {
            Run = record.Run with { Part = run.Part ?? sequence.Part, Simulated = run.Simulated },
            Detail = original.Detail with
            {
                Software = RunDetail.SoftwareVersion,
                Timing = null,
                MeasuredAt = original.Detail.MeasuredAt ?? run.Started,
                DataWarnings = [.. original.Detail.DataWarnings.Union(warnings.OfType<string>())],
            },
        };
        try
        {
            return record.Evaluated(original.Measurement, sequence.Specification, bench);
        }
        catch (InputException error)
        {
            throw new InputException($"Run {run.ShortId}: {error.Message}");
        }
    }
}
