using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Imports;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Calculator;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Input;

namespace CouplerBench.Cli.Calculator;

internal static class CalculatorCommands
{
    private enum ChartKind
    {
        Directivity,
        Vswr,
        Band,
    }

    public static Verb Errors() =>
        new Verb(
            "errors",
            "Work out the errors that directivity causes",
            "--directivity 25 40 --vswr 1.5 --power 100",
            Calculate
        )
            .Values("directivity", "DB", "One or more directivities", spaced: true)
            .Value("isolation", "DB", "With --coupling, in place of --directivity")
            .Value("coupling", "DB", "Adds the power at the coupled ports")
            .Unit()
            .Value("at", "FREQUENCY", "That unit at this frequency; otherwise where it is worst")
            .Value("forward-reading", "POWER", "The power at P3, in W or dBm: what is true at the load?")
            .Value("reflected-reading", "POWER", "The power at P4")
            .Value("meter-accuracy", "PERCENT", "How far each of those two readings may be off")
            .Value("vswr", "RATIO", "The load; VSWR 1.5 unless it is given in one of these four ways")
            .Value("return-loss", "DB", "The load, with either sign")
            .Value("rho", "NUMBER", "The load")
            .Value("reflected", "POWER", "The load")
            .Value("power", "POWER", "Forward power in W, mW, kW or dBm; 100 W unless given")
            .Value("impedance", "OHM", "50 unless given")
            .Flag("steps", "Show the working")
            .Value("reading", "VSWR", "My meter shows this; what can the true VSWR be?")
            .Value("alarm", "VSWR", "Which antennas can trip or escape this alarm?")
            .Value("within", "PERCENT", "What directivity keeps reflected power this accurate?")
            .Database()
            .Json();

    public static Verb Charts() =>
        new Verb(
            "chart",
            "Print or plot the directivity chart, the VSWR chart, or one unit across its band",
            "directivity --directivity 25 40 --vswr 1.2 1.5 2",
            Draw
        )
            .Operand("KIND", "directivity, vswr or band")
            .Values("directivity", "DB", "The directivities", spaced: true)
            .Values("vswr", "RATIO", "The loads", spaced: true)
            .Values("return-loss", "DB", "The loads, by return loss", spaced: true)
            .Value("power", "POWER", "The forward power of the VSWR chart; 100 W unless given")
            .Unit()
            .Value("alarm", "VSWR", "band: which antennas can trip or escape this alarm?")
            .Value("out", "FILE", "A .csv or .svg file")
            .Flag("force", "Replace that file if it exists")
            .Database()
            .Json();

    private static int Calculate(Invocation call)
    {
        var calculation = Ask(call, call.Value);
        if (call.Json)
        {
            calculation.WriteJson(call.Terminal.Output);
        }
        else
        {
            call.Terminal.Show(CalculatorReport.Of(calculation, call.Flag("steps")));
        }

        return ExitCode.Pass;
    }

    private static Verb Unit(this Verb verb) =>
        verb.Value("run", "RUN", "Takes the directivity of a stored run")
            .Value("file", "FILE", "Takes it from a three- or four-port file")
            .Value("ports", "LIST", "That file's ports that are P1 to P4; otherwise they are worked out");

    private static Calculation Ask(Invocation call, Func<string, string?> option)
    {
        var calculation = Calculation.Parse(option, Measured(call));
        call.Terminal.Tell(calculation.Unit is { } unit ? CalculatorReport.Subject(unit) : []);
        return calculation;
    }

    private static RunRecord? Measured(Invocation call)
    {
        var (reference, path) = (call.Value("run"), call.Value("file"));
        if ((reference is not null && path is not null) || (path is null && call.Value("ports") is not null))
        {
            throw new InputException("Give either --run, or --file with its --ports.");
        }

        if (path is not null)
        {
            var importer = new Importer(null, call.Bench, call.Clock);
            return importer.Matrix(DataSource.Read(path, hash: false), call.Value("ports"), new RunLabels("file"));
        }

        using var workspace = reference is null ? null : call.OpenWorkspace();
        return workspace?.Runs.Load(reference!);
    }

    private static Chart ChartOf(ChartKind kind, Invocation call)
    {
        string[] foreign = kind switch
        {
            ChartKind.Band => ["directivity", "power"],
            _ => [kind == ChartKind.Vswr ? "directivity" : "power", "run", "file", "alarm"],
        };
        foreach (string option in foreign.Where(option => call.Value(option) is not null))
        {
            call.Terminal.Warn($"--{option} has no part in the {kind.Word()} chart.");
        }

        if (kind == ChartKind.Band && (call.Value("run") ?? call.Value("file")) is null)
        {
            throw new InputException("The band chart is of one unit. Give --run or --file.");
        }

        return kind switch
        {
            ChartKind.Band => BandChart.Of(
                Ask(call, name => name is "vswr" or "return-loss" or "alarm" ? call.Value(name) : null)
            ),
            ChartKind.Vswr => Chart.Vswr(call.Value),
            _ => Chart.Directivity(call.Value),
        };
    }

    private static int Draw(Invocation call)
    {
        var chart = ChartOf(Keyword.Parse<ChartKind>(call.Operand("KIND")!, "chart"), call);
        string? path = call.Value("out");
        switch (Path.GetExtension(path)?.ToLowerInvariant())
        {
            case null when call.Json:
                chart
                    .CsvRows.ToList()
                    .ForEach(row =>
                        call.Terminal.ShowJson(json =>
                            chart.CsvHeader.Zip(row).ToList().ForEach(cell => json.Number(cell.First, cell.Second))
                        )
                    );
                break;
            case null:
                call.Terminal.Show([chart.Table]);
                break;
            case ".csv":
                OutputFile.Write(path!, call.Flag("force"), chart.WriteCsv);
                break;
            case ".svg":
                byte[] svg = Encoding.UTF8.GetBytes(PlotStyle.SvgFile(chart.Figure));
                OutputFile.Write(path!, call.Flag("force"), file => file.Write(svg));
                break;
            default:
                throw new InputException($"--out {path}: name a .csv or an .svg file.");
        }

        return ExitCode.Pass;
    }
}
