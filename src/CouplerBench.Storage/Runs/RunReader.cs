using System.Text.Json;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>
/// Turns the rows that a query found into runs. A run that is not as it was stored comes out marked as altered, with no
/// verdict or number, and does not stop the others.
/// </summary>
internal sealed class RunReader(Sql sql, ProcessLock? processLock)
{
    /// <summary>Checks each run's row and checks, but reads no traces.</summary>
    public List<Run> Listed(List<ListedRun> rows)
    {
        if (rows.Count == 0)
        {
            return [];
        }

        var seqs = rows.ConvertAll(row => row.Seq);
        var checks = Readable(() =>
            sql.RowsIn($"SELECT {Table.Checks.Columns} FROM checks", "run_seq", seqs, "ORDER BY run_seq, position")
                .ToLookup(check => check[0] as long?, check => new Row<CheckColumn>(check[1..]))
        );
        var details = Readable(() =>
            sql.RowsIn("SELECT run_seq, detail FROM run_data", "run_seq", seqs)
                .ToLookup(data => data[0] as long?, data => data[1])
        );
        var remarks = new RemarkLog(sql).Of(rows.ConvertAll(row => row.Id));
        return rows.ConvertAll(row =>
        {
            string? detail = details?[row.Seq].FirstOrDefault() as string;
            var run = Readable(() => InList(row, checks?[row.Seq], detail)) ?? AlteredRun(row, detail);
            return run with { Marks = RunMarks.Of([.. remarks[row.Id]]) };
        });
    }

    /// <summary>Checks the run's traces and files too.</summary>
    public RunRecord Record(ListedRun row)
    {
        var remarks = new RemarkLog(sql).Of([row.Id])[row.Id].ToList();
        var record = Readable(() => Whole(row)) ?? AlteredRecord(row);
        return record with { Run = record.Run with { Marks = RunMarks.Of(remarks) }, Remarks = remarks };
    }

    /// <summary>Its stage is kept if that can be read, so that the right stage is tested again.</summary>
    private static Run AlteredRun(ListedRun row, string? detail)
    {
        var basis = detail is null ? null : Readable(() => StoredDetail.ReadBasis(detail));
        return RunRows.ToAlteredRun(row.Row) with
        {
            Position = row.Seq,
            Basis = new RunBasis { Stage = basis?.Stage, Stages = basis?.Stages ?? [] },
        };
    }

    private static RunRecord WithGaps(RunRecord record)
    {
        var (run, found) = (record.Run, record.AsFound);
        return record.Detail.Gaps is not { } gaps
            ? record
            : record with
            {
                Run = run with { Checks = gaps.Restore(run.Checks, run.Checks) },
                AsFound = found is null ? null : found with { Checks = gaps.Restore(found.Checks, run.Checks) },
            };
    }

    /// <summary>Null if the pages that hold it are damaged.</summary>
    private static T? Readable<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (StorageException error) when (StationFile.IsDamage(error))
        {
            return null;
        }
        catch (Exception error)
            when (error
                    is JsonException
                        or InvalidCastException
                        or FormatException
                        or InputException
                        or NullReferenceException
            )
        {
            // No hash has been checked yet for an unfinished run, or for the detail of a listed one.
            return null;
        }
    }

    private RunRecord AlteredRecord(ListedRun row)
    {
        var run = AlteredRun(
            row,
            Readable(() => sql.Scalar("SELECT detail FROM run_data WHERE run_seq = @0", row.Seq) as string)
        );
        var detail = new RunDetail { Stage = run.Basis.Stage, Stages = run.Basis.Stages };
        return new RunRecord(run, detail, null, null)
            .AsError([FindingCode.RecordAltered.Found(RunRows.AlteredProblem)]);
    }

    /// <summary>
    /// Version 1.0 stores no seal. A station then checks the whole run. The plant would have to send every trace for
    /// that, so it does so only when the run is loaded.
    /// </summary>
    private Run? InList(ListedRun row, IEnumerable<Row<CheckColumn>>? checks, string? detail)
    {
        if (checks is null || (!row.IsUnfinished && (detail is null || (row.Seal is null && !sql.IsPlant))))
        {
            return Whole(row)?.Run;
        }

        var item = new StoredItem(ItemKind.Run, row.Row.Cells) { Checks = [.. checks] };
        if (
            row.Seal is not null
            && !(item with { Data = [detail] }).Seal.Equals(row.Seal)
            && !item.Seal.Equals(row.Seal)
        )
        {
            return Whole(row)?.Run;
        }

        var run = ToRun(row, item) with { Basis = row.IsUnfinished ? RunBasis.None : StoredDetail.ReadBasis(detail!) };
        return run.Basis.Gaps is { } gaps ? run with { Checks = gaps.Restore(run.Checks, run.Checks) } : run;
    }

    private RunRecord? Whole(ListedRun row)
    {
        var item = StoredItem.OfRun(sql, row.Row.Cells, row.Seq, withData: !row.IsUnfinished);
        if (row.IsUnfinished ? WasFinished(row) : !LedgerEntry.VouchesFor(sql, item))
        {
            return null;
        }

        var files = RunRows.Files(row.Row).ToLookup(file => file.Role, file => file.Read(sql));
        if (files.Any(role => role.Contains(null)))
        {
            return null;
        }

        var bench = files["bench"]
            .Select(file => new BenchSource(file!, [.. files["load"].OfType<SourceText>()]))
            .FirstOrDefault();
        var record = new RunRecord(ToRun(row, item), new RunDetail(), files["sequence"].FirstOrDefault(), bench)
        {
            Photo = files["photo"].FirstOrDefault(),
        };
        return item.Data is [string detail, byte[] traces]
            ? WithGaps(TraceBlob.ReadInto(StoredDetail.ReadInto(record, detail), traces))
            : record;
    }

    /// <summary>A run may also have finished a moment ago, since its row was read.</summary>
    private bool WasFinished(ListedRun row) =>
        LedgerEntry.Of(sql, ItemKind.Run, row.Id).Count > 0
        && sql.Scalar("SELECT finished FROM runs WHERE seq = @0", row.Seq) is null;

    private Run ToRun(ListedRun row, StoredItem item)
    {
        var run = RunRows.ToRun(item.RunRow);
        bool dead = run.Verdict == Verdict.Running && processLock?.IsAlive(row.Owner) != true;
        return run with
        {
            Checks = row.IsUnfinished ? [] : [.. item.Checks.Select(CheckRows.ToCheck)],
            Verdict = dead ? Verdict.Interrupted : run.Verdict,
            Position = row.Seq,
        };
    }
}
