using System.Security.Cryptography;
using System.Text;
using System.Text.RegularExpressions;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Parts;
using CouplerBench.Files.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Releases;

/// <summary>
/// What a sequence measures and judges, in one fixed spelling: a line for each key, step, limit and part. Comments,
/// spacing, line ends and the order of keys leave no trace in it. Releases hold its hash, so it must never change.
/// </summary>
public sealed partial record SequenceContent(string Text)
{
    // These name or illustrate the sequence. The table stands in place of its path.
    private static readonly string[] Outside = ["name", "revision", "photo", "parts"];

    public string Hash { get; } = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(Text)));

    /// <summary>With the table that it names, as that is now.</summary>
    public static SequenceContent Of(SourceText source) => SequenceFamily.Of(source)?.Content ?? WithoutTable(source);

    public static SequenceContent WithoutTable(SourceText source) => Of(new YamlFile(source).Root, []);

    internal static SequenceContent Of(YamlValue root, IEnumerable<IReadOnlyDictionary<string, string>> rows)
    {
        var keys =
            from entry in Sorted(root.Entries ?? [])
            where !Outside.Contains(entry.Key)
            from value in entry.Value.List()
            select $"{entry.Key}: {Spell(value, entry.Key)}";
        var parts = rows.Select(row =>
            $"row {Quoted(row[PartsTable.PartColumn])}: "
            + string.Join(
                ", ",
                row.Where(cell => cell.Key != PartsTable.PartColumn)
                    .OrderBy(cell => cell.Key, StringComparer.Ordinal)
                    .Select(cell => $"{Quoted(cell.Key)}: {Quoted(WithUnitApart(cell.Value))}")
            )
        );
        return new(string.Concat(keys.Concat(parts.Order(StringComparer.Ordinal)).Select(line => $"{line}\n")));
    }

    private static IEnumerable<YamlEntry> Sorted(IEnumerable<YamlEntry> entries) =>
        entries
            .Select(entry => entry with { Key = Spelling.Fold(entry.Key) })
            .OrderBy(entry => entry.Key, StringComparer.Ordinal);

    private static string Spell(YamlEntry entry) => $"{Quoted(entry.Key)}: {Spell(entry.Value, entry.Key)}";

    private static string Spell(YamlValue value, string key) =>
        value switch
        {
            { Items: { } items } => $"[{string.Join(", ", items.Select(item => Spell(item, key)))}]",
            { Entries: { } entries } =>
                $"{{ {string.Join(", ", Sorted(entries).Select(Spell))} }}",

            // In these, a space is part of the meaning.
            _ when key is "send" or "query" or "serial-pattern" or "part" or "recall" => Quoted(value.Scalar ?? ""),
            _ => Quoted(WithUnitApart(Spaces().Replace(value.Scalar ?? "", " "))),
        };

    private static string WithUnitApart(string text) => NumberAndUnit().Replace(text, "$1 $2");

    private static string Quoted(string text) =>
        text.Length > 0 && !text.Any("{}[],:\"\\\n\r".Contains)
            ? text
            : $"\"{text.Replace("\\", "\\\\").Replace("\"", "\\\"").ReplaceLineEndings("\\n")}\"";

    [GeneratedRegex(@"\s+")]
    private static partial Regex Spaces();

    [GeneratedRegex(@"\A([-+±]?[0-9.,]+(?:[eE][-+]?[0-9]+)?)\s*([\p{L}°%]+)\z")]
    private static partial Regex NumberAndUnit();
}
