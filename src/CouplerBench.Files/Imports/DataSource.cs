using System.Security.Cryptography;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Imports;

/// <summary>A saved sweep, read.</summary>
public sealed record DataSource(string Name, Network Network, string? Sha256)
{
    /// <summary>What the file says of its run, if this program exported it.</summary>
    internal ExportNotes? Export { get; } = ExportNotes.Read(Network.Comments, Name);

    /// <summary>The user has said which way round it was saved, so that is not worked out.</summary>
    public bool PortsAreStated { get; init; }

    internal SourceFile File => new(Path.GetFileName(Name), Sha256);

    /// <param name="hash">Only a run that is kept needs its file's hash.</param>
    public static DataSource Read(string path, bool hash) =>
        InputFile.WithStream(path, DataFile.MaxMegabytes, content => Read(content, path, hash));

    /// <param name="content">The stream must be able to seek.</param>
    public static DataSource Read(Stream content, string name, bool hash)
    {
        string? sha256 = hash ? Convert.ToHexStringLower(SHA256.HashData(content)) : null;
        return new DataSource(name, DataFile.Read(content, name), sha256);
    }
}
