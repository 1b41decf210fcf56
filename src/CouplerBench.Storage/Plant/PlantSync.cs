using System.Text.Json;
using CouplerBench.Core.Maintenance;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Recovery;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Plant;

/// <summary>
/// Sends a station's ledger to the plant, in order and in whole batches. The server therefore always holds a start of
/// it, and nothing needs remembering: after any crash or restore, asking the server where that start ends is enough.
/// </summary>
internal sealed class PlantSync(Sql station, Sql plant)
{
    private const int BatchEntries = 100;

    private readonly Verifier _verifier = new(station);
    private readonly List<Problem> _unsent = [];
    private readonly HashSet<string> _sentFiles = [];
    private readonly long[] _delivered = new long[Enum.GetValues<ItemKind>().Length];

    /// <summary>Only for display: what is sent never depends on it.</summary>
    public static long Backlog(Sql station) =>
        (long)station.Scalar("SELECT COUNT(*) FROM ledger WHERE seq > @0", Meta.Number(station, Meta.Synced) ?? 0)!;

    /// <summary>Progress is the position in the station's ledger, and where that ends.</summary>
    public SyncResult Run(Action<long, long> progress, CancellationToken abort)
    {
        long position = LastOnServer(End());
        RestoredStation.CatchUp(station, plant, EntryAt(position));
        long end = End();
        progress(position, end);
        while (position < end && LedgerEntry.After(station, position, BatchEntries) is { Count: > 0 } batch)
        {
            SendBatch(batch, abort);
            position = batch[^1].Seq;
            progress(position, Math.Max(position, end));
        }

        List<Problem> conflicts = [.. _unsent, .. LedgerEntry.InConflict(plant).Select(Retry).OfType<Problem>()];
        Meta.Set(station, Meta.Synced, position);
        Meta.Set(station, Meta.Plant, plant.Name);
        RestoredStation.NoteSync(station, EntryAt(position));
        return new SyncResult(
            _delivered[(int)ItemKind.Run],
            _delivered[(int)ItemKind.Remark],
            _delivered[(int)ItemKind.Certificate],
            conflicts
        );
    }

    private static string Refusal(StorageException error) =>
        PlantConnection.Explain(error.InnerException!).ToString().TrimEnd('.');

    private long End() => (long?)station.Scalar("SELECT MAX(seq) FROM ledger") ?? 0;

    private LedgerEntry? EntryAt(long seq) => seq == 0 ? null : LedgerEntry.After(station, seq - 1, 1)[0];

    private long LastOnServer(long end)
    {
        bool OnServer(long seq) => Table.Ledger.Find(plant, RunRows.Storable(EntryAt(seq)!.Hash)).Count > 0;
        var (present, absent) = (0L, end + 1);
        for (long probe = end; absent - present > 1; probe = (present + absent) / 2)
        {
            (present, absent) = OnServer(probe) ? (probe, absent) : (present, probe);
        }

        return present;
    }

    /// <summary>
    /// If the server refuses something in a batch, the entries go one by one, so that the others pass it.
    /// </summary>
    private void SendBatch(List<LedgerEntry> batch, CancellationToken abort)
    {
        long[] before = [.. _delivered];
        try
        {
            SendFiles(batch);
            plant.Transaction(() => batch.ForEach(entry => Send(entry, Deliver, abort)));
        }
        catch (StorageException error) when (PlantConnection.IsRefusal(error))
        {
            before.CopyTo(_delivered, 0);
            if (batch is [var refused])
            {
                SendRefused(refused, Refusal(error), abort);
                return;
            }

            batch.ForEach(entry => SendBatch([entry], abort));
        }
    }

    private void SendRefused(LedgerEntry entry, string reason, CancellationToken abort)
    {
        try
        {
            plant.Transaction(() => Send(entry, _ => reason, abort));
        }
        catch (StorageException error) when (PlantConnection.IsRefusal(error))
        {
            _unsent.Add($"{entry.Label}: {reason}");
        }
    }

