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
/// The cells are hashed, and copied between databases, without being interpreted.
/// </summary>
/// <param name="Cells">The item's row; the first cell is its key.</param>
internal sealed record StoredItem(ItemKind Kind, object?[] Cells)
{
    public string Key => $"{Cells[0]}";

    public Row<RunColumn> RunRow => new(Cells);

    /// <summary>Covers what a list shows of a run. Those of format 2 leave out the detail.</summary>
    public string Seal => Digest.Of([.. Cells, .. Checks.SelectMany(check => check.Cells), .. Data.Take(1)])[..32];

    public IReadOnlyList<Row<CheckColumn>> Checks { get; init; } = [];

    /// <summary>A run's detail and traces.</summary>
    public object?[] Data { get; init; } = [];

    public static StoredItem? Read(Sql sql, ItemKind kind, string key) =>
        kind == ItemKind.Run ? ReadRun(sql, key, withData: true)
        : TableOf(kind).Find(sql, key) is [var row] ? new StoredItem(kind, row)
        : null;

    public static StoredItem? ReadRun(Sql sql, string id, bool withData) =>
        sql.Rows($"SELECT {Table.Runs.Columns}, seq FROM runs WHERE id = @0", id) is [[.. var row, long seq]]
            ? OfRun(sql, row, seq, withData)
            : null;

    public static StoredItem OfRun(Sql sql, object?[] cells, long seq, bool withData)
    {
        var checks = Table.Checks.Find(sql, seq).Select(check => new Row<CheckColumn>(check[1..]));
        var run = new StoredItem(ItemKind.Run, cells)
        {
            Checks = [.. checks.OrderBy(check => check[CheckColumn.Position] as long?)],
            Data = withData && Table.RunData.Find(sql, seq) is [var data] ? data[1..] : [],
        };
        return Version11Checks.AsHashed(sql, run);
    }

    public static Table TableOf(ItemKind kind) => kind == ItemKind.Remark ? Table.Remarks : Table.Certificates;

    /// <summary>A run's files are covered through their hashes in its row.</summary>
    public string ComputeDigest() => Digest.Of([.. Cells, .. Checks.SelectMany(check => check.Cells), .. Data]);

    /// <summary>False, with nothing changed, if the key is taken.</summary>
    public bool Insert(Sql sql)
    {
        if (Kind != ItemKind.Run)
        {
            return TableOf(Kind).InsertIfAbsent(sql, Cells);
        }

        var (column, value) = sql.Format > 1 ? (", seal", $", @{Cells.Length}") : ("", "");
        object? seq = sql.Scalar(
            $"INSERT INTO runs ({Table.Runs.Columns}{column}) VALUES ({Table.Runs.Placeholders}{value}) ON CONFLICT "
                + "DO NOTHING RETURNING seq",
            sql.Format > 1 ? [.. Cells, Seal] : Cells
        );
        if (seq is not null)
        {
            InsertParts(sql, seq);
        }

        return seq is not null;
    }

    /// <summary>
    /// Replaces the row that was written when the run began, if there is one. Every hashed cell is written, since any
    /// of them may have changed meanwhile.
    /// </summary>
    public bool Complete(Sql sql)
    {
        object? seq = sql.Scalar(
            $"UPDATE runs SET ({Table.Runs.Columns}) = ({Table.Runs.Placeholders}), owner = NULL"
                + $"{(sql.Format > 1 ? $", seal = @{Cells.Length}" : "")} WHERE id = @0 RETURNING seq",
            [.. Cells, Seal]
        );
        if (seq is not null)
        {
            InsertParts(sql, seq);
        }

        return seq is not null;
    }

    private void InsertParts(Sql sql, object seq)
    {
        foreach (var check in Checks)
        {
            Table.Checks.Insert(sql, [seq, .. check.Cells]);
        }

        Table.RunData.Insert(sql, [seq, .. Data]);
    }
}
