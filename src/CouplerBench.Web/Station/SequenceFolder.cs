using CouplerBench.Rf.Input;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Web.Station;

/// <summary>The sequences that a page may choose. A name is looked up in the folder's listing, never joined to a path.</summary>
public sealed class SequenceFolder(string path)
{
    private readonly DirectoryInfo _folder = Directory.Exists(path) ? new(path) : throw new InputException($"{path}: no such folder of sequences.");

    /// <summary>Each file's name, with what its sequence is called or why it cannot be used.</summary>
    public IEnumerable<(string File, string Title)> Choices => Files.Select(file => (file.Name, Title(file))).Where(choice => choice.Item2 is not null)!;

    private IEnumerable<FileInfo> Files => _folder.EnumerateFiles()
        .Where(file => file.Extension.ToLowerInvariant() is ".yaml" or ".yml" && file.LinkTarget is null)
        .OrderBy(file => file.Name, StringComparer.OrdinalIgnoreCase);

    public Sequence Read(string? name) =>
        SequenceFile.Read(Files.FirstOrDefault(file => file.Name == name)?.FullName ?? throw new InputException($"{PlainText.Quote(name ?? "")} is not in the station's folder of sequences."));

    private static string? Title(FileInfo file)
    {
        try
        {
            var source = Instruments.Yaml.SourceText.Read(file.FullName);
            return FileKinds.Of(source) == FileKind.Sequence ? $"{SequenceFile.Parse(source).Name} ({file.Name})" : null;
        }
        catch (InputException)
        {
            return $"{file.Name} (has problems)";
        }
    }
}
