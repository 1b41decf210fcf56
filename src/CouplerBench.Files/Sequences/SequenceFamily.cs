using CouplerBench.Core.Releases;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Parts;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Yaml;

namespace CouplerBench.Files.Sequences;

/// <summary>A sequence with its table of parts. The table is read once, however many rows are asked for.</summary>
public sealed class SequenceFamily
{
    private readonly SourceText _source;
    private readonly PartsTable _table;

    private SequenceFamily(SourceText source, PartsTable table) => (_source, _table) = (source, table);

    public IReadOnlyList<string> Parts => _table.Names;

    public string TablePath => _table.Path;

    public SequenceContent Content => field ??= SequenceContent.Of(new YamlFile(_source).Root, _table.Rows);

    private List<Release> Releases => field ??= ReleaseFile.Beside(_source).ReadOrNone();

    /// <summary>Null for a sequence of one part.</summary>
    public static SequenceFamily? Of(SourceText source) => Of(new YamlFile(source), source);

    /// <param name="part">Null only where the table has one row.</param>
    public Sequence Row(string? part) =>
        SequenceFile.Marked(SequenceFile.Parse(new YamlFile(_source), _source, _table.Row(part)), Content, Releases);

    internal static SequenceFamily? Of(YamlFile file, SourceText source) =>
        PartsTable.Of(file, source) is { } table ? new(source, table) : null;
}
