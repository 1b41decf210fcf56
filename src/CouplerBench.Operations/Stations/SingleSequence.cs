using CouplerBench.Core.Sequences;
using CouplerBench.Files.Sequences;

namespace CouplerBench.Operations.Stations;

/// <summary>The one sequence that a command names.</summary>
public sealed class SingleSequence : ISequenceSource
{
    private readonly SourceText _first;
    private readonly bool _isFile;
    private Sequence? _last;

    public SingleSequence(string path)
    {
        _first = SequenceFile.ReadText(path);
        Parts = SequenceFamily.Of(_first)?.Parts ?? [];

        // A pipe has no length, and can be read only once.
        _isFile = (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo
        {
            Exists: true,
            Length: > 0,
        };
    }

    /// <summary>The rows of a family, as they were at the start.</summary>
    public IReadOnlyList<string> Parts { get; }

    private SourceText Source => _isFile ? SequenceFile.ReadText(_first.Name) : _first;

    public Sequence Read(string? file, string? part)
    {
        var source = Source;
        bool unchanged = part is null && _last is { PartRow: null, Photo: null } && _last.Source == source;
        return _last = unchanged ? _last! : SequenceFile.Parse(source, part);
    }

    /// <summary>A row may have been added to the table since the start.</summary>
    public string? FileFor(string part, string? present)
    {
        var parts = Parts.Count > 0 ? SequenceFamily.Of(Source)?.Parts ?? [] : [];
        return parts.Append(_last?.Part).Contains(part, StringComparer.OrdinalIgnoreCase) ? _first.Name : null;
    }

    public IEnumerable<Sequence> All() => SequenceFile.ReadAll(_first.Name, part: null);
}
