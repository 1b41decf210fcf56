using System.Text.RegularExpressions;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Parts;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Sequences;

/// <summary>
/// The part numbers in a sequence that cannot be read. They must still be known, or a scan of one would be tested as a
/// serial.
/// </summary>
public static partial class LikelyParts
{
    /// <summary>It goes by lines, since the fault may be in the YAML itself, or in the spelling of the key.</summary>
    public static IReadOnlyList<string> In(SourceText source) =>
        [
            .. from line in KeyAndValue().Matches(source.Text)
            let key = line.Groups["key"].Value
            where Spelling.IsClose(key, "part") || Spelling.IsClose(key, "parts")
            from part in Named(source, line.Groups["value"].Value.Trim().Trim('"', '\''))
            select part,
        ];

    private static IEnumerable<string> Named(SourceText source, string value)
    {
        string path = YamlFile.Beside(source, value);
        try
        {
            // The typo may be in the table's name.
            var folder = new DirectoryInfo(Path.GetDirectoryName(Path.GetFullPath(path))!);
            var tables = (folder.Exists ? folder.GetFiles() : []).Where(file =>
                file.Extension.ToLowerInvariant() is ".csv" or ".xlsx"
                && Spelling.IsClose(Path.GetFileName(path), file.Name)
            );
            return File.Exists(path)
                ? PartsTable.LikelyNames(path)
                : [value, .. tables.SelectMany(table => PartsTable.LikelyNames(table.FullName))];
        }
        catch (Exception error)
            when (error is InputException or ArgumentException or IOException or UnauthorizedAccessException)
        {
            return [];
        }
    }

    [GeneratedRegex(@"^[ \t]*(?<key>\w+)[ \t]*[:=; ][ \t]*(?<value>[^\r\n]+?)([ \t]+#.*)?\r?$", RegexOptions.Multiline)]
    private static partial Regex KeyAndValue();
}
