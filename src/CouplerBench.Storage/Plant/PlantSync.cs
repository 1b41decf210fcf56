using CouplerBench.Rf.Input;
using CouplerBench.Storage.Certificates;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Plant;

/// <param name="Conflicts">What this sync could not deliver.</param>
public sealed record SyncResult(long Runs, long Remarks, long Certificates, IReadOnlyList<string> Conflicts);

/// <summary>
/// Sends a station's ledger to the plant, in order and in whole batches.
/// The server therefore always holds a start of it,
/// and nothing needs remembering: after any crash or restore, asking the server where that start ends is enough.
/// </summary>
internal sealed class PlantSync(Sql station, Sql plant)
{
    private const int BatchEntries = 100;

    private readonly HashSet<string> _soundFiles = [];
    private readonly HashSet<string> _sentFiles = [];
    private readonly List<ItemKind> _delivered = [];
    private readonly List<string> _conflicts = [];

    /// <summary>Only for display: what is sent never depends on it.</summary>
    public static long Backlog(Sql station) =>
        (long)
            station.Scalar(
                "SELECT COUNT(*) FROM ledger WHERE seq > COALESCE((SELECT CAST(value AS INTEGER) FROM meta WHERE key "
                    + "= 'synced'), 0)"
            )!;

    /// <summary>Progress is the position in the station's ledger, and where that ends.</summary>
    public SyncResult Run(Action<long, long> progress, CancellationToken abort)
    {
        long end = (long?)station.Scalar("SELECT MAX(seq) FROM ledger") ?? 0;
        long position = LastOnServer(end);
        var counts = new long[3];
        LearnCertificateNumbers();
        progress(position, end);
        while (position < end && LedgerEntry.After(station, position, BatchEntries) is { Count: > 0 } batch)
        {
            SendFiles(batch);
            plant.Transaction(() => batch.ForEach(entry => Send(entry, abort)));
            _delivered.ForEach(kind => counts[(int)kind]++);
            _delivered.Clear();
            position = batch[^1].Seq;
            progress(position, Math.Max(position, end));
        }

        station.Execute(
            "INSERT INTO meta (key, value) VALUES ('synced', "
                + "@0) ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE value <> excluded.value",
            $"{position}"
        );
        return new SyncResult(
            counts[(int)ItemKind.Run],
            counts[(int)ItemKind.Remark],
            counts[(int)ItemKind.Certificate],
            _conflicts
        );
    }

    private long LastOnServer(long end)
    {
        bool OnServer(long seq) => Table.Ledger.Find(plant, LedgerEntry.After(station, seq - 1, 1)[0].Hash).Count > 0;
        var (present, absent) = (0L, end + 1);
        for (long probe = end; absent - present > 1; probe = (present + absent) / 2)
        {
            (present, absent) = OnServer(probe) ? (probe, absent) : (present, probe);
        }

        return present;
    }

    private void LearnCertificateNumbers()
    {
        var series = plant.Rows("SELECT series, MAX(ordinal) FROM certificates GROUP BY series");
        if (series.Count > 0)
        {
            station.Transaction(() =>
                series.ForEach(row => CertificateRegister.LearnLastOrdinal(station, $"{row[0]}", (long)row[1]!))
            );
        }
    }

    // Stations share files. Sent outside the batch's transaction, they cannot make two stations wait for each other.
    private void SendFiles(List<LedgerEntry> batch)
    {
        var lists = station.Rows(
            "SELECT DISTINCT files FROM ledger JOIN runs ON runs.id = ledger.key WHERE ledger.seq BETWEEN @0 AND @1",
            batch[0].Seq,
            batch[^1].Seq
        );
        foreach (
            string hash in lists
                .SelectMany(row => RunRows.Files($"{row[0]}"))
                .Select(file => file.Hash)
                .Where(_sentFiles.Add)
        )
        {
            if (Table.Documents.Find(station, hash) is [[_, string text]] && Digest.Of(text) == hash)
            {
                Table.Documents.InsertIfAbsent(plant, hash, text);
            }
        }
    }

    private void Send(LedgerEntry entry, CancellationToken abort)
    {
        abort.ThrowIfCancellationRequested();
        if (!Table.Ledger.InsertIfAbsent(plant, entry.Cells))
        {
            // Another process of this station got there first.
            return;
        }

        var item = StoredItem.Read(station, entry.Kind, entry.Key);
        if (Verification.ItemProblem(station, entry, item, _soundFiles) is not null)
        {
            Conflict(entry, "it was altered on its station, and was not sent");
        }
        else if (item!.Insert(plant))
        {
            _delivered.Add(entry.Kind);
        }
        else if (StoredItem.Read(plant, entry.Kind, entry.Key)?.ComputeDigest() != entry.ItemDigest)
        {
            Conflict(entry, "the server has other content under it, which was kept");
        }
    }

    private void Conflict(LedgerEntry entry, string reason)
    {
        Table.Conflicts.Insert(plant, entry.Hash, entry.Kind.Word(), entry.Key, reason);
        _conflicts.Add($"{entry.Label}: {reason}");
    }
}
