using CouplerBench.Core.Certificates;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Releases;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Releases;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Standings;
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
    public IEnumerable<Run> List(RunFilter filter) =>
        workspace.Standings(Depth.Listed).Assess(workspace.History.Runs(filter));

    /// <summary>A run with its remarks, by its id, a unique start of it, or <c>last</c>.</summary>
    /// <exception cref="InputException">There is none, or more than one.</exception>
    public RunRecord Load(string reference) => Load(reference, Depth.Whole);

    public Comparison Compare(string earlier, string later) => new(Load(earlier), Load(later));

    public Rerun ToRerun(string reference)
    {
        var original = Load(reference);
        if (original.Run.NotOfAUnit is { } refusal)
        {
            throw new InputException(refusal);
        }

        var sequence =
            SequenceFile.Restore(original)
            ?? throw new InputException(
                $"Run {original.Run.ShortId} was imported without a sequence, so there is nothing to run again."
            );
        // It goes by the stored hash, whatever its file holds by now.
        bool released =
            sequence.Released || ReleaseFile.Beside(sequence.Source).ReadOrNone().Exists(each => each.Covers(sequence));
        return new Rerun(original, sequence with { Released = released });
    }

    /// <summary>Stores an import or a re-evaluation. It is dated now, since files are read side by side.</summary>
    public RunRecord Store(RunRecord record)
    {
        var (store, now) = (workspace.Database.Store, workspace.Clock.GetUtcNow().ToMillisecond());
        var run = record.Run;
        ReleaseRule.RequireUsable(workspace.Bench, run);
        workspace.Releases.RequireOneRelease(run.SequenceName, run.Revision, run.Basis.SequenceHash, run.Basis.Purpose);
        string serial = workspace.Units.SerialOf(run.Part, run.Serial, askPlant: run.Basis.Stage is not null);
        record = record with { Run = run with { Serial = serial, Started = now, Finished = now } };
        var reuse = workspace.Releases.Reuse(run.SequenceName, run.Revision, run.Basis.SequenceHash, record.Sequence);
        record = record.WithFindings([.. record.Findings, .. ClockRule.Findings(now, store.LastStarted), .. reuse]);
        store.Finish(record);
        return JustStored(record);
    }

    /// <summary>For a page, which may send a form twice. The same judgement of the same data is stored once.</summary>
    public RunRecord StoreOnce(RunRecord record)
    {
        lock (workspace.Options.Storing)
        {
            return StoredAs(record) ?? Store(record);
        }
    }

    /// <summary>The stored run that is the latest judgement of the same data, if it says the same.</summary>
    public RunRecord? StoredAs(RunRecord record)
    {
        var run = record.Run;
        string serial = workspace.Units.SerialOf(run.Part, run.Serial, askPlant: false);
        var latest = workspace
            .History.Runs(new RunFilter { Serial = serial, Kind = run.Kind })
            .Where(other => (other.Part, other.Parent) == (run.Part, run.Parent) && other.Marks.VoidReason is null)
            .Select(other => workspace.History.Load(other.Id))
            .FirstOrDefault(other => other.Detail.Sources.SequenceEqual(record.Detail.Sources));
        return latest is not null && Judgement.Of(latest.Run with { Serial = run.Serial }) == Judgement.Of(run)
            ? Load(latest.Run.Id)
            : null;
    }

    /// <summary>A result that is not stored still shares the fate of the stored runs that it rests on.</summary>
    public RunRecord Preview(RunRecord record) =>
        record with { Run = record.Run with { Standing = workspace.Standings(Depth.Listed).Preview(record.Run) } };

    public RemarkAdded AddNote(string reference, string text, string author) =>
        AddRemark(Load(reference).Run, RemarkKind.Note, text, author);

    public RemarkAdded Void(string reference, string reason, string author)
    {
        var added = AddRemark(Load(reference).Run, RemarkKind.Void, reason, author);
        static Problem Warning(RegisterLine line) =>
            $"Certificate {line.Entry.Number} was issued from this run. "
            + $"{Remedy.Amend.Advice()}, or withdraw it, and tell its customer.";
        return added with { Warnings = [.. workspace.Register.Current(added.Run).Select(Warning)] };
    }

    /// <summary>Lifts every present suspicion of a run. One that arises later is not covered.</summary>
    public RemarkAdded Clear(string reference, string reason, string author)
    {
        var run = Load(reference, Depth.Paper).Run;
        if (run.Standing.State != StandingState.Suspect)
        {
            throw new InputException($"Only a suspect run can be cleared. {run.Standing.Text}");
        }

        if (string.IsNullOrWhiteSpace(reason))
        {
            throw new InputException($"Say why the suspicion does not hold: give {Phrase.Field("reason")}.");
        }

        var added = run.Standing.Suspicions.Select(cause =>
            AddRemark(run, RemarkKind.Clear, new Clearing(cause, reason.Trim(), author).Text, author)
        );
        return added.ToList()[0];
    }

    internal RemarkAdded AddRemark(Run run, RemarkKind kind, string text, string author) =>
        new(run, workspace.Database.AddRemark(run, kind, text, author, workspace.Clock), []);

    internal RunRecord Load(string reference, Depth depth) =>
        workspace.Standings(depth).Assess(workspace.History.Load(reference));

    /// <summary>
    /// Gives a new run its standing. Only a unit with stages makes it wait for the plant, and nothing that cannot be
    /// read
    /// keeps its verdict from being shown.
    /// </summary>
    internal RunRecord JustStored(RunRecord record)
    {
        try
        {
            return record.Findings.Any(finding => finding.Is(FindingCode.NotStored))
                ? record
                : Reassessed(record, askPlant: record.Run.Basis.Stage is not null);
        }
        catch (StorageException error)
        {
            workspace.Log.Fault("Reading a unit's runs", error);
            return record with { Run = record.Run with { Standing = Standing.Unread } };
        }
    }

    /// <summary>A record that is at hand, with the standing that its run has now.</summary>
    internal RunRecord Reassessed(RunRecord record, bool askPlant)
    {
        if (workspace.History.WithId(record.Run.Id) is not { } stored)
        {
            return record;
        }

        var now = workspace.Standings(Depth.Listed, askPlant).Assess([stored]).First();
        return record with { Run = record.Run with { Standing = now.Standing, Unit = now.Unit, Marks = now.Marks } };
    }
}
