using System.CommandLine;
using System.Text.RegularExpressions;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Findings;
using CouplerBench.Rf.Input;

namespace CouplerBench.EndToEnd.Tests.Manual;

/// <summary>The parts of the manual that are made from the code. With UPDATE_DOCS=1, these tests write them.</summary>
public class ReferenceTests
{
    // An option that this many commands have is described once for them all.
    private const int Widespread = 4;

    [Fact]
    public void The_commands_are_those_of_the_program()
    {
        var verbs = Cli.Program.Verbs().ToList();
        var shared = verbs
            .SelectMany(verb => verb.Options)
            .GroupBy(Row)
            .Where(alike => alike.Count() >= Widespread)
            .Select(alike => alike.Key)
            .ToHashSet();

        HoldsPage(
            "commands",
            [
                "| Command | What it does |",
                "|---|---|",
                .. verbs.Select(verb => $"| [`{verb.Name}`](#{verb.Name}) | {verb.Description} |"),
                .. verbs.SelectMany(verb => Section(verb, shared)),
                "",
                "## Options that several commands share",
                .. Table(shared.Order(StringComparer.Ordinal)),
            ]
        );
    }

    [Fact]
    public void The_findings_are_those_of_the_program() =>
        HoldsPage(
            "findings",
            [
                "| Code | Meaning | Effect | Refutes |",
                "|---|---|---|---|",
                .. FindingCode
                    .All.OrderBy(code => code.Name, StringComparer.Ordinal)
                    .Select(code =>
                        $"| `{code.Name}` | {code.Meaning} | {code.Effect.Word()} | {code.Refutes?.Word()} |"
                    ),
            ]
        );

    private static IEnumerable<string> Section(Verb verb, HashSet<string> shared)
    {
        var options = verb.Options.ToLookup(option => shared.Contains(Row(option)));
        string[] own =
        [
            .. verb.Arguments.Select(operand => $"| `{operand.Name}` | {operand.Description} |"),
            .. options[false].Select(Row),
        ];
        string others = PlainText.List(options[true].Select(option => $"`{option.Name}`"));
        return
        [
            "",
            $"## {verb.Name}",
            "",
            "```sh",
            $"couplerbench {verb.Name} {verb.Example}".TrimEnd(),
            "```",
            .. own.Length == 0 ? [] : Table(own),
            .. options[true].Any() ? ["", $"It takes the shared {others}."] : Array.Empty<string>(),
        ];
    }

    private static IEnumerable<string> Table(IEnumerable<string> rows) =>
        ["", "| Argument | Meaning |", "|---|---|", .. rows];

    private static string Row(Option option) =>
        $"| `{$"{option.Name} {option.HelpName}".TrimEnd()}` | {option.Description} |";

    private static void HoldsPage(string name, string[] lines)
    {
        string path = Needs.InRepo($"docs/reference/{name}.md");
        string page = File.ReadAllText(path);
        string fresh = Regex.Replace(
            page,
            "(<!-- Made from the code.*?-->\n).*",
            mark => $"{mark.Groups[1].Value}\n{string.Join('\n', lines)}\n",
            RegexOptions.Singleline
        );
        if (Environment.GetEnvironmentVariable("UPDATE_DOCS") == "1")
        {
            File.WriteAllText(path, page = fresh);
        }

        Assert.Contains(lines[^1], page);
        Assert.Equal(fresh, page);
    }
}
