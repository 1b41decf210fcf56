using System.Text.Json;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Statistics;

/// <summary>Statistics as other programs read them. These names are a promise.</summary>
public static class StatisticsJson
{
    public static void WritePopulation(this Utf8JsonWriter json, Population population)
    {
        json.WriteYields(population);
        json.WriteNumber("inconclusive", population.InconclusiveFirst);
        json.WriteBoolean("simulated", population.Simulated);
        json.Texts("warnings", StatisticsReport.Warnings(population).Select(warning => $"{warning}"));
        json.Texts("attention", Attention.Of(population).Select(concern => concern.Text));
        json.Objects("pareto", population.Pareto, check =>
        {
            json.WriteKey(check.Key);
            json.WriteNumber("failures", check.Failures);
        });
        json.Objects("checks", population.Checks, json.WriteCheck);
    }

    public static void WriteStations(this Utf8JsonWriter json, StationComparison comparison) =>
        json.Objects("stations", comparison.Stations, station =>
        {
            json.WriteString("station", station.Name);
            json.WriteYields(station.Population);
            json.Objects("checks", comparison.Checks.Where(each => each.Station == station.Name), each =>
            {
                json.WriteCheck(each.Check);
                json.Number("offset", each.Offset);
                json.Number("p", each.P);
                json.WriteBoolean("differs", each.Differs);
            });
        });

    public static void WriteGauges(this Utf8JsonWriter json, IEnumerable<(CheckKey Key, GaugeStudy Study)> studies) =>
        json.Objects("gauge", studies, entry =>
        {
            var study = entry.Study;
            json.WriteKey(entry.Key);
            json.WriteNumber("serials", study.Parts);
            json.WriteNumber("operators", study.Operators);
            json.WriteNumber("trials", study.Trials);
            json.Number("repeatability", study.Repeatability);
            json.Number("reproducibility", study.Reproducibility);
            json.Number("grr", study.Gauge);
            json.Number("part_to_part", study.PartToPart);
            json.Number("total", study.Total);
            json.Number("grr_percent", 100 * study.Gauge / study.Total);
            json.Number("tolerance_percent", 100 * study.OfTolerance(study.Gauge));
            json.Texts("problems", study.Problems);
            json.Number("ndc", study.Categories);
            json.Number("interaction_p", study.InteractionP);
        });

    private static void WriteYields(this Utf8JsonWriter json, Population population)
    {
        json.WriteNumber("units", population.Units);
        json.WriteNumber("never_judged", population.NeverJudged);
        json.Number("first_pass_yield", population.FirstPassYield);
        json.Number("final_yield", population.FinalYield);
    }

    private static void WriteKey(this Utf8JsonWriter json, CheckKey key)
    {
        json.WriteLimit(key.Limit);
        json.WriteString("part", key.Part);
        json.WriteString("directivity_definition", key.Definition?.Word());
    }

    private static void WriteCheck(this Utf8JsonWriter json, CheckStatistics check)
    {
        var chart = check.Chart;
        json.WriteKey(check.Key);
        json.WriteNumber("n", check.Runs.Count);
        json.Number("mean", chart.Mean);
        json.Number("sigma_within", chart.SigmaWithin);
        json.Number("sigma_overall", chart.SigmaOverall);
        json.Number("cpk", check.Cpk);
        json.Number("ppk", check.Ppk);
        json.WriteBoolean("provisional", check.Provisional);
        json.Number("lcl", chart.Lcl);
        json.Number("ucl", chart.Ucl);
        json.Number("moving_range_mean", chart.MeanMovingRange);
        json.Number("moving_range_ucl", chart.MovingRangeUcl);
        json.Texts("moving_range_signals", chart.MovingRangeSignals.Select(index => check.Runs[index].Serial));
        json.Objects("signals", chart.Signals, signal =>
        {
            json.WriteNumber("rule", signal.Rule);
            json.WriteString("serial", check.Runs[signal.Index].Serial);
            json.WriteString("run", check.Runs[signal.Index].Id);
        });
    }
}
