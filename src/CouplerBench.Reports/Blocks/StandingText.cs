using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Blocks;

/// <summary>How every report words and colours a verdict together with what it is worth.</summary>
public static class StandingText
{
    /// <summary>"PASS", "PASS (stage hot)" or "VOID (pass)". A doubt comes first, so that it is what is read.</summary>
    public static string Headline(Run run)
    {
        var (state, verdict) = (run.Standing.State, run.Verdict.Word());
        if (run.Standing.InDoubt)
        {
            return state == StandingState.Altered ? "ALTERED" : $"{state.Word().ToUpperInvariant()} ({verdict})";
        }

        string word = (run.Kind, run.Verdict) switch
        {
            // The bench's own runs must not be taken for a unit's.
            (RunKind.Calibration, Verdict.Pass) => "CALIBRATED",
            (RunKind.Check, Verdict.Pass) => "BENCH GOOD",
            (RunKind.Check, Verdict.Fail) => "BENCH FAILS",
            _ => verdict.ToUpperInvariant(),
        };
        return Marks(run).ToList() is { Count: > 0 } marks ? $"{word} ({string.Join(", ", marks)})" : word;
    }

    /// <summary>A word or two for each thing that sets a run apart from a unit's one valid test.</summary>
    public static IEnumerable<string> Marks(Run run)
    {
        var (basis, standing) = (run.Basis, run.Standing);
        string?[] marks =
        [
            basis.Stage is { } stage ? $"stage {stage}" : null,
            basis.Purpose == Purpose.Production ? null : basis.Purpose.Word(),
            standing.State == StandingState.Superseded ? standing.State.Word() : null,
            standing.Voided ? "VOID" : null,
            standing.State is StandingState.Altered or StandingState.Suspect
                ? standing.State.Word().ToUpperInvariant()
                : null,
            !standing.InDoubt && PaperRule.OverruledBy(run) is { } unit ? $"unit: {unit.Status.Word()}" : null,
        ];
        return marks.OfType<string>();
    }

    /// <summary>A pass is green only while it holds. A stage that is still to come takes nothing from it.</summary>
    public static Tone ToneOf(Run run)
    {
        bool holds = !run.Standing.InDoubt && !PaperRule.IsOverturned(run);
        return holds || run.Verdict > Verdict.Pass ? ReportText.ToneOf(run.Verdict) : Tone.Caution;
    }

    public static Tone ToneOf(UnitStatus status) =>
        status switch
        {
            UnitStatus.Pass => Tone.Good,
            UnitStatus.Fail => Tone.Bad,
            UnitStatus.Measured => Tone.Plain,
            _ => Tone.Caution,
        };

    public static IEnumerable<Paragraph> Notes(Run run) =>
        PaperRule.Notes(run).Select(note => new Paragraph(note, Tone.Caution));

}
