using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Cli.Setup;

internal static class InitCommand
{
    private static readonly string[] Figures = ["part", "kind", "from", "to", "coupling", "directivity", "vna-ports"];

    public static Verb Create() =>
        new Verb(
            "init",
            "Write a starter bench file, examples and schemas, and a first sequence from a datasheet",
            "--part C20 --kind dual --from 1GHz --to 2GHz --coupling 20 --directivity 25",
            Run
        )
            .Operand("DIR", "Where to write them; here unless given", least: 0)
            .Value("part", "TEXT", "The part number, which also names the sequence")
            .Value("kind", "WORD", PlainText.List(Keyword.All<PartKind>(), "or"))
            .Value("from", "FREQUENCY", "The start of its band")
            .Value("to", "FREQUENCY", "The end of its band")
            .Value("coupling", "DB", "Its nominal coupling")
            .Value("directivity", "DB", "Its least directivity")
            .Value("vna-ports", "N", "How many ports the analyzer has; 2 unless given")
            .Value("bench", "FILE", "Choose the hook-ups for this bench; the folder's bench.yaml unless given");

    private static int Run(Invocation call)
    {
        var first = FirstSequenceOf(call);
        string own = first is null ? "sequences/dual-30db.yaml" : $"sequences/{OutputFile.Safe(first.Part)}.yaml";
        if (first is not null)
        {
            SequenceFile.Parse(new SourceText(own, first.Text()));
            Write(call, own, first.Text(BenchOf(call)), mayExist: false);
        }

        var assembly = typeof(InitCommand).Assembly;
        foreach (string name in assembly.GetManifestResourceNames().Order(StringComparer.Ordinal))
        {
            // In the source tree the schemas are under docs.
            using var reader = new StreamReader(assembly.GetManifestResourceStream(name)!);
            Write(
                call,
                name,
                reader.ReadToEnd().Replace("../docs/schemas/", "../schemas/", StringComparison.Ordinal),
                mayExist: true
            );
        }

        foreach (string name in DriverCatalog.Names)
        {
            Write(call, $"drivers/{name}.yaml", DriverCatalog.Named(name).Source.Text, mayExist: true);
        }

        call.Terminal.Tell($"Try: couplerbench run {own} --bench bench.yaml --vna sim --serial A1 --yes");
        return ExitCode.Pass;
    }

    /// <summary>Null in a new folder. The starter bench's loads need no correction.</summary>
    private static Bench? BenchOf(Invocation call)
    {
        string own = Path.Combine(call.Operand("DIR") ?? "", "bench.yaml");
        try
        {
            return call.Value("bench") is not null ? call.Bench
                : File.Exists(own) ? BenchFile.Read(own)
                : null;
        }
        catch (InputException) when (call.Value("bench") is null)
        {
            call.Terminal.Warn(
                $"{own} has problems, so the hook-ups were not chosen for it. `couplerbench check` lists them."
            );
            return null;
        }
    }

    private static void Write(Invocation call, string name, string text, bool mayExist)
    {
        string path = Path.Combine(call.Operand("DIR") ?? "", name);
        bool exists = Path.Exists(path);
        if (!exists)
        {
            OutputFile.Write(path, replace: false, file => file.Write(Encoding.UTF8.GetBytes(text)));
        }

        if (exists && !mayExist)
        {
            throw new InputException($"{path} exists. Give another --part, or remove that file.");
        }

        call.Terminal.Result($"{(exists ? "kept " : "wrote")} {path}");
    }

    /// <summary>What the options leave open is asked of a person. Null if no sequence is wanted.</summary>
    private static FirstSequence? FirstSequenceOf(Invocation call)
    {
        bool begun = Array.Exists(Figures, name => call.Value(name) is not null);
        string part =
            begun || call.Terminal.Interactive
                ? Figure(
                    call,
                    "part",
                    "Part number for a first sequence (Enter alone writes none)",
                    text => text,
                    begun ? "my-coupler" : ""
                )
                : "";
        if (part.Length == 0)
        {
            return null;
        }

        var kind = Figure(
            call,
            "kind",
            $"Kind of part ({PlainText.List(Keyword.All<PartKind>(), "or")})",
            text => Keyword.Parse<PartKind>(text, "kind"),
            "directional"
        );
        return new FirstSequence(
            part,
            kind,
            Figure(call, "from", "Start of its band, like 1 GHz", Dimension.Frequency.Parse),
            Figure(call, "to", "End of its band", Dimension.Frequency.Parse),
            Figure(
                call,
                "coupling",
                "Nominal coupling in dB",
                Dimension.Decibels.Parse,
                kind == PartKind.Hybrid ? "3" : null
            ),
            Figure(call, "directivity", "Least directivity in dB", Dimension.Decibels.Parse),
            Figure(call, "vna-ports", "Ports of the analyzer", PortCount, "2")
        );
    }

    private static T Figure<T>(
        Invocation call,
        string option,
        string question,
        Func<string, T> parse,
        string? usual = null
    )
    {
        bool ask = call.Value(option) is null && call.Terminal.Interactive;
        while (true)
        {
            string? typed = ask
                ? call.Terminal.Ask($"{question}{(usual is null or "" ? "" : $" [{usual}]")}:", call.Abort)
                    ?? throw new OperationCanceledException()
                : call.Value(option);
            try
            {
                return parse(
                    (string.IsNullOrWhiteSpace(typed) ? usual : typed.Trim())
                        ?? throw new InputException("a first sequence needs it.")
                );
            }
            catch (InputException error)
            {
                if (!ask)
                {
                    throw new InputException($"--{option}: {error.Message}");
                }

                call.Terminal.Problem(error.Message);
            }
        }
    }

    private static int PortCount(string text)
    {
        if (text is not ['2' or '3' or '4'])
        {
            throw new InputException("give 2, 3 or 4.");
        }

        return text[0] - '0';
    }
}
