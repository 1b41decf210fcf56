using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Standings;

/// <summary>
/// What a label, a data sheet or a certificate may say of a run. This is the one place that decides it.
/// </summary>
public static class PaperRule
{
    /// <summary>The large word on a label or a data sheet. It is PASS only for a unit whose status is pass.</summary>
    /// <exception cref="InputException">The run tested no unit, or has no result.</exception>
    public static string Word(Run run)
    {
        if (run.NotOfAUnit is { } refusal)
        {
            throw new InputException(refusal);
        }

        if (!run.Completed)
        {
            throw new InputException(
                $"Run {run.ShortId} {run.Ending}, so it has no result to print. Measure the unit again."
            );
        }

        string word =
            run.Standing.InDoubt ? run.Standing.State.Word()
            : OverruledBy(run) is { } unit ? unit.Status.Word()
            : run.Verdict.Word();
        return word.ToUpperInvariant();
    }

    /// <summary>Whether a station prints a label by itself. A unit with stages gets one, after the last.</summary>
    public static bool GetsLabel(Run run)
    {
        bool isLastStage = run.Basis.Stages is not [.., var last] || last == run.Basis.Stage;
        return run.Verdict == Verdict.Pass
            && (run.Basis.Purpose == Purpose.Service || (run.Basis.Purpose == Purpose.Production && isLastStage));
    }

    /// <summary>Whether the run's standing and its unit's status allow a new certificate.</summary>
    public static bool MayBeCertified(Run run) =>
        run is { IsOfUnit: true, Completed: true, Standing.InDoubt: false } && OverruledBy(run) is null;

    /// <summary>The run's unit, if the run passed and its unit has not.</summary>
    public static Unit? OverruledBy(Run run) =>
        run is { Verdict: Verdict.Pass, Unit: { Status: not UnitStatus.Pass } unit } ? unit : null;

    /// <summary>
    /// The run passed, and something speaks against its unit. A stage that is still to come does not.
    /// </summary>
    public static bool IsOverturned(Run run) =>
        OverruledBy(run) is { Status: < UnitStatus.Incomplete } && run.Basis.Purpose != Purpose.Study;

    /// <summary>What a reader must know beside the verdict. Most runs have nothing.</summary>
    public static IEnumerable<string> Notes(Run run)
    {
        var (standing, unit) = (run.Standing, run.Unit);
        string? ofUnit = unit is not null && Differs(unit, run)
            ? $"The unit's status is {unit.Status.Word()}. {unit.Text}"
            : unit?.Caveat;
        string?[] notes =
        [
            standing.State != StandingState.Valid || standing.Cleared ? standing.Text : null,
            run.Basis.Purpose == Purpose.Study
                ? $"Run {run.ShortId} is part of a study, and decides nothing for the unit."
                : null,
            ofUnit,
        ];
        return notes.OfType<string>();
    }

    /// <summary>What has become of a certificate's run since it was issued; null if nothing.</summary>
    /// <param name="run">Null if it cannot be found.</param>
    public static string? DoubtOfCertificate(Run? run) =>
        run?.Standing.State switch
        {
            null or StandingState.Altered => "its run is damaged",
            StandingState.Void => "its run is void",
            StandingState.Suspect => "its run is suspect",
            _ => OverruledBy(run) is { } unit ? $"its unit's status is {unit.Status.Word()}" : null,
        };

    /// <summary>Whether the unit's status says something that the run's own verdict and standing do not.</summary>
    private static bool Differs(Unit unit, Run run)
    {
        bool decidesAlone = unit.Stages is [{ Run: { } only }] && only.Id == run.Id;
        return run.Completed && !decidesAlone && unit.Status != new StageResult(null, run).Status;
    }
}
