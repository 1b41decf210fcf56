using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Runs;

/// <param name="Purpose">Null for that of the original.</param>
/// <param name="EarlierStages">See <see cref="Observations.EarlierStages"/>.</param>
public sealed record ReevaluationOptions(
    string? By,
    Purpose? Purpose,
    IReadOnlyDictionary<string, RunRecord> EarlierStages
);

/// <summary>Judges a stored run's raw traces against other limits. The original never changes.</summary>
public static class Reevaluation
{
    public static bool IsOtherPart(Run run, Sequence sequence) =>
        run.Part is not null && sequence.Part is not null && run.Part != sequence.Part;

    /// <param name="then">The bench that was stored with the run.</param>
    /// <param name="today">Gives the accredited scope. The rest counts only for a run that was stored without a bench
    /// file.</param>
    public static RunRecord Of(
        RunRecord original,
        Bench then,
        Sequence sequence,
        Bench today,
        ReevaluationOptions options,
        DateTimeOffset now
    )
    {
        var run = original.Run;
        if (run.NotOfAUnit is { } refusal)
        {
            throw new InputException(refusal);
        }

        if (!original.CanBeJudged)
        {
            throw new InputException(
                $"Run {run.ShortId} {run.Ending}, so its data cannot be trusted. Measure the unit again."
            );
        }

        if (
            original.Detail.Calibration?.State == CorrectionState.Off
            && sequence.Specification.Calibration != CalibrationNeed.Optional
        )
        {
            throw new InputException(
                $"Run {run.ShortId} was measured without error correction, which {Phrase.File(sequence.Source.Name)} "
                    + $"requires."
            );
        }

        // The data stays in the stage in which it was taken, so that no stage can be passed without its test.
        if (sequence.Stage is not null && (run.Basis.Stage ?? sequence.Stage) != sequence.Stage)
        {
            throw new InputException(
                $"Run {run.ShortId} is of the stage {run.Basis.Stage}, and these limits are for {sequence.Stage}."
            );
        }

        // The uncertainty is that of the bench on which the data was taken.
        bool describedLater = original.Bench is null && today.Accuracy.Residuals.Count > 0;
        var lab = today.Lab?.Scope is null ? then.Lab : today.Lab;
        var bench = (describedLater ? today : then) with { Station = run.Station, Lab = lab };
        var observed = Observations.Of(original);
        Finding[] findings =
        [
            .. observed.Findings,
            .. FindingCode.BenchGivenLater.FoundIf(
                describedLater
                    ? "The run was stored without a bench file. Its uncertainty comes from one that was given later."
                    : null
            ),
            .. FindingCode.OtherPart.FoundIf(
                IsOtherPart(run, sequence)
                    ? $"The unit is a {run.Part}, and the limits are those of {sequence.Part}."
                    : null
            ),
        ];
        observed = observed with
        {
            Findings = findings,
            EarlierStages = options.EarlierStages,
            Detail = original.Detail with
            {
                Timing = null,
                MeasuredAt = original.Detail.MeasuredAt ?? run.Started,
                ExportOf = null,
            },
        };
        var labels = new RunLabels(
            run.Serial,
            run.Lot,
            options.By ?? run.Operator,
            run.Id
        )
        { Purpose = options.Purpose ?? run.Basis.Purpose };
        var start = RunRecord.Start(RunKind.Reevaluated, labels, sequence, bench, now);
        start = start with { Run = start.Run with { Part = run.Part ?? sequence.Part } };
        try
        {
            var result = Evaluation.Evaluate(observed, sequence.Specification, bench);
            return RunRecord.Assemble(start, observed, result, now);
        }
        catch (InputException error)
        {
            throw new InputException($"Run {run.ShortId}: {Problem.Of(error)}");
        }
    }
}
