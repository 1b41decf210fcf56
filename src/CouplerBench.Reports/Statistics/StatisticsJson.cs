using System.Text.Json.Serialization;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Statistics;

/// <summary>Statistics as other programs read them. These names are a promise.</summary>
public class YieldJson(Population population)
{
    public int Units => population.Units;

    public int NeverJudged => population.NeverJudged;

    public double FirstPassYield => population.FirstPassYield;

    public double FinalYield => population.FinalYield;

    protected Population Population => population;
}

public sealed class StatisticsJson(Population population, StationComparison? stations) : YieldJson(population)
{
    public int Inconclusive => Population.InconclusiveFirst;

    public bool Simulated => Population.Simulated;

    public Dictionary<string, int> Statuses =>
        Enum.GetValues<UnitStatus>()
            .ToDictionary(status => status.Word(), status => Population.Statuses.Count(each => each == status));

    public IEnumerable<StageYieldJson> Stages =>
        Population.Stages.Select(each => new StageYieldJson(each.Name, each.Population));

    public IEnumerable<string> Warnings => StatisticsReport.Warnings(Population).Select(warning => $"{warning}");

    public IEnumerable<string> Attention => Statistics.Attention.Of(Population).Select(concern => concern.Text);

    public IEnumerable<ParetoJson> Pareto => Population.Pareto.Select(check => new ParetoJson(check));

    public IEnumerable<CapabilityJson> Checks => Population.Checks.Select(check => new CapabilityJson(check));

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<StationYieldJson>? Stations =>
        stations?.Stations.Select(each => new StationYieldJson(each.Name, each.Population, stations.Checks));
}

public sealed class StageYieldJson(string name, Population population) : YieldJson(population)
{
    [JsonPropertyOrder(-1)]
    public string Stage => name;
}

public sealed class StationYieldJson(string name, Population population, IEnumerable<StationCheck> all)
    : YieldJson(population)
{
    [JsonPropertyOrder(-1)]
    public string Station => name;

    public IEnumerable<StationCheckJson> Checks =>
        all.Where(each => each.Station == name).Select(each => new StationCheckJson(each));
}

public class CheckKeyJson(CheckKey key) : LimitJson(key.Limit)
{
    public string? Part => key.Part;

    public string? Stage => key.Stage;

    public DirectivityDefinition? DirectivityDefinition => key.Definition;
}

public sealed class ParetoJson(CheckStatistics check) : CheckKeyJson(check.Key)
{
    public int Failures => check.Failures;
}

public sealed record SignalJson(int Rule, string Serial, string Run);

public class CapabilityJson(CheckStatistics check) : CheckKeyJson(check.Key)
{
    public int N => check.Runs.Count;

    public double Mean => check.Chart.Mean;

    public double SigmaWithin => check.Chart.SigmaWithin;

    public double SigmaOverall => check.Chart.SigmaOverall;

    public double Cpk => check.Cpk;

    public double Ppk => check.Ppk;

    public bool Provisional => check.Provisional;

    public double Lcl => check.Chart.Lcl;

    public double Ucl => check.Chart.Ucl;

    public double MovingRangeMean => check.Chart.MeanMovingRange;

    public double MovingRangeUcl => check.Chart.MovingRangeUcl;

    public IEnumerable<string> MovingRangeSignals =>
        check.Chart.MovingRangeSignals.Select(index => check.Runs[index].Serial);

    public IEnumerable<SignalJson> Signals =>
        check.Chart.Signals.Select(
            each => new SignalJson(each.Rule, check.Runs[each.Index].Serial, check.Runs[each.Index].Id)
        );
}

public sealed class StationCheckJson(StationCheck compared) : CapabilityJson(compared.Check)
{
    public double Offset => compared.Offset;

    public double P => compared.P;

    public bool Differs => compared.Differs;
}
