using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>What was said of runs after they were stored.</summary>
internal sealed class RemarkLog(Sql sql)
{
    public Remark Add(string runId, RemarkKind kind, string text, string author, DateTimeOffset now)
    {
        var row = RemarkRows.Of(new Remark(Guid.NewGuid().ToString(), runId, kind, text, author, now));
        var item = new StoredItem(ItemKind.Remark, row.Cells);
        sql.Transaction(() =>
        {
            item.Insert(sql);
            LedgerEntry.Append(sql, item);
        });
        return RemarkRows.ToRemark(row);
    }

    /// <summary>By the id of their run, oldest first.</summary>
    public ILookup<string, Remark> Of(IReadOnlyList<string> runIds) =>
        sql.RowsIn(Select, "run_id", runIds, Order).Select(Read).ToLookup(remark => remark.RunId);

    public List<Remark> OfKind(RemarkKind kind) =>
        sql.Rows($"{Select} WHERE kind = @0 {Order}", kind.Word())
            .ConvertAll(Read)
            .FindAll(remark => remark.Kind == kind);

    /// <summary>
    /// The ids of those runs that a remark may have voided which can no longer be found under them. This goes by the
    /// chain
    /// since they were stored, and so does not depend on the remark's row or on an index being whole.
    /// </summary>
    public HashSet<string> MayHaveLostVoid(IReadOnlyList<Run> runs)
    {
        if (sql.IsPlant || runs.Count == 0)
        {
            return [];
        }

        var stored =
            runs.ToLookup(run => LedgerEntry.Of(sql, ItemKind.Run, run.Id).FirstOrDefault()?.Seq ?? long.MaxValue);
        var voids = sql.Rows(
            """
            SELECT ledger.seq, runs.id FROM ledger
            LEFT JOIN remarks ON remarks.id = ledger.key LEFT JOIN runs ON runs.id = remarks.run_id
            WHERE ledger.seq > @0 AND ledger.kind || '' = 'remark' AND (runs.id IS NULL OR remarks.kind = 'void')
            """,
            stored.Min(each => each.Key)
        );
        return
        [
            .. from entry in stored
            from run in entry
            where run.Marks.VoidReason is null
            where voids.Exists(row => (long)row[0]! > entry.Key && (row[1] is null || run.Id.Equals(row[1])))
            select run.Id,
        ];
    }

    private static string Select => $"SELECT {Table.Remarks.Columns} FROM remarks";

    private string Order => sql.IsPlant ? "ORDER BY time, id" : "ORDER BY rowid";

    private Remark Read(object?[] row) =>
        LedgerEntry.VouchesFor(sql, new StoredItem(ItemKind.Remark, row))
            ? RemarkRows.ToRemark(new(row))
            : RemarkRows.ToAlteredRemark(new(row));
}
