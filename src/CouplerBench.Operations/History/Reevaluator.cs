using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.History;

/// <summary>Judges stored runs against another sequence's limits.</summary>
/// <param name="limits">
/// A sequence's text. If it is that of a family, each run is held to its own part's row of today.
/// </param>
/// <param name="edited">
/// The text is a stored sequence that someone has changed on a page. It may not read the server's files, so each run
/// keeps its stored row.
/// </param>
public sealed class Reevaluator(Workspace workspace, SourceText limits, bool edited = false)
{
    private readonly Sequence? _single =
        !edited && SequenceFamily.Of(limits) is null ? SequenceFile.Parse(limits) : null;
    private readonly Dictionary<string, Sequence> _byPart = [];
    public string? By { get; init; }

    /// <summary>Null for that of each original.</summary>
    public Purpose? Purpose { get; init; }

    /// <summary>Each result is kept as a linked run.</summary>
    public bool Store { get; init; }

    /// <summary>The sequence of the newest run that has one, as a start for other limits.</summary>
    public static SourceText? NewestLimits(Workspace workspace, RunFilter filter)
    {
        var newest = workspace
            .History.Runs(filter)
            .FirstOrDefault(run =>
                run is { Completed: true, Kind: RunKind.Measured or RunKind.Imported, SequenceName: not null }
            );
        return newest is null ? null : workspace.History.Load(newest.Id).Sequence;
    }

    public RunRecord Judge(string reference)
    {
        var original = workspace.History.Load(reference);
        var sequence = edited ? SequenceFile.Restore(original with { Sequence = limits })! : SequenceFor(original.Run);
        var options =
            new ReevaluationOptions(By, Purpose, workspace.Units.ToCompareWith(sequence, UnitKey.Of(original.Run)));
        var record = Reevaluation.Of(
            original,
            BenchFile.Restore(original.Bench),
            sequence,
            workspace.Bench,
            options,
            workspace.Clock.GetUtcNow()
        );
        return Store ? workspace.Runs.Store(record) : workspace.Runs.Preview(record);
    }

    /// <summary>
    /// Each unit's latest measurement in the stage that the limits are for, oldest first.
    /// </summary>
    public List<Run> Units(RunFilter filter, Action<Problem> warn)
    {
        string? stage = SequenceFile.StageOf(limits);
        var ofStage = workspace.Runs.List(filter).Where(run => stage is null || (run.Basis.Stage ?? stage) == stage);
        var units = LotEntry.LatestData(ofStage, text => warn(text));
        units.Reverse();

        if (
            _single is { } sequence
            && units.Count(run => Reevaluation.IsOtherPart(run, sequence)) is > 0 and var others
        )
        {
            warn(
                $"The limits are those of {sequence.Part}, "
                    + $"which is not the part of {PlainText.Count(others, "unit")}. {Phrase.Field("part")} selects one."
            );
        }

        if (units.Count == 0)
        {
            throw new InputException("No finished measurement matches.");
        }

        return units;
    }

    /// <summary>A unit that cannot be judged is reported, and does not stop the others.</summary>
    public ReevaluatedUnit TryJudge(Run run, Action<RunRecord> judged, Action<Problem> problem)
    {
        try
        {
            var record = Judge(run.Id);
            judged(record);
            return new ReevaluatedUnit(run, record.Run.Verdict);
        }
        catch (InputException error)
        {
            problem(Problem.Of(error));
            return new ReevaluatedUnit(run, null);
        }
    }

    private Sequence SequenceFor(Run run) =>
        _single
        ?? _byPart.GetValueOrDefault(run.Part ?? "")
        ?? (_byPart[run.Part ?? ""] = SequenceFile.Parse(limits, run.Part));
}
