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
/// The one query layer, for a station's file and the plant's server alike. A run that is not as it was stored comes
/// out marked as altered, with no verdict or number, and does not stop the others.
/// </summary>
public sealed class RunHistory
{
    // A larger batch outlives the young heap, and a long export then grows in memory.
    private const int Batch = 100;

    private readonly Sql _sql;
    private readonly ProcessLock? _processLock;

    internal RunHistory(Sql sql, ProcessLock? processLock) => (_sql, _processLock) = (sql, processLock);

    /// <summary>Newest first, read in batches as they are wanted.</summary>
    public IEnumerable<Run> Runs(RunFilter filter)
    {
        // On the plant, a unit's few runs are put in order here, by their stations' own order and then by time.
        var runs =
            _sql.IsPlant && filter.Serial is not null
                ? After(filter.After, RunOrder.NewestFirst(Listed(filter with { After = null, Limit = null })))
                : Listed(filter);
        runs = runs.Where(run => (filter.Verdict is null || run.Verdict == filter.Verdict) && filter.Finds(run));
        return filter.Limit is { } limit ? runs.Take(limit) : runs;
    }

    /// <summary>A run by its id, a unique start of it, or <c>last</c>.</summary>
    public RunRecord Load(string reference)
    {
        var row = Find(reference.Trim().ToLowerInvariant());
        return Readable(() => Whole(row)) ?? AlteredRecord(row);
    }

    /// <summary>A listed run, once its traces and files have been checked as well.</summary>
    public Run Verified(Run run) => run.Altered ? run : Load(run.Id).Run;

    public IReadOnlyList<Remark> Remarks(string runId) => new RemarkLog(_sql).Of(runId);

    /// <summary>Every remark of one kind, oldest first.</summary>
    public IReadOnlyList<Remark> Remarks(RemarkKind kind) => new RemarkLog(_sql).OfKind(kind);

    /// <summary>The position of the run after which a station was last resumed; 0 if it never was.</summary>
    public long ResumedAfter(string station) =>
        _sql.Scalar(
            "SELECT MAX(seq + 0) FROM runs WHERE station || '' = @0 AND id IN (SELECT run_id FROM remarks WHERE kind "
                + "= 'resume')",
            RunRows.Storable(station)
        ) as long?
        ?? 0;

    /// <summary>The run is void, or a remark that is now damaged may have made it so.</summary>
    public bool MayBeVoid(Run run) => new RemarkLog(_sql).MayVoid(run);

    private static IEnumerable<Run> After(string? id, IEnumerable<Run> runs) =>
        id is null ? runs : runs.SkipWhile(run => run.Id != id).Skip(1);

    private static Run AlteredRun(ListedRun row) =>
        RunRows.ToAlteredRun(row.Row) with
        {
            Voided = row.Voided,
            Position = row.Seq,
        };

