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
        Parts = SequenceFile.Parts(_first) ?? [];

        // A pipe has no length, and can be read only once.
        _isFile = (File.ResolveLinkTarget(path, returnFinalTarget: true) ?? new FileInfo(path)) is FileInfo
        {
            Exists: true,
            Length: > 0,
        };
    }

    /// <summary>The rows of a family, as they were at the start.</summary>
    public IReadOnlyList<string> Parts { get; }

    public Sequence Read(string? file, string? part)
    {
        var source = _isFile ? SequenceFile.ReadText(_first.Name) : _first;
        bool standsAlone = _last is { PartRow: null, Photo: null };
        return _last = standsAlone && part is null && _last!.Source == source ? _last : SequenceFile.Parse(
            source,
            part
        );
    }

    public string? FileFor(string part, string? present) =>
        Parts.Append(_last?.Part).Contains(part, StringComparer.OrdinalIgnoreCase) ? _first.Name : null;
}
