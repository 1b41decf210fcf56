using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Standings;

/// <summary>Follows doubt along the records that a run rests on. This is the one place that does.</summary>
public static class RunDoubt
{
    /// <summary>A run's standing by itself. Whether a later run supersedes it is a question of its unit.</summary>
    public static Standing Of(Run run, StandingRecords records)
    {
        var voided = records.DataChain(run).Find(each => each.Marks.VoidReason is not null);
        if (run.Altered || run.Basis.StandsInForDamaged)
        {
            string text = $"Run {run.ShortId} was altered or damaged after it was stored.";
            return new Standing(StandingState.Altered, text) { Voided = voided is not null };
        }

        if (voided is not null)
        {
            return VoidStanding(run, voided);
        }

        var suspicions = Suspicions(run, records, []).ToLookup(each => each.Clearing is null);
        if (suspicions[true].FirstOrDefault() is { } first)
        {
            string advice = run.IsOfUnit ? " Test the unit again." : "";
            return new Standing(
                StandingState.Suspect,
                $"Run {run.ShortId} is suspect: {first.Clause}.{advice}",
                first.Cause
            )
            {
                Suspicions = [.. suspicions[true].Select(each => each.Cause).Distinct()],
            };
        }

        return suspicions[false].FirstOrDefault() is { Clearing: { } clearing } cleared
            ? new Standing(
                StandingState.Valid,
                $"Run {run.ShortId} was suspect, since {cleared.Clause}. {clearing.Author} cleared that: "
                    + $"{clearing.Reason}"
            )
            {
                Cleared = true,
            }
            : new Standing(StandingState.Valid, $"Nothing speaks against run {run.ShortId}.");
    }

    private static Standing VoidStanding(Run run, Run voided)
    {
        bool own = voided.Id == run.Id;
        string subject = own
            ? $"Run {run.ShortId}"
            : $"Run {run.ShortId} takes its data from run {voided.ShortId}, which";
        return new Standing(StandingState.Void, $"{subject} is void: {voided.Marks.VoidReason}", own ? null : voided.Id)
        {
            Voided = true,
        };
    }

    /// <param name="path">The runs that led here. Only damage can make links go round, and this ends that.</param>
    private static IEnumerable<Suspicion> Suspicions(Run run, StandingRecords records, string[] path)
    {
        if (path.Contains(run.Id))
        {
            return [];
        }

        IEnumerable<Suspicion> Through(string role, string? id, bool mustExist)
        {
            if (id is null || records.Find(id) is not { } other)
            {
                return id is not null && mustExist ? [new(id, $"the record of its {role} is missing")] : [];
            }

            string name = $"the {role} {other.ShortId}";
            if (other.Altered || other.Basis.StandsInForDamaged)
            {
                return [new(other.Id, $"the record of {name} is damaged")];
            }

            return records.DataChain(other).Find(each => each.Marks.VoidReason is not null) is { } voided
                ? [new(voided.Id, $"{name} is void")]
                : Suspicions(other, records, [.. path, run.Id]);
        }

        bool isOwnData = run.Kind is RunKind.Measured or RunKind.Check;
        var around = records.Checks.GetValueOrDefault(run.Id, ChecksAround.None);
        string? check = isOwnData ? CoveringCheck(run, around.Before, records) : null;
        IEnumerable<Suspicion> all =
        [
            .. run.Marks.Damaged
                ? [new(run.Id, $"a damaged remark may have voided run {run.ShortId}")]
                : Array.Empty<Suspicion>(),
            .. Through("run", run.Source, mustExist: false),
            .. FaultyBench(run, around, records.Find(check)),
            .. Through("calibration", isOwnData ? run.Basis.Calibration : null, mustExist: true),
            .. Through(records.Find(check)?.Marks.IsReference == true ? "reference" : "check", check, mustExist: true),
            .. Through("reference", StandingRecords.ReferenceOf(run), mustExist: true),
            .. run.Basis.ComparedWith.SelectMany(id => Through("earlier stage's run", id, mustExist: false)),
        ];
        return all.Select(each => each with
        {
            Clearing = each.Clearing ?? run.Marks.Clearings.FirstOrDefault(clearing => clearing.Cause == each.Cause),
        });
    }

    /// <summary>
    /// A void check counts as never made, so the one before it covers the run. A void reference does not.
    /// </summary>
    private static string? CoveringCheck(Run run, Run? before, StandingRecords records) =>
        records.Find(run.Basis.Check) is { Marks: { VoidReason: not null, IsReference: false } } && before is not null
            ? before.Id
            : run.Basis.Check;

    private static IEnumerable<Suspicion> FaultyBench(Run run, ChecksAround around, Run? covering)
    {
        var (before, after) = around;
        if (after is not null && BenchCheck.FindsFault(after) && (before is not null || run.Basis.Check is not null))
        {
            string what = after.Verdict == Verdict.Pass ? "had to be mended for" : "did not pass";
            yield return new(after.Id, $"the bench {what} its next check, at {Formats.Local(after.Started)}");
        }

        // A check between the two speaks for the run itself.
        if (
            around.Recalibration is { Basis.BenchChanged: true } calibration
            && !(after?.Position < calibration.Position)
        )
        {
            yield return new(
                calibration.Id,
                $"the next calibration, at {Formats.Local(calibration.Started)}, found the bench changed"
            );
        }

        if (covering is { Verdict: Verdict.Fail, Marks.VoidReason: null })
        {
            yield return new(covering.Id, $"the bench had failed its last check, at {Formats.Local(covering.Started)}");
        }
    }

    /// <param name="Cause">The id of the run where the doubt begins.</param>
    private sealed record Suspicion(string Cause, string Clause)
    {
        public Clearing? Clearing { get; init; }
    }
}
