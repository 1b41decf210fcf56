using System.Collections.Immutable;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;

namespace CouplerBench.Campaigns.Plant.Model;

/// <summary>
/// The rules of standing, stated apart from the program, over one list of runs in the order in which they really
/// happened.
/// </summary>
internal sealed record StandingModel(ImmutableList<Entry> Entries)
{
    public Entry this[string id] => Entries.Find(entry => entry.Id == id)!;

    public bool Holds(string id) => Entries.Exists(entry => entry.Id == id);

    public StandingModel With(Entry entry) => new(Entries.Add(entry));

    public StandingModel Changing(Func<Entry, bool> which, Func<Entry, Entry> change) =>
        new(Entries.ConvertAll(entry => which(entry) ? change(entry) : entry));

    public Entry DataOf(Entry run) => run.Source is null ? run : DataOf(this[run.Source]);

    public StandingState StateOf(Entry run) =>
        VoidedBy(run) is not null ? StandingState.Void
        : Causes(run).Any() ? StandingState.Suspect
        : StandingState.Valid;

    /// <summary>The runs where a doubt of this one begins.</summary>
    public IEnumerable<string> Causes(Entry run)
    {
        string?[] links = run.Kind switch
        {
            RunKind.Measured => [run.Detail.Calibration?.RunId, Covering(run)?.Id],
            RunKind.Check => [run.Detail.Calibration?.RunId, run.IsReference ? null : run.Shown.Run.Parent],
            _ => [run.Source],
        };
        var inherited = links
            .Concat(run.Detail.ComparedWith ?? [])
            .OfType<string>()
            .SelectMany(id => VoidedBy(this[id]) is { } voided ? [voided.Id] : Causes(this[id]));
        return inherited.Concat(run.Kind == RunKind.Measured ? FaultsOfBench(run) : []).Except(run.Cleared);
    }

    /// <summary>The deciding run of each stage, or one service run. Null stands for a stage that is missing.</summary>
    public List<Entry?> Deciding(string serial, string[] stages)
    {
        var counting = Entries
            .Where(run => run.IsOfUnit && run.Shown.Run.Serial == serial && run.HasResult)
            .Where(run => VoidedBy(run) is null && run.Purpose != Purpose.Study)
            .OrderBy(run => (Place(run), Entries.IndexOf(run)))
            .ToList();
        var runs = counting.Where((run, i) => !HidesSuspicion(run, counting[..i])).ToList();
        if (runs is [.., { Purpose: Purpose.Service } service])
        {
            return [service];
        }

        var deciding = new List<Entry?>();
        int earliest = runs.FindLast(run => run is { Purpose: Purpose.Service, Verdict: Verdict.Fail }) is { } failed
            ? Place(failed)
            : 0;
        foreach (string? stage in stages.DefaultIfEmpty())
        {
            var latest = runs.FindLast(run => run.Purpose == Purpose.Production && run.Detail.Stage == stage);
            deciding.Add(latest is not null && Place(latest) >= earliest ? latest : null);
            earliest = Math.Max(earliest, latest is null ? 0 : Place(latest) + 1);
        }

        return deciding;
    }

    public UnitStatus StatusOf(string serial, string[] stages)
    {
        var runs = Deciding(serial, stages);
        return runs.Exists(run => run?.Verdict == Verdict.Fail) ? UnitStatus.Fail
            : runs.Exists(run => run is not null && Causes(run).Any()) ? UnitStatus.Suspect
            : runs.Exists(run => run?.Verdict == Verdict.Inconclusive) ? UnitStatus.Inconclusive
            : runs.Contains(null) ? UnitStatus.Incomplete
            : UnitStatus.Pass;
    }

    private static bool IsRefuted(Entry run) => run.Shown.Evidence.Any(each => each.State == EvidenceState.Refuted);

    private int Place(Entry run) => Entries.IndexOf(DataOf(run));

    private Entry? VoidedBy(Entry run) => run.Void ? run : run.Source is null ? null : VoidedBy(this[run.Source]);

    private bool HidesSuspicion(Entry run, List<Entry> earlier) =>
        IsRefuted(run)
        && earlier.FindLast(each => each.Detail.Stage == run.Detail.Stage && !IsRefuted(each)) is { } last
        && Causes(last).Any();

    /// <summary>The checks and calibrations of a run's station that count.</summary>
    private IEnumerable<Entry> OfBench(Entry run, bool after) =>
        Entries
            .Where((_, i) => after == (i > Entries.IndexOf(run)))
            .Where(each => each.Station == run.Station && each is { IsOfUnit: false, HasResult: true, Void: false });

    private Entry? Covering(Entry run)
    {
        var named = run.Detail.Check is { } check ? this[check.RunId] : null;
        return named is { Void: true, IsReference: false }
            ? OfBench(run, after: false).LastOrDefault(each => each.Kind == RunKind.Check) ?? named
            : named;
    }

    private IEnumerable<string> FaultsOfBench(Entry run)
    {
        var later = OfBench(run, after: true).ToList();
        bool wasChecked =
            run.Detail.Check is not null || OfBench(run, after: false).Any(each => each.Kind == RunKind.Check);
        var check = wasChecked ? later.Find(each => each.Kind == RunKind.Check) : null;
        var calibration = later
            .TakeWhile(each => each.Kind != RunKind.Check)
            .FirstOrDefault(each =>
                each.Shown.Run.Parent is { } id && Entries.IndexOf(this[id]) < Entries.IndexOf(run)
            );
        Entry?[] faults =
        [
            Covering(run) is { Verdict: Verdict.Fail, Void: false } failed ? failed : null,
            check is { Verdict: not Verdict.Pass } or { FoundChange: true } ? check : null,
            calibration is { FoundChange: true } && run.Detail.Calibration is not null ? calibration : null,
        ];
        return faults.OfType<Entry>().Select(each => each.Id);
    }
}
