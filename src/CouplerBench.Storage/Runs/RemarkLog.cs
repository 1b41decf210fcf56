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

    public List<Remark> Of(string runId) => Where("run_id = @0", runId);

    public List<Remark> OfKind(RemarkKind kind) =>
        Where("kind = @0", kind.Word()).FindAll(remark => remark.Kind == kind);

    /// <summary>
    /// Whether the run is void, or a damaged remark may have said so. This goes by the chain, and so does not depend on
    /// the remark's row or on an index being whole.
    /// </summary>
    public bool MayVoid(Run run)
    {
        long stored = LedgerEntry.Of(sql, ItemKind.Run, run.Id).Select(entry => entry.Seq).DefaultIfEmpty().Min();
        bool Voids(LedgerEntry entry)
        {
            if (StoredItem.Read(sql, ItemKind.Remark, entry.Key) is not { } item)
            {
                return true;
            }

            var row = new Row<RemarkColumn>(item.Cells);
            bool isOnThisRun = run.Id.Equals(row[RemarkColumn.RunId]);
            return item.ComputeDigest() == entry.ItemDigest
                ? isOnThisRun && row[RemarkColumn.Kind] is "void"
                : isOnThisRun || sql.Scalar("SELECT 1 FROM runs WHERE id = @0", row[RemarkColumn.RunId]) is null;
        }

        return run.Voided
            || (
                !sql.IsPlant
                && LedgerEntry.OfKind(sql, ItemKind.Remark).Exists(entry => entry.Seq > stored && Voids(entry))
            );
    }

    private List<Remark> Where(string condition, string value) =>
        sql.Rows(
                $"SELECT {Table.Remarks.Columns} FROM remarks WHERE {condition} ORDER BY "
                    + $"{(sql.IsPlant ? "time, id" : "rowid")}",
                value
            )
            .ConvertAll(row =>
                LedgerEntry.VouchesFor(sql, new StoredItem(ItemKind.Remark, row))
                    ? RemarkRows.ToRemark(new(row))
                    : RemarkRows.ToAlteredRemark(new(row))
            );
}
