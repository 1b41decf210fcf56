using CouplerBench.Core.Maintenance;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Maintenance;

/// <summary>Keeps a database sound: migrating, verifying, backing up, syncing and recovering.</summary>
public sealed class MaintenanceService(Workspace workspace)
{
    /// <summary>Runs, remarks and certificates stored since the last sync that got through.</summary>
    public long Backlog => workspace.Database.Backlog;

    public static bool IsRescueFile(string path) =>
        InputFile.WithStream(path, maxMegabytes: int.MaxValue, content => content.ReadByte() == '{');

    /// <summary>Brings a station's file up to this version's format. Gives what the user should be told.</summary>
    public string? Upgrade()
    {
        string? outcome = workspace.Database.Upgrade();
        if (outcome is not null)
        {
            workspace.Log.Migrated(outcome);
        }

        return outcome;
    }

    public Verification Verify(Action<long, long> progress, CancellationToken abort) =>
        workspace.Database.Verify(progress, abort);

    public Verification BackUp(string path, Action<long, long> progress, CancellationToken abort)
    {
        var copy = workspace.Database.BackUp(path, progress, abort);
        workspace.Log.BackedUp(path, copy.Entries, copy.Problems.Count);
        return copy;
    }

    /// <summary>Sends what the plant's database lacks, creating or migrating its schema first.</summary>
    public SyncResult Sync(string url, Action<long, long> progress, CancellationToken abort)
    {
        var sent = workspace.Database.SyncTo(url, progress, abort);

        // A station syncs every few seconds, and mostly has nothing to send.
        if (sent.Runs + sent.Remarks + sent.Certificates > 0)
        {
            workspace.Log.Synced(sent.Runs, sent.Remarks, sent.Certificates);
            sent.Conflicts.ToList().ForEach(conflict => workspace.Log.SyncConflict($"{conflict}"));
        }

        return sent;
    }

    /// <summary>Fills this new database with what can be read of a damaged one.</summary>
    public SalvageResult Salvage(string damaged, CancellationToken abort) =>
        workspace.Database.SalvageFrom(damaged, workspace.Clock, abort);

    /// <summary>The run as it is stored now, and whether that was done before.</summary>
    public (RunRecord Record, bool Already) StoreRescued(RunRecord rescued)
    {
        if (workspace.History.WithId(rescued.Run.Id) is not null)
        {
            var begun = workspace.Runs.Load(rescued.Run.Id);
            if (begun.Run.Verdict is not (Verdict.Interrupted or Verdict.Running))
            {
                return (begun, Already: true);
            }

            // The row that was written when the run began names its files as they were.
            rescued = rescued with { Sequence = begun.Sequence, Photo = begun.Photo, Bench = begun.Bench };
        }

        workspace.Database.Store.Finish(rescued);
        return (workspace.Runs.Load(rescued.Run.Id), Already: false);
    }
}
