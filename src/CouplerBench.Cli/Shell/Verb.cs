using System.CommandLine;

namespace CouplerBench.Cli.Shell;

/// <summary>
/// A command. Every value is taken as text and read by the code that knows its unit, so that all errors read alike.
/// </summary>
internal sealed class Verb(string name, string summary, string example, Func<Invocation, int> handler)
    : Command(name, summary)
{
    public string Example => example;

    public Func<Invocation, int> Handler => handler;

    public Verb Operand(string name, string help, int least = 1, int most = 1)
    {
        Argument operand = most == 1 ? new Argument<string>(name) : new Argument<string[]>(name);
        operand.Description = help;
        operand.Arity = new ArgumentArity(least, most);
        Add(operand);
        return this;
    }

    public Verb Operands(string name, string help, int least) =>
        Operand(name, help, least, ArgumentArity.ZeroOrMore.MaximumNumberOfValues);

    public Verb Value(string name, string placeholder, string help, bool required = false)
    {
        Add(
            new Option<string>($"--{name}")
            {
                HelpName = placeholder,
                Description = help,
                Required = required,
            }
        );
        return this;
    }

    /// <param name="spaced">Several values may follow one mention of the option.</param>
    public Verb Values(string name, string placeholder, string help, bool spaced = false)
    {
        Add(
            new Option<string[]>($"--{name}")
            {
                HelpName = placeholder,
                Description = help,
                AllowMultipleArgumentsPerToken = spaced,
            }
        );
        return this;
    }

    public Verb Flag(string name, string help)
    {
        Add(new Option<bool>($"--{name}") { Description = help, Arity = ArgumentArity.Zero });
        return this;
    }

    public Verb Json() => Flag("json", "Print one JSON object on each line");

    public Verb Bench() => Value("bench", "FILE", "The bench file");

    public Verb Part() => Value("part", "TEXT", "The part, if the sequence is that of a family");

    public Verb Database() =>
        Bench().Value("db", "FILE", "The database; otherwise the bench file's, otherwise one in your data folder");

    /// <summary>Where `--sequence` names a file already, it is no filter.</summary>
    public Verb Filters() =>
        (
            Options.Any(option => option.Name == "--sequence")
                ? this
                : Value("sequence", "NAME", "Only runs of the sequence with this name")
        )
            .Value("revision", "TEXT", "Only runs of this revision")
            .Value("serial", "TEXT", "Only this serial")
            .Value("part", "TEXT", "Only this part")
            .Value("lot", "TEXT", "Only this lot")
            .Value("station", "TEXT", "Only this station")
            .Value("stage", "NAME", "Only this stage")
            .Value("verdict", "WORD", "Only runs with this verdict")
            .Value("since", "DATE", "From this UTC day or time, like 2026-01-31 or 2026-01-31T09:30")
            .Value("until", "DATE", "Up to and including this UTC day or time")
            .Value(
                "search",
                "TEXT",
                "Only runs with this in their serial, part, lot, operator or notes, in any letter case"
            )
            .Value("kind", "WORD", "Only runs of this kind; calibrations are listed only so")
            .Value("limit", "N", "Only the newest N runs");

    public Verb Purpose(string usual) =>
        Value("purpose", "WORD", $"production, study or service; {usual} unless given");

    public Verb Author() => Value("operator", "NAME", "Who says so; otherwise your user name").Database();

    public Verb Testing() =>
        Value("operator", "NAME", "Who tests")
            .Value("lot", "TEXT", "The lot")
            .Flag("yes", "Confirm every prompt; a doubtful hook-up is then an error")
            .Values("answer", "NAME=VALUE", "The answer to an `ask` step; repeatable")
            .Flag("allow-overdue", "Use equipment that is past its calibration date, and store that")
            .Value("report", "DIR", "Write an HTML report of each unit here")
            .Analyzer()
            .Database()
            .Json();

    public Verb Link() =>
        Value("visa", "KIND", "Use a vendor's VISA for any address: native, ni or ivi")
            .Value("timeout", "TIME", "The limit for every exchange, like 5s; otherwise it follows the sweep")
            .Value("trace", "FILE", "Append the SCPI traffic to this file")
            .Simulator();

    public Verb Analyzer() =>
        Value("vna", "RESOURCE", "The analyzer's VISA address, or sim; otherwise the bench file's")
            .Value("driver", "NAME", "A driver's name or file; otherwise chosen by *IDN?")
            .Link();

    public Verb Simulator() =>
        Values(
            "sim",
            "KEY=VALUE",
            $"Sets up the simulator; repeatable. Keys: {CouplerBench.Simulator.SimulatorOptions.Keys}"
        );
}
