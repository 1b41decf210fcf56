using CouplerBench.Core.Judging;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// Version 1.1 hashed a check of the bench with the decision rule `simple`, by which every check is judged, and left
/// its sequence's rule in the row. Such a record is sound, and is read with the cell that was hashed.
/// </summary>
internal static class Version11Checks
{
    private const string WrittenByVersion11 = "\"software\":\"1.1.0\"";

    /// <summary>The ledger decides, so no other difference is ever forgiven.</summary>
    public static StoredItem AsHashed(Sql sql, StoredItem run)
    {
        var row = run.RunRow;
        bool affected =
            row[RunColumn.Kind] is "check"
            && row[RunColumn.DecisionRule] is "guarded" or "conditional"
            && run.Data is [string detail, _]
            && detail.Contains(WrittenByVersion11, StringComparison.Ordinal);
        if (!affected)
        {
            return run;
        }

        var asHashed = run with { Cells = row.With(RunColumn.DecisionRule, DecisionRule.Simple.Word()).Cells };
        return LedgerEntry.VouchesFor(sql, asHashed) ? asHashed : run;
    }
}
