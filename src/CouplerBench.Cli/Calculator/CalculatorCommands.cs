using System.Text;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Judging;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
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
            .Value("run", "RUN", "Takes the directivity of a stored run")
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
            "Print or plot the directivity chart or the VSWR chart",
            "directivity --directivity 25 40 --vswr 1.2 1.5 2",
            Draw
        )
            .Operand("KIND", "directivity or vswr")
            .Values("directivity", "DB", "The directivities", spaced: true)
            .Values("vswr", "RATIO", "The loads", spaced: true)
            .Values("return-loss", "DB", "The loads, by return loss", spaced: true)
            .Value("power", "POWER", "The forward power of the VSWR chart; 100 W unless given")
            .Value("out", "FILE", "A .csv or .svg file")
            .Flag("force", "Replace that file if it exists")
            .Json();

    private static int Calculate(Invocation call)
    {
        var calculation = Calculation.Parse(
            call.Value,
            call.Value("run") is { } reference ? RangesOf(call, reference) : null
        );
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

    private static RunErrorRanges RangesOf(Invocation call, string reference)
    {
        using var workspace = call.OpenWorkspace();
        var run = workspace.Runs.Load(reference).Run;
        var ranges = run.ErrorRanges ?? throw new InputException($"Run {run.ShortId} has no directivity.");
        call.Terminal.Tell(
            $"Run {run.ShortId}{(run.Simulated ? " (SIMULATED)" : "")}: "
                + $"directivity at {ranges.Port} is worst at {ReportText.Hertz(ranges.AtHz)}."
        );
        call.Terminal.Tell(StandingText.Notes(run));
        return ranges;
    }

    private static int Draw(Invocation call)
    {
        var kind = Keyword.Parse<ChartKind>(call.Operand("KIND")!, "chart");
        string foreign = kind == ChartKind.Vswr ? "directivity" : "power";
        if (call.Value(foreign) is not null)
        {
            call.Terminal.Warn($"--{foreign} has no part in the {kind.Word()} chart.");
        }

        var chart = kind == ChartKind.Vswr ? Chart.Vswr(call.Value) : Chart.Directivity(call.Value);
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
