using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Statistics;

/// <summary>
/// The units behind some runs. A unit is a part and a serial, and counts once.
/// </summary>
public sealed class Population
{
    /// <param name="newestFirst">As history gives them.</param>
    /// <param name="simulated">Count simulated runs instead of real ones.</param>
    /// <param name="wholeUnits">False where the runs are those of one stage or one station.</param>
    public Population(IEnumerable<Run> newestFirst, bool simulated, bool wholeUnits)
    {
        var counting = new List<Run>();
        foreach (var run in newestFirst)
        {
            LeftOutAsOtherKind += run.Simulated != simulated ? 1 : 0;
            Altered += run is { Altered: true, Standing.Voided: false } ? 1 : 0;
            counting.AddRange(run.Simulated == simulated && UnitYield.Counts(run) ? [run] : []);
        }

        var ages = counting.Index().ToDictionary(each => each.Item.Id, each => each.Index);
        var units = counting.GroupBy(UnitKey.Of).Select(runs => runs.ToList()).ToList();
        var judged = units.Select(runs => UnitYield.Of(runs, wholeUnits)).OfType<UnitYield>();
        Yields = [.. judged.OrderByDescending(unit => ages[unit.First.Id])];
        FirstRuns =
        [
            .. Yields.SelectMany(unit => unit.FirstTests)
            .Where(run => !run.Standing.InDoubt)
            .OrderByDescending(run => ages[run.Id]),
        ];
        Statuses = units.ConvertAll(runs => runs[0].Unit!.Status);
        Stages = wholeUnits ? ByStage(counting, simulated) : [];
        Simulated = simulated;
    }

    /// <summary>One for each unit that was judged, oldest first.</summary>
    public IReadOnlyList<UnitYield> Yields { get; }

    /// <summary>Where each unit stands now, judged or not.</summary>
    public IReadOnlyList<UnitStatus> Statuses { get; }

    /// <summary>Empty where no sequence names a stage.</summary>
    public IReadOnlyList<(string Name, Population Population)> Stages { get; }

    public bool Simulated { get; }

    public int Units => Yields.Count;

    /// <summary>Units with only errors, aborts, or runs without limits.</summary>
    public int NeverJudged => Statuses.Count - Units;

    /// <summary>Simulated runs where real ones were asked for, or the reverse.</summary>
    public int LeftOutAsOtherKind { get; }

    /// <summary>Runs that cannot count, since their records are damaged.</summary>
    public int Altered { get; }

    public int PassedFirst => Yields.Count(unit => unit.PassedFirst);

    public int PassedFinally => Yields.Count(unit => unit.PassedFinally);

    public int InconclusiveFirst =>
        Yields.Count(unit => unit.FirstTests.Any(run => run.Verdict == Verdict.Inconclusive));

    public double FirstPassYield => (double)PassedFirst / Units;

    public double FinalYield => (double)PassedFinally / Units;

    /// <summary>The first test of each unit in each stage, oldest first. Readings in doubt are left out.</summary>
    public IReadOnlyList<Run> FirstRuns { get; }

    public IReadOnlyList<CheckStatistics> Checks => field ??= CheckStatistics.Of(FirstRuns);

    public IEnumerable<CheckStatistics> Pareto =>
        Checks.Where(check => check.Failures > 0).OrderByDescending(check => check.Failures);

    /// <summary>
    /// Whether the units were held to more than one set of limits, which a yield would otherwise hide.
    /// </summary>
    public bool MixedLimits =>
        Checks.Any(check =>
            FirstRuns.Any(run =>
                run.Basis.Stage == check.Key.Stage
                && (run.Part != check.Key.Part || run.Checks.All(each => each.Limit != check.Limit))
            )
        )
        || FirstRuns.Select(run => (run.Definition, run.Rule)).Distinct().Count() > 1;

    /// <summary>The verdict that the runs were selected by, if they were.</summary>
    public Verdict? OnlyVerdict { get; init; }

    /// <summary>The program's own calibrations, of any time and station.</summary>
    public IEnumerable<Run> Calibrations { get; init; } = [];

    /// <summary>The first unit of each lot, and the calibrations of these units' stations.</summary>
    public IReadOnlyList<Milestone> Milestones =>
        field ??= [
            .. FirstRuns
                .Where(run => run.Lot is not null)
                .DistinctBy(run => run.Lot)
                .Select(run => new Milestone(run.Started, $"lot {run.Lot}")),
            .. from run in Calibrations
            join station in FirstRuns.Select(unit => unit.Station).Distinct() on run.Station equals station
            where run.Completed && run.Simulated == Simulated
            select new Milestone(run.Started, "a calibration"),
        ];

    /// <summary>A check's name, with its part and definition where those differ between checks.</summary>
    public string NameOf(CheckKey key)
    {
        bool parts = Checks.Any(other => other.Key.Part != key.Part);
        bool definitions =
            key.Definition is not null
            && Checks.Any(other => (other.Key.Definition ?? key.Definition) != key.Definition);
        string part = parts ? $"{key.Part ?? "No part"}: " : "";
        string definition = definitions ? $" ({key.Definition!.Value.Word()})" : "";
        string stage = key.Stage is null ? "" : $"{key.Stage}: ";
        return part + stage + ReportText.Name(key.Limit) + definition;
    }

    private static List<(string, Population)> ByStage(List<Run> newestFirst, bool simulated) =>
        [
            .. newestFirst
                .Where(run => run.Basis.Stage is not null)
                .GroupBy(run => run.Basis.Stage!)
                .OrderBy(stage => stage.First().Basis.Stages.TakeWhile(name => name != stage.Key).Count())
                .Select(stage => (stage.Key, new Population(stage, simulated, wholeUnits: false))),
        ];
}
