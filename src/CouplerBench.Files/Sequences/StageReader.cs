using System.Text.RegularExpressions;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Input;

namespace CouplerBench.Files.Sequences;

/// <summary>Reads which stage a sequence tests, and which stages its part must pass.</summary>
internal static partial class StageReader
{
    public static (string? Stage, List<string> Stages) Read(YamlValue root)
    {
        var stages = root["stages"].List().Select(each => Name(each.Required())).OfType<string>().ToList();
        string? stage = Name(root["stage"]);
        if (root["stage"].Exists != root["stages"].Exists)
        {
            root[root["stage"].Exists ? "stage" : "stages"]
                .Problem("give both `stage` and `stages`, like stage: hot and stages: [incoming, hot, final].");
        }
        else if (stage is not null && !stages.Contains(stage))
        {
            root["stage"].Problem(Spelling.Unknown("stage", stage, stages));
        }
        else if (stages.Distinct().Count() < stages.Count)
        {
            root["stages"].Problem("each stage needs a name of its own.");
        }

        return (stage, stages);
    }

    /// <summary>A name goes into filters and SQL, so it is one plain word, in any letter case.</summary>
    public static string? Name(YamlValue value)
    {
        string? name = value.Text() is { } text ? Spelling.Fold(text) : null;
        if (name is not null && !Word().IsMatch(name))
        {
            value.Problem(
                $"a stage's name has up to 40 letters, digits and dashes, and {PlainText.Quote(name)} does not."
            );
        }

        return name;
    }

    public static bool AreSound(string stage, IReadOnlyList<string>? stages) =>
        stages is not null
        && stages.Contains(stage)
        && stages.Distinct().Count() == stages.Count
        && stages.All(name => name is not null && Word().IsMatch(name));

    [GeneratedRegex(@"\A[\p{L}\p{N}+.-]{1,40}\z")]
    private static partial Regex Word();
}
