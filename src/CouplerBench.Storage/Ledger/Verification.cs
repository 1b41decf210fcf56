using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Ledger;

/// <summary>The outcome of checking a database against its hash chain.</summary>
/// <param name="Problem">The first thing found altered; null if nothing is.</param>
/// <param name="Head">
/// The newest entry's hash. Kept elsewhere, it shows later that nothing up to here was cut off or rewritten.
/// </param>
/// <param name="Conflicts">What stations sent and the plant's database did not take.</param>
public sealed record Verification(long Entries, string? Problem, string? Head, IReadOnlyList<string> Conflicts)
{
    private const int Batch = 500;

    internal static Verification Of(Sql sql, Action<long, long> progress, CancellationToken abort)
    {
        if (!sql.IsPlant && sql.Scalar("PRAGMA integrity_check(1)") is string damage and not "ok")
        {
            return new Verification(0, $"SQLite finds the file damaged: {damage}", null, []);
        }

        var reasons = sql.Rows("SELECT hash, reason FROM conflicts").ToDictionary(row => $"{row[0]}", row => row[1]);
        var conflicts = new List<string>();
        long total = (long)sql.Scalar("SELECT COUNT(*) FROM ledger")!;
        var soundFiles = new HashSet<string>();
        LedgerEntry? last = null;
        long count = 0;
        while (LedgerEntry.After(sql, last?.Seq ?? long.MinValue, Batch) is { Count: > 0 } entries)
        {
            foreach (var entry in entries)
            {
                abort.ThrowIfCancellationRequested();
                var item = StoredItem.Read(sql, entry.Kind, entry.Key);
                string? problem = ItemProblem(sql, entry, item, soundFiles);
                if (
                    problem is not null
                    && reasons.TryGetValue(entry.Hash, out object? reason)
                    && WasRefused(sql, entry, item)
                )
                {
                    conflicts.Add($"{entry.Label}: {reason}");
                    problem = null;
                }

                if ((LinkProblem(sql, entry, last) ?? problem) is { } first)
                {
                    return new Verification(count, first, null, conflicts);
                }

                (last, count) = (entry, count + 1);
            }

            progress(count, total);
        }

        return new Verification(count, Unlisted(sql), last?.Hash, conflicts);
    }

    /// <summary>Why an item is no longer what its entry says, or null.</summary>
    internal static string? ItemProblem(Sql sql, LedgerEntry entry, StoredItem? item, HashSet<string> soundFiles)
    {
        if (item?.ComputeDigest() != entry.ItemDigest)
        {
            string serial = item is { Kind: ItemKind.Run } ? $" (serial {PlainText.Quote($"{item.Row[2]}")})" : "";
            return $"{entry.Label}{serial} was {(item is null ? "removed" : "altered")}";
        }

        foreach (
            var file in entry.Kind == ItemKind.Run
                ? RunRows.Files(item.Row).FindAll(file => soundFiles.Add(file.Hash))
                : []
        )
        {
            if (Table.Documents.Find(sql, file.Hash) is not [[_, string text]] || Digest.Of(text) != file.Hash)
            {
                soundFiles.Remove(file.Hash);
                return $"{entry.Label} was altered: its {file.Role} file is not the one that was stored";
            }
        }

        return null;
    }

    /// <summary>A recorded conflict explains a missing item, or one that another entry vouches for. No other.</summary>
    private static bool WasRefused(Sql sql, LedgerEntry entry, StoredItem? item) =>
        item is null
        || sql.Scalar("SELECT 1 FROM ledger WHERE digest = @0 AND hash <> @1", item.ComputeDigest(), entry.Hash)
            is not null;

    private static string? LinkProblem(Sql sql, LedgerEntry entry, LedgerEntry? before)
    {
        // A station has one line of entries.
        // The plant has many, interleaved, and each entry's predecessor must be somewhere among them.
        bool linked =
            entry.Previous == (before?.Hash ?? "")
            || (sql.IsPlant && (entry.Previous.Length == 0 || Table.Ledger.Find(sql, entry.Previous).Count > 0));
        return !entry.IsSound ? $"the chain's entry for {entry.Label} was altered"
            : !linked ? $"something stored just before {entry.Label} was removed or rewritten"
            : null;
    }

    private static string? Unlisted(Sql sql) =>
        sql.Scalar(
            """
            SELECT 'run ' || id FROM runs WHERE finished IS NOT NULL OR verdict NOT IN ('running', 'interrupted')
            UNION ALL SELECT 'remark ' || id FROM remarks
            UNION ALL SELECT 'certificate ' || number FROM certificates
            EXCEPT SELECT kind || ' ' || key FROM ledger
            LIMIT 1
            """
        )
            is string label
            ? $"{label} is not in the chain: it was added by something other than CouplerBench"
            : null;
}
