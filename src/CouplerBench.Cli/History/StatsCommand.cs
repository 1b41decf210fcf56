using CouplerBench.Cli.Shell;
using CouplerBench.Reports.Statistics;

namespace CouplerBench.Cli.History;

internal static class StatsCommand
{
    public static Verb Create() =>
        new Verb("stats", "Yield, Pareto, capability and control limits", "--lot L1 --simulated", Run)
            .Flag("simulated", "Count simulated runs instead of real ones")
            .Value("by", "GROUP", "Compare by lot, station, operator or calibration")
            .Flag("gauge", "A gauge R&R over serials and operators instead")
            .Filters()
            .Database()
            .Json();

    private static int Run(Invocation call)
    {
        var (filter, simulated, by) = (call.Filter, call.Flag("simulated"), call.Word<Grouping>("by"));
        using var workspace = call.OpenWorkspace();
        if (call.Flag("gauge"))
        {
            var gauge = workspace.Gauges.Result(filter, simulated, call.Abort);
            call.Show(() => new GaugeJson(gauge.Studies), gauge.Blocks);
            return ExitCode.Pass;
        }

        var production = workspace.Statistics.Production(filter, simulated, by, call.Abort);
        call.Show(() => new StatisticsJson(production.Population, production.Groups), production.Blocks);
        return ExitCode.Pass;
    }
}
