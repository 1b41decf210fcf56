using CouplerBench.Core.Releases;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Releases;

/// <summary>Releases one sequence, with every row if it is that of a family. It needs no database.</summary>
public sealed class SequenceReleaser(SourceText source)
{
    private readonly ReleaseFile _file = ReleaseFile.Beside(source);

    /// <summary>One for each name and revision, which a family may take from its rows.</summary>
    public IReadOnlyList<Sequence> Revisions { get; } =
    [.. SequenceFile.ParseAll(source).DistinctBy(each => (each.Name, each.Revision))];

    public SequenceContent Content { get; } = SequenceContent.Of(source);

    /// <summary>Differs whenever a release of it would.</summary>
    public string Identity =>
        new SequenceContent(
            string.Join('\n', Revisions.Select(each => $"{each.Name}\n{each.Revision}\n{each.Hash}"))
        ).Hash;

    public bool IsReleased => Revisions.All(each => each.Released);

    /// <exception cref="InputException">It cannot be released as it is.</exception>
    public void RequireReleasable()
    {
        var released = _file.Read();
        Revisions.ToList().ForEach(sequence => ReleaseRule.RequireReleasable(sequence, released));
    }

    /// <summary>Gives its releases. One that exists already stays as it was made.</summary>
    public List<Release> Release(string reason, string author, TimeProvider clock)
    {
        if (string.IsNullOrWhiteSpace(reason))
        {
            throw new InputException($"Say why it is released: give {Phrase.Field("reason")}.");
        }

        RequireReleasable();
        var (released, now) = (_file.Read(), clock.GetUtcNow().ToMillisecond());
        string by =
            RunLabels.CleanName(author)
            ?? throw new InputException($"Say who releases it: give {Phrase.Field("operator")}.");
        var added = Revisions
            .Where(sequence => !released.Exists(each => each.Covers(sequence)))
            .Select(sequence => new Release(sequence.Name, sequence.Revision!, Content.Hash, by, now, reason.Trim()))
            .ToList();
        if (added.Count > 0)
        {
            _file.Add(added, Content);
        }

        return [.. released.Concat(added).Where(release => Revisions.Any(release.Covers))];
    }
}
