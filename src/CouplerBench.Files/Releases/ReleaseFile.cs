using System.Globalization;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Releases;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Releases;

/// <summary>
/// The releases of a folder of sequences. They travel with its files, and so does the content of each, so that any two
/// can be compared after the files have moved on.
/// </summary>
public sealed class ReleaseFile(string folder)
{
    public const string Name = "releases.yaml";

    private const string Heading =
        "# The released revisions of this folder's sequences. `couplerbench release` adds to it.\nreleases:\n";

    private string ListPath => Path.Combine(folder, Name);

    public static ReleaseFile Beside(SourceText sequence) => new(Path.GetDirectoryName(sequence.Name) ?? "");

    public static List<Release> Parse(SourceText source)
    {
        var file = new YamlFile(source);
        List<Release> releases = [.. file.Root.Section("releases")["releases"].List().Select(ReleaseOf)];
        file.ThrowIfProblems();
        return releases;
    }

    /// <summary>Oldest first.</summary>
    /// <exception cref="InputException">The file cannot be read.</exception>
    public List<Release> Read() => File.Exists(ListPath) ? Parse(YamlFile.ReadText(ListPath)) : [];

    /// <summary>A list that cannot be read releases nothing, and keeps no other bench from testing.</summary>
    public List<Release> ReadOrNone()
    {
        try
        {
            return Read();
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>Null if it was not kept, or is no longer what was released.</summary>
    public SequenceContent? ContentOf(Release release) =>
        File.Exists(PathOf(release.Hash))
        && new SequenceContent(File.ReadAllText(PathOf(release.Hash)).Replace("\r\n", "\n")) is var content
        && content.Hash == release.Hash
            ? content
            : null;

    /// <summary>Appends, so that what others have written stays as it is.</summary>
    public void Add(IEnumerable<Release> releases, SequenceContent content)
    {
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(PathOf(content.Hash))!);
            File.WriteAllText(PathOf(content.Hash), content.Text);
            string start = !File.Exists(ListPath) ? Heading : File.ReadAllText(ListPath).EndsWith('\n') ? "" : "\n";
            File.AppendAllText(ListPath, start + string.Concat(releases.Select(Entry)));
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException($"{Phrase.File(ListPath)} cannot be written: {Problem.Of(error)}", error);
        }
    }

    private static Release ReleaseOf(YamlValue value)
    {
        value.Section("name", "revision", "hash", "by", "time", "reason");
        string Text(string key) => value[key].Required().Text() ?? "";
        if (Text("hash") is { Length: not 64 } || !Text("hash").All(char.IsAsciiHexDigitLower))
        {
            value["hash"].Problem("hash must be 64 hexadecimal digits, as `couplerbench release` writes it.");
        }

        if (
            !DateTimeOffset.TryParse(
                Text("time"),
                CultureInfo.InvariantCulture,
                DateTimeStyles.AssumeUniversal,
                out var time
            )
        )
        {
            value["time"].Problem("time must look like 2026-01-31T09:30:00Z.");
        }

        return new Release(Text("name"), Text("revision"), Text("hash"), Text("by"), time, Text("reason"));
    }

    private static string Entry(Release release) =>
        $"""
          - name: {Quoted(release.Name)}
            revision: {Quoted(release.Revision)}
            hash: {release.Hash}
            by: {Quoted(release.By)}
            time: {Formats.Timestamp(release.Time)}
            reason: {Quoted(release.Reason)}

        """;

    private static string Quoted(string text)
    {
        static string Escaped(char c) =>
            c is '"' or '\\' ? $"\\{c}"
            : PlainText.IsControl(c) || (char.IsWhiteSpace(c) && c != ' ') ? $"\\u{(int)c:X4}"
            : $"{c}";

        return $"\"{string.Concat(text.Select(Escaped))}\"";
    }

    private string PathOf(string hash) => Path.Combine(folder, "released", $"{hash[..16]}.txt");
}
