using System.Collections.Concurrent;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Operations.Testing;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>A file that a page may choose.</summary>
/// <param name="Parts">The parts that it tests.</param>
public sealed record SequenceChoice(string File, string Title, IReadOnlyList<string> Parts, bool Usable = true);

/// <summary>
/// The sequences that a page may choose. A name is looked up in the folder's listing, never joined to a path.
/// </summary>
public sealed class SequenceFolder : ISequenceSource
{
    private readonly DirectoryInfo _folder;
    private readonly Bench _bench;

    // Every scan asks for the parts, so a file is parsed again only when it or its table has changed.
    private readonly ConcurrentDictionary<string, Described> _described = [];

    public SequenceFolder(string path, Bench bench)
    {
        if (!Directory.Exists(path))
        {
            throw new InputException($"{Phrase.File(path)}: no such folder of sequences.");
        }

        (_folder, _bench) = (new DirectoryInfo(path), bench);
    }

    /// <summary>Those that this bench cannot run come last; choosing one says why.</summary>
    public IEnumerable<SequenceChoice> Choices =>
        Files.Select(ChoiceOf).OfType<SequenceChoice>().OrderBy(choice => !choice.Usable);

    public ReleaseFile Releases => new(_folder.FullName);

    private IEnumerable<FileInfo> Files =>
        _folder
            .EnumerateFiles()
            .Where(file => file.Name != ReleaseFile.Name)
            .Where(file => file.Extension.ToLowerInvariant() is ".yaml" or ".yml" && file.LinkTarget is null)
            .OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase);

    public Sequence Read(string? file, string? part) =>
        SequenceFile.Parse(Text(file), string.IsNullOrWhiteSpace(part) ? null : part.Trim());

    public IEnumerable<Sequence> All() =>
        from choice in Choices
        where choice.Usable
        let source = Text(choice.File)
        let family = SequenceFamily.Of(source)
        from part in family?.Parts ?? [""]
        let sequence = IfUsable(() => family?.Row(part) ?? SequenceFile.Parse(source))
        where sequence is not null
        select sequence;

    public SourceText Text(string? name)
    {
        var file = Files.FirstOrDefault(each => each.Name == name)
            ?? throw new InputException($"{PlainText.Quote(name ?? "")} is not in the station's folder of sequences.");
        return SequenceFile.ReadText(file.FullName);
    }

    public string? FileFor(string part, string? present)
    {
        var holding = Choices.Where(choice => choice.Parts.Contains(part, StringComparer.OrdinalIgnoreCase)).ToList();
        var files = holding
            .Where(choice => choice.Usable == holding[0].Usable || choice.File == present)
            .Select(choice => choice.File)
            .ToList();
        if (files.Count <= 1)
        {
            return files.FirstOrDefault();
        }

        if (present is null || !files.Contains(present))
        {
            throw new InputException($"That part has several sequences: {PlainText.List(files)}. Choose one.");
        }

        return present;
    }

    /// <summary>A bad row is reported when it is chosen.</summary>
    private Sequence? IfUsable(Func<Sequence> read)
    {
        try
        {
            var sequence = read();
            Preflight.Fit(sequence, _bench, ownSimulator: true);
            return sequence;
        }
        catch (InputException)
        {
            return null;
        }
    }

    private SequenceChoice? ChoiceOf(FileInfo file)
    {
        if (_described.TryGetValue(file.Name, out var known) && known.Stamps.TrueForAll(stamp => stamp.IsCurrent))
        {
            return known.Choice;
        }

        try
        {
            return (_described[file.Name] = Describe(file)).Choice;
        }
        catch (InputException)
        {
            // The cause may lie in a file that it names, so it is tried again next time.
            return Unusable(file);
        }
    }

    private Described Describe(FileInfo file)
    {
        List<FileStamp> stamps = [FileStamp.Of(file.FullName)];
        var source = SequenceFile.ReadText(file.FullName);
        if (FileKinds.Of(source) != FileKind.Sequence)
        {
            return new Described(null, stamps);
        }

        // A bad row is reported when it is chosen, and does not hide its family.
        if (SequenceFamily.Of(source) is { Parts: var parts } family)
        {
            stamps.Add(FileStamp.Of(family.TablePath));
            string title = $"{file.Name} (a family of {PlainText.Count(parts.Count, "part")})";
            return new Described(new SequenceChoice(file.Name, title, parts), stamps);
        }

        var sequence = SequenceFile.Parse(source);
        try
        {
            BenchFit.Validate(sequence, _bench, sendsAreLogged: true);
        }
        catch (InputException)
        {
            return new Described(Unusable(file), stamps);
        }

        string[] own = sequence.Part is { } part ? [part] : [];
        return new Described(new SequenceChoice(file.Name, $"{sequence.Name} ({file.Name})", own), stamps);
    }

    /// <summary>It keeps its parts, so that a scan of one is refused with the file's fault.</summary>
    private SequenceChoice Unusable(FileInfo file)
    {
        var parts = _described.GetValueOrDefault(file.Name)?.Choice?.Parts ?? [];
        try
        {
            parts = [.. parts.Union(LikelyParts.In(SequenceFile.ReadText(file.FullName)))];
        }
        catch (InputException)
        {
            // Then only what it held before is known.
        }

        return new(file.Name, $"{file.Name} (cannot run here)", parts, Usable: false);
    }

    private sealed record Described(SequenceChoice? Choice, List<FileStamp> Stamps);

    private sealed record FileStamp(string Path, DateTime Written, long Length)
    {
        public bool IsCurrent => this == Of(Path);

        public static FileStamp Of(string path)
        {
            var file = new FileInfo(path);
            return new FileStamp(path, file.LastWriteTimeUtc, file.Exists ? file.Length : -1);
        }
    }
}