    private static RunRecord AlteredRecord(ListedRun row)
    {
        var run = AlteredRun(row);
        return new RunRecord(run, new RunDetail(), null, null).AsError(
            [FindingCode.RecordAltered.Found(RunRows.AlteredProblem)]
        );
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
            // Only an unfinished run has no hash that would have told of its damage.
            return null;
        }
    }

    private ListedRun Find(string reference)
    {
        var rows = reference == "last" ? Last() : StartingWith(reference);
        if (rows.Count > 1)
        {
            throw new InputException(
                $"More than one run starts with {PlainText.Quote(reference)}. Give more of the id."
            );
        }

        if (rows.Count == 0)
        {
            string name = _sql.Name == StationFile.InMemory ? "The database" : _sql.Name;
            throw new InputException(
                $"{Phrase.File(name)} has no run {PlainText.Quote(reference)}. {Remedy.ListRuns.Advice()}"
            );
        }

        return rows[0];
    }

    private List<ListedRun> StartingWith(string start)
    {
        if (start.Length == 0 || !start.All(c => char.IsAsciiHexDigit(c) || c == '-'))
        {
            return [];
        }

        // Ids are hexadecimal with dashes, so all that start alike sort below that start and a "g".
        return _sql.Rows($"{RunQuery.Select(_sql)} WHERE id >= @0 AND id < @1 LIMIT 2", start, start + "g")
            .ConvertAll(ListedRun.Of);
    }

    /// <summary>On the plant it is the last run of the station that tested most lately.</summary>
    private List<ListedRun> Last()
    {
        var newest = new RunQuery(_sql, new RunFilter()).Next(null, 1);
        return _sql.IsPlant && newest is [var row]
            ? new RunQuery(_sql, new RunFilter { Station = $"{row.Row[RunColumn.Station]}" }).Next(null, 1)
            : newest;
    }

    private IEnumerable<Run> Listed(RunFilter filter)
    {
        var query = new RunQuery(_sql, filter);
        long size = Math.Min(Batch, filter.Limit ?? Batch);
        var last = filter.After is null ? null : Find(filter.After);
        for (List<ListedRun>? rows = null; rows is null || rows.Count == size; last = rows.LastOrDefault())
        {
            rows = query.Next(last, size);
            var checks = Readable(() => ChecksOf(rows));
            foreach (var row in rows)
            {
                yield return Readable(() => InList(row, checks?[row.Seq])) ?? AlteredRun(row);
            }
        }
    }

    private ILookup<long?, Row<CheckColumn>> ChecksOf(List<ListedRun> rows)
    {
        string each = _sql.IsPlant
            ? "SELECT value::bigint FROM json_array_elements_text(@0::json)"
            : "SELECT value FROM json_each(@0)";
        return _sql.Rows(
                $"SELECT {Table.Checks.Columns} FROM checks WHERE run_seq IN ({each}) ORDER BY run_seq, position",
                $"[{string.Join(',', rows.Select(row => row.Seq))}]"
            )
            .ToLookup(check => check[0] as long?, check => new Row<CheckColumn>(check[1..]));
    }

    /// <summary>
    /// Version 1.0 stores no seal. A station then checks the whole run. The plant would have to send every trace for
    /// that, so it does so only when the run is loaded.
    /// </summary>
    private Run? InList(ListedRun row, IEnumerable<Row<CheckColumn>>? checks)
    {
        if (checks is null || (row is { Seal: null, IsUnfinished: false } && !_sql.IsPlant))
        {
            return Whole(row)?.Run;
        }

        var item = new StoredItem(ItemKind.Run, row.Row.Cells) { Checks = [.. checks] };
        return row.Seal is null || item.Seal.Equals(row.Seal) ? ToRun(row, item) : Whole(row)?.Run;
    }

    private RunRecord? Whole(ListedRun row)
    {
        var item = StoredItem.OfRun(_sql, row.Row.Cells, row.Seq, withData: !row.IsUnfinished);
        if (row.IsUnfinished ? WasFinished(row) : !LedgerEntry.VouchesFor(_sql, item))
        {
            return null;
        }

        var files = RunRows.Files(row.Row).ToLookup(file => file.Role, file => file.Read(_sql));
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
            ? TraceBlob.ReadInto(StoredDetail.ReadInto(record, detail), traces)
            : record;
    }

    /// <summary>A run may also have finished a moment ago, since its row was read.</summary>
    private bool WasFinished(ListedRun row) =>
        LedgerEntry.Of(_sql, ItemKind.Run, $"{row.Row[RunColumn.Id]}").Count > 0
        && _sql.Scalar("SELECT finished FROM runs WHERE seq = @0", row.Seq) is null;

    private Run ToRun(ListedRun row, StoredItem item)
    {
        var run = RunRows.ToRun(item.RunRow);
        bool dead = run.Verdict == Verdict.Running && _processLock?.IsAlive(row.Owner) != true;
        return run with
        {
            Checks = row.IsUnfinished ? [] : [.. item.Checks.Select(CheckRows.ToCheck)],
            Voided = row.Voided || (run is { Kind: RunKind.Reevaluated, Parent: { } parent } && IsVoid(parent)),
            Verdict = dead ? Verdict.Interrupted : run.Verdict,
            Position = row.Seq,
        };
    }

    /// <summary>A re-evaluation is void with the run that its data came from, however many steps lie between.</summary>
    private bool IsVoid(string id) =>
        _sql.Scalar(
            """
            WITH RECURSIVE sources (id, kind, parent) AS (
                SELECT id, kind, parent FROM runs WHERE id = @0
                UNION
                SELECT runs.id, runs.kind, runs.parent FROM runs
                JOIN sources ON runs.id = sources.parent AND sources.kind = 'reevaluated')
            SELECT 1 FROM sources JOIN remarks ON remarks.run_id = sources.id AND remarks.kind || '' = 'void'
            """,
            id
        )
            is not null;
}
