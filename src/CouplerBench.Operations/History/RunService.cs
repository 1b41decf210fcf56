using CouplerBench.Core.Certificates;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Sequences;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.History;

/// <param name="Warnings">What the person who made the remark must still see to.</param>
public sealed record RemarkAdded(Run Run, Remark Remark, IReadOnlyList<Problem> Warnings);

/// <summary>A stored run that is to be measured again, with the sequence that is stored in it.</summary>
public sealed record Rerun(RunRecord Original, Sequence Sequence);

/// <summary>Finds stored runs, and adds to what is said of them.</summary>
public sealed class RunService(Workspace workspace)
{
    /// <summary>Newest first, read in batches as they are wanted.</summary>
    public IEnumerable<Run> List(RunFilter filter) => workspace.History.Runs(filter);

    /// <summary>Every run of the same part and serial, newest first.</summary>
    public IEnumerable<Run> OfSameUnit(Run run) =>
        List(new RunFilter { Serial = run.Serial }).Where(other => other.Part == run.Part);

    /// <summary>A run with its remarks, by its id, a unique start of it, or <c>last</c>.</summary>
    /// <exception cref="InputException">There is none, or more than one.</exception>
    public RunRecord Load(string reference)
    {
        var record = workspace.History.Load(reference);
        return record with { Remarks = workspace.History.Remarks(record.Run.Id) };
    }

    public Comparison Compare(string earlier, string later) => new(Load(earlier), Load(later));

    public Rerun ToRerun(string reference)
    {
        var original = Load(reference);
        if (original.Run.NotOfAUnit is { } refusal)
        {
            throw new InputException(refusal);
        }

        var sequence = SequenceFile.Restore(original)
            ?? throw new InputException(
                $"Run {original.Run.ShortId} was imported without a sequence, so there is nothing to run again."
            );
        return new Rerun(original, sequence);
    }

    /// <summary>Stores an import or a re-evaluation. It is dated now, since files are read side by side.</summary>
    public RunRecord Store(RunRecord record)
    {
        var (store, now) = (workspace.Database.Store, workspace.Clock.GetUtcNow().ToMillisecond());
        record = record with { Run = record.Run with { Started = now, Finished = now } };
        record = record.WithFindings([.. record.Findings, .. ClockRule.Findings(now, store.LastStarted)]);
        store.Finish(record);
        return record;
    }

    public RemarkAdded AddNote(string reference, string text, string author) =>
        AddRemark(Load(reference).Run, RemarkKind.Note, text, author);

    public RemarkAdded Void(string reference, string reason, string author)
    {
        var added = AddRemark(Load(reference).Run, RemarkKind.Void, reason, author);
        static Problem Warning(IssuedCertificate certificate) =>
            $"Certificate {certificate.Number} was issued from this run. "
            + $"{Remedy.Amend.Advice()}, or tell its customer.";
        return added with { Warnings = [.. workspace.Certificates.NotReplaced(added.Run).Select(Warning)] };
    }

    /// <summary>Lets a stopped station go on. Who said so, and why, is kept with its latest run.</summary>
    /// <param name="station">Null for the station that tested last.</param>
    public RemarkAdded Resume(string? station, string reason, string author)
    {
        var last = List(new RunFilter { Station = station })
            .FirstOrDefault(run => run.Kind == RunKind.Measured && run.Verdict != Verdict.Running);
        if (last is null)
        {
            string of = station is null ? "" : $" of the station {PlainText.Quote(station)}";
            throw new InputException(
                $"{Phrase.File(workspace.Name)} holds no test{of}, so nothing is stopped. {Remedy.NameStation.Advice()}"
            );
        }

        return AddRemark(last, RemarkKind.Resume, reason, author);
    }

    internal RemarkAdded AddRemark(Run run, RemarkKind kind, string text, string author) =>
        new(run, workspace.Database.AddRemark(run, kind, text, author, workspace.Clock), []);

    /// <summary>
    /// For paper that goes to a customer, oldest first. A run that a later one has replaced is left out, whatever the
    /// filter.
    /// </summary>
    internal List<Run> CurrentUnits(IEnumerable<Run> runs, Action<string> warn)
    {
        bool IsCurrent(Run run) =>
            LatestRuns.Of(OfSameUnit(run).Where(other => other.Simulated == run.Simulated))[0].Id == run.Id;
        var units = LatestRuns.Of(runs, warn).ToLookup(IsCurrent);
        foreach (var run in units[false])
        {
            warn(
                $"{PlainText.Quote(run.Serial)} stayed out, since it has a later run that the filter does not select."
            );
        }

        return [.. units[true].Reverse()];
    }
}
