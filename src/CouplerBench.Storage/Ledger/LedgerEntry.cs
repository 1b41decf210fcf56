using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Ledger;

/// <summary>
/// One link of the hash chain.
/// An entry names the link before it, so a restored copy branches off without clashing with its past.
/// </summary>
internal sealed record LedgerEntry(
    long Seq,
    string Hash,
    string Previous,
    string Chain,
    string KindWord,
    string Key,
    string ItemDigest
)
{
    /// <summary>A word that is not known is damage, which <see cref="IsSound"/> tells.</summary>
    public ItemKind Kind => Enum.GetValues<ItemKind>().FirstOrDefault(kind => kind.Word() == KindWord);

    public string Label => $"{KindWord} {Key}";

    public object?[] Cells => [Hash, Previous, Chain, KindWord, Key, ItemDigest];

    public bool IsSound => Hash == Digest.Of(Cells[1..]);

    /// <summary>Call inside the transaction that stores the item.</summary>
    public static void Append(Sql sql, StoredItem item)
    {
        var head = sql.Rows(
            "SELECT COALESCE((SELECT hash FROM ledger ORDER BY seq DESC LIMIT 1), ''), "
                + "COALESCE((SELECT value FROM meta WHERE key = 'chain'), '')"
        )[0];
        object?[] cells = [$"{head[0]}", $"{head[1]}", item.Kind.Word(), item.Key, item.ComputeDigest()];
        Table.Ledger.Insert(sql, [Digest.Of(cells), .. cells]);
    }

    public static List<LedgerEntry> After(Sql sql, long seq, int count) =>
        Where(sql, "seq > @0 ORDER BY seq LIMIT @1", seq, (long)count);

    public static List<LedgerEntry> OfKind(Sql sql, ItemKind kind) => Where(sql, "kind = @0", kind.Word());

    /// <summary>The plant may hold several, from a station and from its restored copy.</summary>
    public static List<LedgerEntry> Of(Sql sql, ItemKind kind, string key) =>
        Where(sql, "kind = @0 AND key = @1", kind.Word(), key);

    /// <summary>Whether an item is still what was stored.</summary>
    public static bool VouchesFor(Sql sql, StoredItem item) =>
        item.ComputeDigest() is var digest
        && Of(sql, item.Kind, item.Key).Exists(entry => entry.IsSound && entry.ItemDigest == digest);

    /// <summary>Entries whose item the plant did not take when they arrived.</summary>
    public static List<LedgerEntry> InConflict(Sql plant) =>
        Where(plant, "hash IN (SELECT hash FROM conflicts) ORDER BY seq");

    private static List<LedgerEntry> Where(Sql sql, string condition, params object?[] values) =>
        sql.Rows($"SELECT seq, {Table.Ledger.Columns} FROM ledger WHERE {condition}", values)
            .ConvertAll(row => new LedgerEntry(
                (long)row[0]!,
                $"{row[1]}",
                $"{row[2]}",
                $"{row[3]}",
                $"{row[4]}",
                $"{row[5]}",
                $"{row[6]}"
            ));
}
