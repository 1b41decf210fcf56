using System.CommandLine;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Benches;
using CouplerBench.Operations;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Shell;

/// <summary>One use of a command: what was typed, and the world to act on.</summary>
internal sealed class Invocation(ParseResult parsed, Terminal terminal, TimeProvider clock, CancellationToken abort)
    : IDisposable
{
    private LogFile? _log;

    public Terminal Terminal => terminal;

    public TimeProvider Clock => clock;

    public CancellationToken Abort => abort;

    public bool Json => Flag("json");

    public Bench Bench => field ??= Value("bench") is { } path ? BenchFile.Read(path) : BenchFile.Default;

    public string DatabaseLocation => Value("db") ?? Bench.Database ?? WorkspaceOptions.DefaultLocation;

    public WorkspaceOptions WorkspaceOptions => new(DatabaseLocation, Bench, clock) { Log = Log };

    public LogFile Log => _log ??= new LogFile(DatabaseLocation, parsed.CommandResult.Command.Name);

    public string Author => Value("operator") ?? Environment.UserName;

    public RunFilter Filter =>
        RunFilter.ParseStrictly(name => Result(name)?.Option.HelpName == "FILE" ? null : Value(name));

    /// <summary>Null also for an option that this command does not have.</summary>
    public string? Value(string name) => Values(name) is { Count: > 0 } values ? string.Join(';', values) : null;

    public List<string> Values(string name)
    {
        var given = Result(name);
        List<string> values = [.. given?.Tokens.Select(token => token.Value) ?? []];
        if (given?.Option.HelpName is "FILE" or "DIR" or "PATH" && values.Exists(path => path.Trim() is "" or "-"))
        {
            throw new InputException($"--{name} needs the name of a file or folder.");
        }

        return values;
    }

    public bool Flag(string name) => Result(name) is { Implicit: false };

    public List<string> Operands(string name)
    {
        List<string> operands = [.. parsed.GetResult(name)?.Tokens.Select(token => token.Value) ?? []];
        if (operands.Contains(""))
        {
            throw new InputException($"{name} is empty.");
        }

        // The parser takes a mistyped option for an operand wherever one more would fit.
        if (
            operands.Find(operand => operand.StartsWith("--", StringComparison.Ordinal)) is { } stray
            && !parsed.Tokens.Any(token => token.Value == "--")
        )
        {
            throw new InputException(
                Spelling.Unknown("option", stray, parsed.CommandResult.Command.Options.Select(option => option.Name))
            );
        }

        return operands;
    }

    public string? Operand(string name) => Operands(name).FirstOrDefault();

    public double? Number(string name, Dimension dimension) => Read(name, dimension.Parse);

    public T? Word<T>(string name)
        where T : struct, Enum => Read(name, text => Keyword.Parse<T>(text, "value"));

    public int? Port() =>
        Read("port", text =>
        {
            if (!ushort.TryParse(text, out ushort port))
            {
                throw new InputException($"{PlainText.Quote(text)} is not a port number.");
            }

            return (int)port;
        });

    public Network ReadData(string path)
    {
        var network = DataFile.Read(path);
        network.Warnings.ToList().ForEach(terminal.Warn);
        return network;
    }

    public void ShowWritten(string path)
    {
        if (Json)
        {
            terminal.ShowJson(json => json.WriteString("file", path));
        }
        else
        {
            terminal.Result(path);
        }
    }

    /// <summary>A result for a program or for a person, whichever was asked for.</summary>
    public void Show<T>(Func<T> json, Func<IEnumerable<Block>> blocks)
    {
        if (Json)
        {
            terminal.ShowJson(json());
        }
        else
        {
            terminal.Show(blocks());
        }
    }

    public Workspace OpenWorkspace(bool create = false)
    {
        var workspace = WorkspaceOptions.Open(create);
        if (workspace.Warning is { } warning)
        {
            terminal.Warn(warning);
        }

        Upgrade(workspace);
        return workspace;
    }

    public void Upgrade(Workspace workspace)
    {
        if (workspace.Maintenance.Upgrade() is { } news)
        {
            terminal.Tell(news, Tone.Caution);
        }
    }

    /// <summary>A command that has no database logs only a defect of ours, and does so beside the usual one.</summary>
    public void LogFault(Exception error)
    {
        string command = parsed.CommandResult.Command.Name;
        _log ??= LogEvents.IsExpected(error) ? null : new LogFile(WorkspaceOptions.DefaultLocation, command);
        _log?.Fault($"The command {command}", error);
    }

    public void Dispose() => _log?.Dispose();

    private T? Read<T>(string name, Func<string, T> parse)
        where T : struct
    {
        try
        {
            return Value(name) is { } text ? parse(text) : null;
        }
        catch (InputException error)
        {
            throw new InputException($"--{name}: {error.Message}");
        }
    }

    private System.CommandLine.Parsing.OptionResult? Result(string name) =>
        parsed.CommandResult.Command.Options.FirstOrDefault(option => option.Name == $"--{name}") is { } option
            ? parsed.GetResult(option)
            : null;
}
