using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Rows;

internal enum ItemKind
{
    Run,
    Remark,
    Certificate,
}

/// <summary>
/// The cells of one thing that the ledger covers.
/// They are hashed, and copied between databases, without being interpreted.
/// </summary>
/// <param name="Row">Its row; the first cell is its key.</param>
internal sealed record StoredItem(ItemKind Kind, object?[] Row)
{
    public string Key => (string)Row[0]!;

    public IReadOnlyList<object?[]> Checks { get; init; } = [];

    /// <summary>A run's detail and traces.</summary>
    public object?[] Data { get; init; } = [];

    public static StoredItem? Read(Sql sql, ItemKind kind, string key)
    {
        if (kind != ItemKind.Run)
        {
            return TableOf(kind).Find(sql, key) is [var row] ? new StoredItem(kind, row) : null;
        }

        return
            sql.Rows($"SELECT {Table.Runs.Columns}, seq FROM runs WHERE id = @0", key) is not [[.. var run, long seq]]
            ? null
            : new StoredItem(kind, run)
            {
                Checks =
                [
                    .. Table.Checks.Find(sql, seq).Select(check => check[1..]).OrderBy(check => check[0] as long?),
                ],
                Data = Table.RunData.Find(sql, seq) is [var data] ? data[1..] : [],
            };
    }

    /// <summary>A run's files are covered through their hashes in its row.</summary>
    public string ComputeDigest() => Digest.Of([.. Row, .. Checks.SelectMany(check => check), .. Data]);

    /// <summary>False, with nothing changed, if the key is taken.</summary>
    public bool Insert(Sql sql)
    {
        if (Kind != ItemKind.Run)
        {
            return TableOf(Kind).InsertIfAbsent(sql, Row);
        }

        object? seq = sql.Scalar(
            $"INSERT INTO runs ({Table.Runs.Columns}) VALUES ({Table.Runs.Placeholders}) "
                + "ON CONFLICT DO NOTHING RETURNING seq",
            Row
        );
        if (seq is not null)
        {
            InsertParts(sql, seq);
        }

        return seq is not null;
    }

    /// <summary>Fills in the row that was written when the run began, if there is one.</summary>
    public bool Complete(Sql sql)
    {
        object? seq = sql.Scalar(
            "UPDATE runs SET (verdict, simulated, finished, directivity_definition, error, warnings, error_ranges, "
                + "analyzer, owner) = (@1, @2, @3, @4, @5, @6, @7, @8, NULL) WHERE id = @0 RETURNING seq",
            Row[0],
            Row[7],
            Row[8],
            Row[11],
            Row[14],
            Row[16],
            Row[17],
            Row[18],
            Row[19]
        );
        if (seq is not null)
        {
            InsertParts(sql, seq);
        }

        return seq is not null;
    }

    private static Table TableOf(ItemKind kind) => kind == ItemKind.Remark ? Table.Remarks : Table.Certificates;

    private void InsertParts(Sql sql, object seq)
    {
        foreach (object?[] check in Checks)
        {
            Table.Checks.Insert(sql, [seq, .. check]);
        }

        Table.RunData.Insert(sql, [seq, .. Data]);
    }
}
