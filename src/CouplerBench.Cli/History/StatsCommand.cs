using CouplerBench.Cli.Shell;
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
        using var workspace = call.OpenWorkspace();
        if (call.Flag("gauge"))
        {
            var gauge = workspace.Statistics.Gauge(filter, simulated, call.Abort);
            call.Show(() => new GaugeJson(gauge.Studies), gauge.Blocks);
            return ExitCode.Pass;
        }

        var production = workspace.Statistics.Production(filter, simulated, byStation, call.Abort);
        call.Show(() => new StatisticsJson(production.Population, production.Stations), production.Blocks);
        return ExitCode.Pass;
    }
}
