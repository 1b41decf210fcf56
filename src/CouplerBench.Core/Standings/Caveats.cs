using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Standings;

/// <summary>What the papers of a unit that has passed must add, since the pass may not have been meant.</summary>
internal static class Caveats
{
    /// <param name="production">The production runs that may decide, the latest first.</param>
    public static string? Of(Unit unit, List<Run> production, StandingRecords records)
    {
        if (unit.Status != UnitStatus.Pass)
        {
            return null;
        }

        var deciding = unit.Stages.Select(stage => stage.Run!).ToList();
        var sentences = deciding
            .Select(run => DataOfAnotherUnit(run, records))
            .Prepend(FailThatWasNotRepeated(deciding[^1], production))
            .OfType<string>()
            .ToList();
        return sentences.Count == 0 ? null : string.Join(' ', sentences);
    }

    /// <summary>
    /// A pass replaces a fail under another sequence, in a stage that was dropped, or before service.
    /// </summary>
    private static string? FailThatWasNotRepeated(Run deciding, List<Run> production)
    {
        var failed = production
            .Where(run => run.Judged)
            .DistinctBy(run => run.Basis.Stage ?? run.SequenceName)
            .FirstOrDefault(run => run.Verdict == Verdict.Fail);
        if (failed is null)
        {
            return null;
        }

        string since = deciding.Basis.Purpose == Purpose.Service ? "a service test" : "another sequence";
        return $"It failed {PlainText.Quote(failed.SequenceName ?? "")} in run {failed.ShortId}, and has passed only "
            + $"{since} since, {PlainText.Quote(deciding.SequenceName ?? "")}.";
    }

    private static string? DataOfAnotherUnit(Run run, StandingRecords records) =>
        records.DataChain(run).Find(source => source.Serial != run.Serial) is { } other
            ? $"Run {run.ShortId} judges the data of run {other.ShortId}, which has the serial "
                + $"{PlainText.Quote(other.Serial)}."
            : null;
}
