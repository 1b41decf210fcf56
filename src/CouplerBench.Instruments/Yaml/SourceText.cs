using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Yaml;

/// <summary>The exact text of a file that a user wrote, and the name that messages call it by.</summary>
public sealed record SourceText(string Name, string Text)
{
    private const int MaxMegabytes = 1;

    public static SourceText Read(string path) =>
        new(path, TextEncoding.DecodeWords(InputFile.Read(path, MaxMegabytes), path));
}
