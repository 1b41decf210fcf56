using CouplerBench.Core.Runs;
using CouplerBench.Files.Imports;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Campaigns.Plant.Invariants;

/// <summary>A run's sweeps, saved one to a file and either way round, read as the run did.</summary>
internal static class SavedAsFiles
{
    public static void Require(Site site, RunRecord run, Importer importer)
    {
        var measurement = run.Measurement!;
        var pairs = measurement.Sweeps.Select(sweep => sweep.Hookup.AnalyzerPorts.Order().ToList()).ToList();
        bool areWhole = measurement.Sweeps.All(sweep => sweep is { Readings.Count: 4, Insisted: false });
        if (
            !areWhole
            || pairs.Exists(pair => pair.Count != 2)
            || pairs.DistinctBy(pair => (pair[0], pair[1])).Count() < pairs.Count
        )
        {
            return;
        }

        var files = measurement.Sweeps.Select(
            (sweep, i) => FileOf(measurement, sweep, site.Dice.OneIn(2) ? pairs[i] : [pairs[i][1], pairs[i][0]])
        );
        var record = importer.Sweeps([.. files], new RunLabels(run.Run.Serial, "L1"));
        site.Tally.Count("runs judged again from two-port files");
        if (importer.Sequence!.Specification.CorrectsLoads)
        {
            return;
        }

        // The files lack the fixtures' losses, so their intervals differ, and with them the point that decides.
        foreach (var live in run.Traces.Where(trace => run.Run.Checks.Any(check => check.Channel == trace.Channel)))
        {
            var saved = record.Traces.FirstOrDefault(each => each.Channel == live.Channel);
            bool same = saved?.Values.Zip(live.Values).All(pair => Math.Abs(pair.First - pair.Second) < 1e-6) == true;
            Site.Require(same, 3, $"{live.Channel} reads otherwise from two-port files");
        }
    }

    private static (DataSource, SignalPath) FileOf(Measurement measurement, Sweep sweep, List<Port> ports)
    {
        var parameters = SParameter
            .Among([1, 2])
            .Select(each => (each, sweep.Find(new(ports[each.Source - 1], ports[each.Receiver - 1]))!.Values));
        var network = Network.Of(measurement.FrequencyHz, measurement.ImpedanceOhm, parameters);
        return (
            new DataSource($"{ports[0]}-{ports[1]}.s2p", network, null) { PortsAreStated = true },
            new SignalPath(ports[0], ports[1])
        );
    }
}
