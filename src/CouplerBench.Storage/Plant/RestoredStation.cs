using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Plant;

/// <summary>What a station must learn from the plant if its file was put back to an earlier copy.</summary>
internal static class RestoredStation
{
    /// <summary>
    /// `backup` marks its copies. Any other is known by the note that each sync leaves beside the file, which then
    /// names an entry that the copy lacks.
    /// </summary>
    public static bool IsKnown(Sql station) =>
        Meta.Number(station, Meta.Restored) is not null
        || (
            ReadNote(station)?.Split(' ') is [var seq, { Length: 64 } hash]
            && station.Scalar("SELECT 1 FROM ledger WHERE seq = @0 AND hash = @1", seq, hash) is null
        );

    public static bool HasSynced(Sql station) =>
        Meta.Number(station, Meta.Synced) is not null || ReadNote(station) is not null;

    /// <param name="shared">The last entry that the plant has too.</param>
    public static void CatchUp(Sql station, Sql plant, LedgerEntry? shared)
    {
        LearnNumbers(station, plant);

        // The plant then holds an entry that follows ours, and that we never sent.
        bool branched =
            shared is not null
            && plant.Scalar(
                "SELECT 1 FROM ledger WHERE previous = @0 AND seq > (SELECT seq FROM ledger WHERE hash = @0) LIMIT 1",
                shared.Hash
            )
                is not null;
        if (branched || IsKnown(station))
        {
            CopyBack(station, plant, "1 = 1");
            Meta.Set(station, Meta.Branched, 1);
            Meta.Remove(station, Meta.Restored);
        }
    }

    public static void FetchRemarks(Sql station, Sql plant, IEnumerable<string> runIds)
    {
        LearnNumbers(station, plant);
        foreach (string id in runIds)
        {
            CopyBack(station, plant, "run_id = @0", id);
        }
    }

    public static void NoteSync(Sql station, LedgerEntry? last)
    {
        try
        {
            File.WriteAllText(NotePath(station), $"{last?.Seq} {last?.Hash}");
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            // The plant is still asked before each certificate.
        }
    }

    private static string NotePath(Sql station) => $"{station.Name}-synced";

    private static string? ReadNote(Sql station) =>
        File.Exists(NotePath(station)) ? File.ReadAllText(NotePath(station)) : null;

    private static void LearnNumbers(Sql station, Sql plant)
    {
        foreach (object?[] row in plant.Rows("SELECT series, MAX(ordinal) FROM certificates GROUP BY series"))
        {
            Meta.Raise(station, Meta.LastCertificate($"{row[0]}"), (long)row[1]!);
        }
    }

    /// <summary>Otherwise it would certify a run that was voided, or amend a certificate twice.</summary>
    private static void CopyBack(Sql station, Sql plant, string condition, params object?[] values)
    {
        var remarks = plant.Rows($"SELECT id, run_id FROM remarks WHERE {condition} ORDER BY time", values);
        var certificates = plant.Rows(
            $"SELECT number, run_id FROM certificates WHERE {condition} ORDER BY ordinal",
            values
        );
        remarks.ForEach(row => CopyBack(station, plant, ItemKind.Remark, row));
        certificates.ForEach(row => CopyBack(station, plant, ItemKind.Certificate, row));
    }

    private static void CopyBack(Sql station, Sql plant, ItemKind kind, object?[] keyAndRun)
    {
        string key = $"{keyAndRun[0]}";
        bool lacking =
            station.Scalar("SELECT 1 FROM runs WHERE id = @0", keyAndRun[1]) is not null
            && StoredItem.Read(station, kind, key) is null;
        if (lacking && StoredItem.Read(plant, kind, key) is { } item && LedgerEntry.VouchesFor(plant, item))
        {
            station.Transaction(() =>
            {
                if (item.Insert(station))
                {
                    LedgerEntry.Append(station, item);
                }
            });
        }
    }
}
