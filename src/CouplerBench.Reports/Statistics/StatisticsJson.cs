using System.Text.Json.Serialization;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Statistics.Changes;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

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

public sealed class StatisticsJson(Population population, GroupComparison? groups) : YieldJson(population)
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

    public IEnumerable<ProcessChangeJson> Changes =>
        Statistics.Attention.Changes(Population).Select(each => new ProcessChangeJson(each.Check, each.Change));

    public IEnumerable<ParetoJson> Pareto => Population.Pareto.Select(check => new ParetoJson(check));

    public IEnumerable<CapabilityJson> Checks => Population.Checks.Select(check => new CapabilityJson(check));

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<StationYieldJson>? Stations =>
        groups?.By == Grouping.Station
            ? groups.Groups.Select(each => new StationYieldJson(each.Name, each.Population, groups))
            : null;

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IEnumerable<GroupYieldJson>? Groups =>
        groups?.By is not (null or Grouping.Station)
            ? groups.Groups.Select(each => new GroupYieldJson(each.Name, each.Population, groups))
            : null;
}

public sealed class StageYieldJson(string name, Population population) : YieldJson(population)
{
    [JsonPropertyOrder(-1)]
    public string Stage => name;
}

public class GroupYieldJson(string name, Population population, GroupComparison all) : YieldJson(population)
{
    [JsonPropertyOrder(-1)]
    public string Name => name;

    public IEnumerable<GroupCheckJson> Checks =>
        all.Checks.Where(each => each.Group == name).Select(each => new GroupCheckJson(each));
}

public sealed class StationYieldJson(string name, Population population, GroupComparison all)
    : GroupYieldJson(name, population, all)
{
    [JsonPropertyOrder(-2)]
    public string Station => Name;
}

public sealed class ProcessChangeJson(CheckStatistics check, ProcessChange change) : CheckKeyJson(check.Key)
{
    public ChangeKind Kind => change.Kind;

    /// <summary>Negative where the value fell.</summary>
    public double Size => change.Size;

    public bool TowardsLimit => change.IsTowards(check.Limit);

    public ChangeCourse Course => change.Course;

    public string Since => Formats.Timestamp(check.Runs[change.First].Started);

    public string Until => Formats.Timestamp(check.Runs[change.Last].Started);

    public IEnumerable<string> Lots =>
        change.Group is null ? ChangeText.LotsOf(check.Runs, change.First, change.Last) : [];

    public Grouping? By => change.Group?.By;

    public string? Group => change.Group?.Name;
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

public sealed class GroupCheckJson(GroupCheck compared) : CapabilityJson(compared.Check)
{
    public double Offset => compared.Offset;

    public double P => compared.P;

    public bool Differs => compared.Differs;
}
