using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Yaml;

/// <summary>A parsed file, and every problem found while reading values out of it.</summary>
public sealed class YamlFile
{
    private const int MaxMegabytes = 1;
    private const int MostProblems = 100;

    private readonly string _name;
    private readonly List<(int Line, Problem Text)> _problems = [];

    public YamlFile(SourceText source)
    {
        _name = source.Name;
        Root = YamlParser.Parse(source, this);
    }

    public YamlValue Root { get; }

    /// <summary>The file was stored with a run, so rules that are newer than that run do not hold for it.</summary>
    public bool Stored { get; init; }

    public bool HasProblems => _problems.Count > 0;

    public static SourceText ReadText(string path) =>
        new(path, TextEncoding.DecodeWords(InputFile.Read(path, MaxMegabytes), path));

    /// <summary>Where a path that a file gives leads.</summary>
    public static string Beside(SourceText source, string path) =>
        Path.Combine(Path.GetDirectoryName(source.Name) ?? "", path);

    public void Problem(int line, Problem text) => _problems.Add((line, text));

    public void ThrowIfProblems(string context = "")
    {
        if (HasProblems)
        {
            throw new InputException(
                [
                    .. _problems
                        .DistinctBy(problem => (problem.Line, problem.Text.ToString()))
                        .OrderBy(problem => problem.Line)
                        .Take(MostProblems)
                        .Select(Problem (problem) => $"{Phrase.File(_name)}:{problem.Line}: {context}{problem.Text}"),
                ]
            );
        }
    }
}
