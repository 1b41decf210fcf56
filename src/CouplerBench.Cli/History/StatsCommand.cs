using CouplerBench.Cli.Shell;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Statistics;

namespace CouplerBench.Cli.History;

internal static class StatsCommand
{
    private enum Grouping
    {
        Station,
    }

    public static Verb Create() =>
        new Verb("stats", "Yield, Pareto, capability and control limits", "--lot L1 --simulated", Run)
            .Flag("simulated", "Count simulated runs instead of real ones")
            .Value("by", "station", "Compare the stations")
            .Flag("gauge", "A gauge R&R over serials and operators instead")
            .Filters()
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var (filter, simulated, byStation) = (
            call.Filter,
            call.Flag("simulated"),
            call.Word<Grouping>("by") is not null
        );
        using var database = call.OpenDatabase();
        var runs = database
            .History.Runs(filter)
            .Select(run => call.Abort.IsCancellationRequested ? throw new OperationCanceledException() : run);
        if (call.Flag("gauge"))
        {
            var studies = GaugeStudy.OfRuns(runs, simulated);
            Block[] notice = simulated ? [new Paragraph(Words.Simulated, Tone.Caution)] : [];
            return Present(
                call,
                json => json.WriteGauges(studies),
                () => [.. notice, .. studies.SelectMany(each => StatisticsReport.Of(each.Key, each.Study))]
            );
        }

        var population = new Population(runs, simulated);
        var stations = byStation ? new StationComparison(runs, simulated) : null;
        void WriteJson(System.Text.Json.Utf8JsonWriter json)
        {
            json.WritePopulation(population);
            if (stations is not null)
            {
                json.WriteStations(stations);
            }
        }

        return Present(call, WriteJson, () =>
            [.. StatisticsReport.Of(population), .. stations is null ? [] : StatisticsReport.Of(stations)]
        );
    }

    private static int Present(Invocation call, Action<System.Text.Json.Utf8JsonWriter> json, Func<Block[]> blocks)
    {
        if (call.Json)
        {
            call.Terminal.ShowJson(json);
        }
        else
        {
            call.Terminal.Show(blocks());
        }

        return ExitCode.Pass;
    }
}
