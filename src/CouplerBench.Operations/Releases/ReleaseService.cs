using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Releases;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Releases;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Releases;

/// <summary>One revision of a sequence, as far as the folder or the stored runs know it.</summary>
/// <param name="Release">Null if it was never released.</param>
public sealed record SequenceRevision(string Name, string? Revision, Release? Release, long Runs)
{
    /// <summary>The file that has this revision now.</summary>
    public string? File { get; init; }

    /// <summary>That file holds what was released.</summary>
    public bool FileIsReleased { get; init; }

    /// <summary>What a comparison calls it; null if its content is not known.</summary>
    public string? Key { get; init; }
}

/// <summary>Tells which revisions there are, and what each holds.</summary>
public sealed class ReleaseService(Workspace workspace)
{
    /// <param name="folder">Null where only the history is served.</param>
    public List<SequenceRevision> Revisions(SequenceFolder? folder)
    {
        var (releases, stored) = (folder?.Releases.Read() ?? [], workspace.History.Revisions());
        var files = (folder?.Choices ?? []).SelectMany(choice => InFile(folder!, choice.File)).ToList();
        var names = releases
            .Select(each => (each.Name, (string?)each.Revision))
            .Union(stored.Select(each => (each.Name, each.Revision)))
            .Union(files.Select(each => (each.Sequence.Name, each.Sequence.Revision)));
        SequenceRevision Describe(string name, string? revision)
        {
            var release = releases.Find(each => (each.Name, each.Revision) == (name, revision));
            var (file, sequence) = files.Find(each => (each.Sequence.Name, each.Sequence.Revision) == (name, revision));
            return new(
                name,
                revision,
                release,
                stored.Find(each => (each.Name, each.Revision) == (name, revision)).Runs
            )
            {
                File = file,
                FileIsReleased = sequence?.Released == true,
                Key =
                    release?.Hash
                    ?? (revision is null ? null : workspace.History.OfRevision(name, revision, first: false)?.Id),
            };
        }

        return [.. names.Select(each => Describe(each.Item1, each.Item2))];
    }

    /// <param name="key">A release's hash, a file's name, or the id of a run that holds the sequence.</param>
    public (string Title, SequenceContent Content) ContentOf(string key, SequenceFolder? folder)
    {
        if (folder?.Releases.Read().Find(each => each.Hash == key) is { } release)
        {
            return (
                $"revision {release.Revision}",
                folder.Releases.ContentOf(release)
                    ?? throw new InputException(
                        $"The content of revision {PlainText.Quote(release.Revision)} is missing from the folder "
                            + $"`released`, or was changed there."
                    )
            );
        }

        if (folder?.Choices.Any(choice => choice.File == key) == true)
        {
            return ($"{key} as it is now", SequenceContent.Of(folder.Text(key)));
        }

        var record = workspace.Runs.Load(key);
        return (
            $"revision {record.Run.Revision}, as run {record.Run.ShortId} has it",
            SequenceContent.WithoutTable(record.Sequence ?? throw new InputException("That run has no sequence."))
        );
    }

    /// <exception cref="NotReadyException">The bench has used another release of the same revision.</exception>
    internal void RequireOneRelease(string? name, string? revision, string? hash, Purpose purpose)
    {
        if (
            workspace.Bench.NeedsReleasedSequences
            && purpose != Purpose.Study
            && name is not null
            && revision is not null
        )
        {
            ReleaseRule.RequireSameContent(hash, workspace.History.LastReleased(name, revision));
        }
    }

    /// <summary>
    /// The note for a run whose name and revision were stored before with other content. Each run hands that on, so the
    /// last one tells. Those of earlier versions do not, so there the first one is read too.
    /// </summary>
    internal List<Finding> Reuse(string? name, string? revision, string? hash, SourceText? source)
    {
        bool Differs(Run? run) =>
            run is { Altered: false }
            && (
                run.Basis.SequenceHash is { } then
                    ? then != hash || run.Basis.ReusesRevision
                    : workspace.History.Load(run.Id).Sequence is { } text
                        && SequenceContent.WithoutTable(text) != SequenceContent.WithoutTable(source!)
            );

        try
        {
            if (
                name is null
                || revision is null
                || workspace.History.OfRevision(name, revision, first: false) is not { } last
            )
            {
                return [];
            }

            bool reused =
                Differs(last)
                || (
                    last.Basis.SequenceHash is null
                    && Differs(workspace.History.OfRevision(name, revision, first: true))
                );
            return reused ? [ReleaseRule.Reused(name, revision)] : [];
        }
        catch (StorageException error)
        {
            // Damaged pages keep no unit waiting for a note.
            workspace.Log.Fault("Reading a revision's runs", error);
            return [];
        }
    }

    private static IEnumerable<(string File, Sequence Sequence)> InFile(SequenceFolder folder, string file)
    {
        try
        {
            return new SequenceReleaser(folder.Text(file)).Revisions.Select(sequence => (file, sequence));
        }
        catch (InputException)
        {
            // The page lists such a file apart.
            return [];
        }
    }
}
