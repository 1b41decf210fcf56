using CouplerBench.Core.Sequences;
using CouplerBench.Files.Parts;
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

    /// <summary>Null for a sequence of one part.</summary>
    public static SequenceFamily? Of(SourceText source) =>
        PartsTable.Of(new YamlFile(source), source) is { } table ? new(source, table) : null;

    public Sequence Row(string part) => SequenceFile.Parse(new YamlFile(_source), _source, _table.Row(part));
}
