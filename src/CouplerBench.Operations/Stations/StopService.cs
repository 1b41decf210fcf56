using CouplerBench.Core.Benches;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Operations.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>What QA has allowed.</summary>
/// <param name="Freed">The last test of each unit that may now have one more.</param>
public sealed record Resumption(Remark Remark, IReadOnlyList<Run> Freed);

/// <summary>
/// Lifts what the bench's stop rules hold. Who said so, and why, is kept with the run that it follows.
/// </summary>
public sealed class StopService(Workspace workspace)
{
    /// <summary>Lets the station go on, starts its count of fails anew, and allows every unit one more test.</summary>
    /// <param name="station">Null for the station that tested last.</param>
    public Resumption Resume(string? station, string reason, string author)
    {
        var last = LastTest(station);
        var rules = workspace.Bench.StopAfter ?? BenchFile.Restore(workspace.History.Load(last.Id).Bench).StopAfter;
        long resumedAfter = workspace.History.LastWith(RemarkKind.Resume, last.Station);
        var serials = rules?.Retests is { } most
            ? workspace.History.SerialsTestedOften(last.Station, resumedAfter, most)
            : [];
        List<Run> freed =
        [
            .. Held(workspace.Standings(Depth.Listed, askPlant: false).UnitsOf(serials), rules, resumedAfter),
        ];
        return new(workspace.Runs.AddRemark(last, RemarkKind.Resume, reason, author).Remark, freed);
    }

    /// <summary>Lets this station go on after its fails in a row, and frees no unit.</summary>
    public void Restart(string reason, string author) =>
        workspace.Runs.AddRemark(LastTest(workspace.Bench.Station), RemarkKind.Restart, reason, author);

    /// <summary>Allows one unit one more test.</summary>
    /// <param name="part">Needed only where the serial is held for several.</param>
    public Resumption AllowRetest(string serial, string? part, string reason, string author)
    {
        var units = workspace.Units.Find(serial, part).ConvertAll(history => history.Unit);
        var last = units
            .SelectMany(unit => unit.Runs)
            .FirstOrDefault(run => run is { Kind: RunKind.Measured, FromPlant: false });
        var rules =
            workspace.Bench.StopAfter
            ?? (last is null ? null : BenchFile.Restore(workspace.History.Load(last.Id).Bench).StopAfter);
        long resumedAfter = workspace.History.LastWith(RemarkKind.Resume, last?.Station ?? "");
        List<Run> held = [.. Held(units, rules, resumedAfter).DistinctBy(UnitKey.Of)];
        if (held is not [var run])
        {
            throw new InputException(
                held.Count == 0
                    ? $"{PlainText.Quote(serial)} has not used up its retests, so it can be tested as it is."
                    : (Problem)$"Several units have the serial {PlainText.Quote(serial)}. Give {Phrase.Field("part")}."
            );
        }

        return new(workspace.Runs.AddRemark(run, RemarkKind.Retest, reason, author).Remark, held);
    }

    /// <summary>The last test of each unit that has used up its retests, in each stage where it has.</summary>
    private static IEnumerable<Run> Held(IEnumerable<Unit> units, StopRules? rules, long resumedAfter) =>
        from unit in units
        from stage in unit
            .Runs.Where(run => !run.FromPlant && StopRule.CountsAsTest(run, run.Basis.Stage))
            .GroupBy(run => run.Basis.Stage)
        where StopRule.OfUnit(rules, [.. stage], resumedAfter) is not null
        select stage.First();

    private Run LastTest(string? station)
    {
        var last = workspace
            .History.Runs(new RunFilter { Station = station })
            .FirstOrDefault(run => run.Kind == RunKind.Measured && run.Verdict != Verdict.Running);
        string of = station is null ? "" : $" of the station {PlainText.Quote(station)}";
        return last
            ?? throw new InputException(
                $"{Phrase.File(workspace.Name)} holds no test{of}, so nothing is stopped. {Remedy.NameStation.Advice()}"
            );
    }
}
