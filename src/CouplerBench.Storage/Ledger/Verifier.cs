using CouplerBench.Core.Maintenance;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;
using CouplerBench.Storage.Schema;

namespace CouplerBench.Storage.Ledger;

/// <summary>Walks a database's whole chain. Damage to one record does not keep the others from being checked.</summary>
internal sealed class Verifier(Sql sql)
{
    private const int Batch = 500;
    private const int MostProblems = 100;

    private readonly List<string> _problems = [];
    private readonly List<string> _conflicts = [];
    private readonly HashSet<string> _damagedKeys = [];
    private readonly HashSet<string> _soundFiles = [];
    private LedgerEntry? _last;
    private long _count;

    public Verification Run(Action<long, long> progress, CancellationToken abort)
    {
        TryVerify("the chain", () => Walk(progress, abort));
        TryVerify("the list of records", () => _problems.AddRange(Unlisted()));
        TryVerify("the file", () => _problems.AddRange(FileDamage()));
        TryVerify("the schema", () => _problems.AddRange(SchemaVerifier.Problems(sql)));
        List<string> more = _problems.Count > MostProblems ? [$"and {_problems.Count - MostProblems} more"] : [];
        return new Verification(
            _count,
            [.. _problems.Take(MostProblems), .. more],
            _problems.Count == 0 ? _last?.Hash : null,
            _conflicts
        )
        {
            DamagedKeys = _damagedKeys,
        };
    }

    /// <summary>Why an item is no longer what its entry says, or null.</summary>
    public string? ItemProblem(LedgerEntry entry, StoredItem? item)
    {
        if (item?.ComputeDigest() != entry.ItemDigest)
        {
            string serial = item is { Kind: ItemKind.Run }
                ? $" (serial {PlainText.Quote($"{item.RunRow[RunColumn.Serial]}")})"
                : "";
            return $"{entry.Label}{serial} was {(item is null ? "removed" : "altered")}";
        }

        foreach (var file in entry.Kind == ItemKind.Run ? RunRows.Files(item.RunRow) : [])
        {
            if (!_soundFiles.Contains(file.Hash) && file.Read(sql) is null)
            {
                return $"{entry.Label} was altered: its {file.Role} file is not the one that was stored";
            }

            _soundFiles.Add(file.Hash);
        }

        return null;
    }

    private bool TryVerify(string what, Action check)
    {
        try
        {
            check();
            return true;
        }
        catch (StorageException error) when (StationFile.IsDamage(error))
        {
            _problems.Add($"{what} is damaged, and cannot be read");
            return false;
        }
    }

    private void Walk(Action<long, long> progress, CancellationToken abort)
    {
        var reasons = (sql.IsPlant ? sql.Rows("SELECT hash, reason FROM conflicts") : []).ToDictionary(
            row => $"{row[0]}",
            row => $"{row[1]}"
        );
        long total = (long)sql.Scalar("SELECT COUNT(*) FROM ledger")!;
        while (
            _count < total + Batch
            && LedgerEntry.After(sql, _last?.Seq ?? long.MinValue, Batch) is { Count: > 0 } entries
        )
        {
            foreach (var entry in entries)
            {
                abort.ThrowIfCancellationRequested();
                if (!TryVerify(entry.Label, () => Check(entry, reasons.GetValueOrDefault(entry.Hash))))
                {
                    _damagedKeys.Add(entry.Key);
                }

                (_last, _count) = (entry, _count + 1);
            }

            progress(_count, total);
        }
    }

    private void Check(LedgerEntry entry, string? conflict)
    {
        var item = StoredItem.Read(sql, entry.Kind, entry.Key);
        string? problem = entry.IsSound ? ItemProblem(entry, item) : $"the chain's entry for {entry.Label} was altered";
        if (problem is not null && conflict is not null && entry.IsSound && WasRefused(item))
        {
            _conflicts.Add($"{entry.Label}: {conflict}");
        }
        else if (problem is not null)
        {
            _problems.Add(problem);
            _damagedKeys.Add(entry.Key);
        }

        // A station has one line of entries. The plant has many, interleaved, and each predecessor must be among them.
        bool linked =
            entry.Previous == (_last?.Hash ?? "")
            || (sql.IsPlant && (entry.Previous.Length == 0 || Table.Ledger.Find(sql, entry.Previous).Count > 0));
        if (!linked && entry.IsSound && _last?.IsSound != false)
        {
            _problems.Add($"something stored just before {entry.Label} was removed or rewritten");
        }
    }

    /// <summary>A recorded conflict explains a missing item, or one that another entry vouches for. No other.</summary>
    private bool WasRefused(StoredItem? item) => item is null || LedgerEntry.VouchesFor(sql, item);

    private IEnumerable<string> FileDamage() =>
        !sql.IsPlant && sql.Scalar("PRAGMA integrity_check(1)") is string damage and not "ok"
            ? [$"SQLite finds the file damaged: {damage}"]
            : [];

    private IEnumerable<string> Unlisted() =>
        sql.Rows(
                $"""
                SELECT 'run ' || id FROM runs WHERE finished IS NOT NULL OR verdict NOT IN ('running', 'interrupted')
                UNION ALL SELECT 'remark ' || id FROM remarks
                UNION ALL SELECT 'certificate ' || number FROM certificates
                EXCEPT SELECT kind || ' ' || key FROM ledger
                LIMIT {MostProblems}
                """
            )
            .Select(row => $"{row[0]} is not in the chain: it was added by something other than CouplerBench");
}
