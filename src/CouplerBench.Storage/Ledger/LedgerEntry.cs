using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Ledger;

/// <summary>
/// One link of the hash chain.
/// It names the link before it, so a restored copy branches off without clashing with its past.
/// </summary>
internal sealed record LedgerEntry(
    long Seq,
    string Hash,
    string Previous,
    string Chain,
    ItemKind Kind,
    string Key,
    string ItemDigest
)
{
    public string Label => $"{Kind.Word()} {Key}";

    public object?[] Cells => [Hash, Previous, Chain, Kind.Word(), Key, ItemDigest];

    public bool IsSound => Hash == Digest.Of(Cells[1..]);

    /// <summary>Call inside the transaction that stores the item.</summary>
    public static void Append(Sql sql, StoredItem item)
    {
        var head = sql.Rows(
            "SELECT COALESCE((SELECT hash FROM ledger ORDER BY seq DESC LIMIT 1), ''), "
                + "value FROM meta WHERE key = 'chain'"
        )[0];
        object?[] cells = [head[0], head[1], item.Kind.Word(), item.Key, item.ComputeDigest()];
        Table.Ledger.Insert(sql, [Digest.Of(cells), .. cells]);
    }

    public static List<LedgerEntry> After(Sql sql, long seq, int count) =>
        Where(sql, "seq > @0 ORDER BY seq LIMIT @1", seq, (long)count);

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
                RunRows.Word<ItemKind>(row[4]),
                $"{row[5]}",
                $"{row[6]}"
            ));
}
