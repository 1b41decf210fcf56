using System.Diagnostics;
using System.Text.RegularExpressions;

namespace CouplerBench.EndToEnd.Tests.Manual;

/// <summary>Follows the manual as a reader would: in a shell, in a folder made by `init`.</summary>
public class ManualTests : Sandbox
{
    // These wait for a person or need a server; other tests cover them. Here their options must at least be understood.
    private static readonly string[] NotUnattended = ["serve", "sim", "sync"];

    public static TheoryData<string> Pages =>
        [
            .. Directory
                .GetFiles(Needs.InRepo("docs"), "*.md", SearchOption.AllDirectories)
                .Select(path => Path.GetRelativePath(Needs.Root, path))
                .Append("README.md"),
        ];

    /// <summary>
    /// A YAML block that begins with a file's name is saved. A text block shows lines of the last command's output.
    /// </summary>
    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_commands_work_and_print_what_it_shows(string page)
    {
        Cb("init", Folder).Ok();
        Write(Samples.Coupler(30), "unit.s4p");
        Write(Samples.Adapter(0.2), "adapter.s2p");
        Test(Samples.Dual, [], "--db", In("damaged.db")).Ok();

        if (Path.GetFileName(page) is "commands.md" or "upgrading.md")
        {
            // Their reader has tested units before.
            Test(Samples.Dual, [], "--bench", In("bench.yaml"), "--lot", "L1").Ok();
        }

        string printed = "";
        foreach (Match block in Regex.Matches(Text(page), "(?sm)^```(\\w+)\n(.*?)\n```"))
        {
            string[] lines = block.Groups[2].Value.Split('\n');
            switch (block.Groups[1].Value)
            {
                case "yaml" when Regex.IsMatch(lines[0], @"^# \S+\.yaml$"):
                    Write(block.Groups[2].Value, lines[0][2..]);
                    break;
                case "sh":
                    printed = Steady(string.Concat(lines.Select(Follow)));
                    break;
                case "text":
                    Assert.All(lines.Where(line => line != "…"), line => Assert.Contains(Steady(line), printed));
                    break;
            }
        }
    }

    [Theory]
    [MemberData(nameof(Pages))]
    public void A_pages_links_lead_to_files_and_headings(string page)
    {
        foreach (Match link in Regex.Matches(Text(page), @"\]\(([^)#:]*)(?:#([^)]+))?\)"))
        {
            var (file, heading) = (link.Groups[1].Value, link.Groups[2].Value);
            string target = file == "" ? page : Path.Combine(Path.GetDirectoryName(page)!, file);

            Assert.True(Path.Exists(Needs.InRepo(target)), link.Value);
            Assert.True(heading == "" || Anchors(target).Contains(heading), link.Value);
        }
    }

    private static string Text(string page) => File.ReadAllText(Needs.InRepo(page));

    private static IEnumerable<string> Anchors(string page) =>
        Regex
            .Matches(Text(page), "^#+ (.+)$", RegexOptions.Multiline)
            .Select(heading => Regex.Replace(heading.Groups[1].Value.ToLowerInvariant(), @"[^\w -]", ""))
            .Select(words => words.Replace(' ', '-'));

    /// <summary>Without the ids, times and port numbers that differ from run to run.</summary>
    private static string Steady(string output) =>
        Regex.Replace(output, @"[0-9a-f]{8}\b|\d{4}-\d\d-\d\d [\d:]+ [+-][\d:]+|::\d+::", "*");

    private string Follow(string line)
    {
        string command = line.Replace("dotnet run --project src/CouplerBench.Cli --", "couplerbench");
        if (!command.StartsWith("couplerbench "))
        {
            return "";
        }

        // Outside double quotes, only characters that mean the same to PowerShell and to a Unix shell.
        Assert.Matches("""^([\w ./:=,%*-]|\b@|"[^"$`\\]*")+$""", command);
        bool parseOnly =
            NotUnattended.Contains(command.Split(' ')[1]) || Regex.IsMatch(command, "TCPIP|postgresql:|withdraw ");
        var start = new ProcessStartInfo(Needs.Program("bash"), ["-c", parseOnly ? $"{command} --help" : command])
        {
            WorkingDirectory = Folder,
        };
        start.Environment["PATH"] = $"{AppContext.BaseDirectory}:{start.Environment["PATH"]}";
        start.Environment["XDG_DATA_HOME"] = start.Environment["HOME"] = Folder;
        start.Environment["COUPLERBENCH_PASSWORD"] = "a password for the manual";

        var outcome = Needs.Run(start);

        Assert.True(outcome.Exit == 0, $"{command}\n{outcome.Error}");
        Assert.All(
            Regex.Matches(parseOnly ? command : "", "--[a-z-]+"),
            option => Assert.Contains(option.Value, outcome.Output)
        );
        return outcome.Output + outcome.Error;
    }
}
