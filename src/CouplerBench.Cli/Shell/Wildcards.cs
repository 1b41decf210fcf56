using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Shell;

/// <summary>Expands patterns such as <c>*.s4p</c>, which the shells of Windows pass on as they are.</summary>
internal static class Wildcards
{
    /// <summary>A file that has this very name is meant, even if the name looks like a pattern.</summary>
    public static IEnumerable<string> Expand(string path)
    {
        if (!IsPattern(path) || Path.Exists(path))
        {
            return [path];
        }

        var found = Matches(path).Order(StringComparer.Ordinal).ToList();
        if (found.Count == 0)
        {
            throw new InputException($"{path}: no file matches this pattern.");
        }

        return found;
    }

    private static bool IsPattern(string path) => path.AsSpan().ContainsAny('*', '?');

    private static IEnumerable<string> Matches(string pattern)
    {
        string parent = Path.GetDirectoryName(pattern) ?? "";
        return (IsPattern(parent) ? Matches(parent) : [parent])
            .Where(folder => folder.Length == 0 || Directory.Exists(folder))
            .SelectMany(folder =>
                Directory
                    .EnumerateFileSystemEntries(
                        folder.Length == 0 ? "." : folder,
                        Path.GetFileName(pattern),
                        new EnumerationOptions()
                    )
                    .Select(entry => Path.Combine(folder, Path.GetFileName(entry)))
            );
    }
}
