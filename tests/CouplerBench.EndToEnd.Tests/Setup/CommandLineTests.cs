namespace CouplerBench.EndToEnd.Tests.Setup;

public class CommandLineTests : Sandbox
{
    [Theory]
    [InlineData("rnu", "Did you mean \"run\"?")]
    [InlineData("runs --colour", "--colour")]
    [InlineData("analyze --prots 1,2,3", "Did you mean \"--ports\"?")]
    [InlineData("runs --since yesterday", "is not a date")]
    [InlineData("inspect nowhere.s4p", "no such file")]
    [InlineData("backup ", "FILE is empty")]
    [InlineData("runs --serial ", "is empty")]
    [InlineData("runs --db ", "needs the name of a file")]
    [InlineData("runs --db .", "is a folder")]
    [InlineData("export --format csv --out -", "needs the name of a file")]
    public void A_bad_command_line_exits_2(string line, string message) => Cb(line.Split(' ')).Refuses(message);

    [Fact]
    public void Every_commands_help_ends_with_its_example() =>
        Assert.All(
            Cli.Program.Verbs(),
            verb =>
                Assert.Equal(
                    $"couplerbench {verb.Name} {verb.Example}".Trim(),
                    Cb(verb.Name, "--help").Ok().Output.Split("Example:")[1].Trim()
                )
        );

    [Fact]
    public void Culture_and_time_zone_change_nothing()
    {
        Write(Samples.Coupler(30), "a.s4p");
        string Analyse(string language, string zone)
        {
            var start = Process("analyze", "a.s4p", "--from", "0.2GHz");
            (start.Environment["LC_ALL"], start.Environment["TZ"]) = (language, zone);
            return Needs.Run(start).Ok().Output;
        }

        Assert.Equal(Analyse("C", "UTC"), Analyse("de_DE.UTF-8", "Pacific/Auckland"));
    }

    [Fact]
    public void Check_tells_of_overdue_equipment_that_the_sequence_uses()
    {
        string bench = Write(Samples.Bench.Replace("2099", "2001"));

        Assert.Contains("vna is overdue", Cb("check", Samples.Dual, "--bench", bench).Ok().Output);
    }

    [Fact]
    public void Init_keeps_what_is_there()
    {
        Write("station: mine", "bench.yaml");

        Cb("init", Folder).Ok();

        Assert.Equal("station: mine", File.ReadAllText(In("bench.yaml")));
        Cb(["check", .. Directory.GetFiles(Folder, "*.yaml", SearchOption.AllDirectories)]).Ok();
    }
}
