using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.History;

/// <summary>What other limits would do to some units.</summary>
/// <param name="Shown">Changes with the limits, the units and their verdicts.</param>
public sealed record Rejudgement(IReadOnlyList<ReevaluatedUnit> Units, string Shown, IReadOnlyList<Problem> Problems)
{
    private const int MostProblems = 10;

    public IEnumerable<Block> Blocks() =>
        [
            new Paragraph(ReevaluationReport.Summary(Units), Tone.Caution),
            .. Problems
                .DistinctBy(problem => $"{problem}")
                .Take(MostProblems)
                .Select(problem => Paragraph.Of(problem, Tone.Bad)),
            ReevaluationReport.Table(Units),
        ];
}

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

    /// <summary>The newest run that has a sequence, as a start for other limits.</summary>
    public static RunRecord? NewestWithLimits(Workspace workspace, RunFilter filter)
    {
        var newest = workspace
            .History.Runs(filter)
            .FirstOrDefault(run =>
                run is { Completed: true, Kind: RunKind.Measured or RunKind.Imported, SequenceName: not null }
            );
        return newest is null ? null : workspace.History.Load(newest.Id);
    }

    /// <summary>
    /// What the limits would make of each unit that they are meant for. The others are left out, with a warning.
    /// </summary>
    public Rejudgement Preview(RunFilter filter, CancellationToken abort)
    {
        List<Problem> problems = [];
        var (all, newest) = (LatestData(filter, problems.Add), edited ? NewestWithLimits(workspace, filter) : null);
        var sequence = newest is null ? _single : SequenceFile.Edited(limits, newest);

        // Edited text that names no one part is meant for the units of the sequence that it began as.
        bool IsMeant(Run run) =>
            sequence is { Part: not null, PartRow: null } || newest is null
                ? sequence is null || !Reevaluation.IsOtherPart(run, sequence)
                : run.Part == newest.Run.Part || run.SequenceName == newest.Run.SequenceName;

        if (all.FindAll(run => !IsMeant(run)) is { Count: > 0 } others)
        {
            string parts = PlainText.List(others.Select(run => PlainText.Quote(run.Part ?? "no part")).Distinct());
            problems.Add(
                $"{PlainText.Count(others.Count, "unit")} stayed out, since these limits are not those of {parts}."
            );
        }

        List<Run> judged = [];
        var units = all.FindAll(IsMeant)
            .ConvertAll(run =>
            {
                abort.ThrowIfCancellationRequested();
                return TryJudge(run, record => judged.Add(record.Run), problems.Add);
            });
        return judged.Count > 0
            ? new Rejudgement(units, Judgement.Of(judged), problems)
            : throw new InputException(problems[^1]);
    }

    /// <summary>Stores what a preview has shown, but for what is stored already.</summary>
    public void Keep(Rejudgement shown)
    {
        foreach (var unit in shown.Units.Where(unit => unit.WouldBe is not null))
        {
            workspace.Runs.StoreOnce(Judge(unit.Was.Id));
        }
    }

    public RunRecord Judge(string reference)
    {
        var original = workspace.History.Load(reference);
        var sequence = edited ? SequenceFile.Edited(limits, original) : SequenceFor(original.Run);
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
        var units = LatestData(filter, warn);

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

    private List<Run> LatestData(RunFilter filter, Action<Problem> warn)
    {
        string? stage = SequenceFile.StageOf(limits);
        var ofStage = workspace.Runs.List(filter).Where(run => stage is null || (run.Basis.Stage ?? stage) == stage);
        var units = LotEntry.LatestData(ofStage, text => warn(text));
        units.Reverse();
        return units.Count > 0 ? units : throw new InputException("No finished measurement matches.");
    }

    private Sequence SequenceFor(Run run) =>
        _single
        ?? _byPart.GetValueOrDefault(run.Part ?? "")
        ?? (_byPart[run.Part ?? ""] = SequenceFile.Parse(limits, run.Part));
}