    // Stations share files. Sent outside the batch's transaction, they cannot make two stations wait for each other.
    private void SendFiles(IEnumerable<LedgerEntry> entries)
    {
        foreach (var file in entries.SelectMany(FilesOf).Where(file => !_sentFiles.Contains(file.Hash)))
        {
            if (DamagedFile.Try(() => file.Read(station)) is { } source)
            {
                Table.Documents.InsertIfAbsent(plant, file.Hash, source.Text);
                _sentFiles.Add(file.Hash);
            }
        }
    }

    private List<StoredFile> FilesOf(LedgerEntry entry)
    {
        try
        {
            return station.Scalar("SELECT files FROM runs WHERE id = @0", entry.Key) is string files
                ? RunRows.Files(files).FindAll(file => file?.Hash is not null)
                : [];
        }
        catch (Exception error) when (error is JsonException || StationFile.IsDamage(error))
        {
            // The run is then found altered, and is not sent.
            return [];
        }
    }

    private void Send(LedgerEntry entry, Func<LedgerEntry, string?> deliver, CancellationToken abort)
    {
        abort.ThrowIfCancellationRequested();

        // Another process of this station may have got there first.
        if (Table.Ledger.InsertIfAbsent(plant, entry.Cells) && deliver(entry) is { } reason)
        {
            Table.Conflicts.Insert(plant, entry.Hash, entry.Kind.Word(), entry.Key, reason);
        }
    }

    private StoredItem? Ours(LedgerEntry entry) =>
        DamagedFile.Try(() => StoredItem.Read(station, entry.Kind, entry.Key));

    /// <summary>Null if the server now holds the entry's item, or else why it does not.</summary>
    private string? Deliver(LedgerEntry entry)
    {
        var item = Ours(entry);
        if (DamagedFile.Try(() => _verifier.ItemProblem(entry, item) ?? "") is not "")
        {
            return "it was altered on its station, and was not sent";
        }

        if (item!.Insert(plant))
        {
            _delivered[(int)entry.Kind]++;
            return null;
        }

        return StoredItem.Read(plant, entry.Kind, entry.Key)?.ComputeDigest() == entry.ItemDigest
            ? null
            : "the server has other content under it, which was kept";
    }

    /// <summary>
    /// A restore may have mended what was damaged, so each sync tries again.
    /// Null for a conflict that is another station's, or is settled.
    /// </summary>
    private Problem? Retry(LedgerEntry entry)
    {
        if (!IsOursAndUndelivered(entry))
        {
            return null;
        }

        string? reason;
        try
        {
            SendFiles([entry]);
            reason = plant.Transaction(() => Deliver(entry));
        }
        catch (StorageException error) when (PlantConnection.IsRefusal(error))
        {
            reason = Refusal(error);
        }
        bool settled =
            station.Scalar("SELECT 1 FROM certificates WHERE amends = @0", entry.Key) is not null
            || station.Scalar("SELECT 1 FROM remarks WHERE run_id = @0 AND kind = 'void'", entry.Key) is not null;
        var advice = entry.Kind switch
        {
            ItemKind.Certificate => Remedy.Amend.Advice(),
            ItemKind.Run => "Restore a backup, or void the run",
            _ => "Restore a backup",
        };
        return reason is null || settled ? null : (Problem)$"{entry.Label}: {reason}. {advice}";
    }

    private bool IsOursAndUndelivered(LedgerEntry entry)
    {
        // A record that can no longer be read is still known by its entry.
        string? ours = Ours(entry)?.ComputeDigest();
        if (ours is null && LedgerEntry.Of(station, entry.Kind, entry.Key).Count == 0)
        {
            return false;
        }

        string? theirs = StoredItem.Read(plant, entry.Kind, entry.Key)?.ComputeDigest();
        return theirs is null || (ours == entry.ItemDigest && theirs != ours);
    }
}
