using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Releases;

/// <summary>What may be released, and what may be used without that. This is the one place that decides it.</summary>
public static class ReleaseRule
{
    /// <exception cref="NotReadyException">The bench stores only what a released sequence has judged.</exception>
    public static void RequireUsable(Bench bench, Sequence sequence, Purpose purpose) =>
        RequireUsable(bench, sequence.Name, sequence.Revision, sequence.Released, purpose);

    /// <summary>A run without a sequence has no limits, and so passes nothing.</summary>
    public static void RequireUsable(Bench bench, Run run)
    {
        if (run.SequenceName is { } name)
        {
            RequireUsable(bench, name, run.Revision, run.Basis.Released, run.Basis.Purpose);
        }
    }

    /// <exception cref="InputException">It has no revision, or its revision stands for other content.</exception>
    public static void RequireReleasable(Sequence sequence, IEnumerable<Release> released)
    {
        if (sequence.Revision is null)
        {
            throw new InputException(
                $"{Phrase.File(sequence.Source.Name)} has no revision. Add one, like `revision: A`."
            );
        }

        if (released.FirstOrDefault(each => each.IsOfRevision(sequence) && !each.Covers(sequence)) is { } other)
        {
            throw new InputException(
                $"{Title(sequence.Name, sequence.Revision)} was released with other content, by "
                    + $"{PlainText.Printable(other.By)} "
                    + $"at {Formats.Local(other.Time)}. Give {Phrase.File(sequence.Source.Name)} a new revision."
            );
        }
    }

    /// <summary>
    /// A copy of a sequence may have been changed, and released in another folder under the same revision.
    /// </summary>
    /// <param name="earlier">A stored run whose sequence had this name and revision, and was released.</param>
    public static void RequireSameContent(string? hash, Run? earlier)
    {
        if (earlier is { Altered: false } && earlier.Basis.SequenceHash != hash)
        {
            string reason =
                $"{Title(earlier.SequenceName!, earlier.Revision)} had other content when it was released for run "
                    + $"{earlier.ShortId}. This one needs a revision of its own.";
            throw new NotReadyException(new Hold(reason, Remedy.ReleaseSequence));
        }
    }

    public static Finding Reused(string name, string revision) =>
        FindingCode.RevisionReused.Found(
            $"{Title(name, revision)} was stored before with other content, so the revision does not tell which limits "
                + $"were used."
        );

    private static void RequireUsable(Bench bench, string name, string? revision, bool released, Purpose purpose)
    {
        if (bench.NeedsReleasedSequences && !released && purpose != Purpose.Study)
        {
            string reason =
                $"{Title(name, revision)} is not released with this content, and this bench takes only released "
                    + $"sequences.";
            throw new NotReadyException(new Hold(reason, Remedy.ReleaseSequence));
        }
    }

    private static string Title(string name, string? revision) =>
        revision is null
            ? $"The sequence {PlainText.Quote(name)}"
            : $"Revision {PlainText.Printable(revision)} of {PlainText.Quote(name)}";
}
