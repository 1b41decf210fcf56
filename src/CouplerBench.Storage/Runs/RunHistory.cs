using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>
/// The one query layer, for a station's file and the plant's server alike. Its runs have no standing yet, and cannot be
/// shown until they have been given one.
/// </summary>
public sealed class RunHistory
{
    // A larger batch outlives the young heap, and a long export then grows in memory.
    private const int Batch = 100;

    private const string OfUnits = "finished IS NOT NULL AND kind NOT IN ('check', 'calibration')";

    private readonly Sql _sql;
    private readonly RunReader _reader;

    internal RunHistory(Sql sql, ProcessLock? processLock) => (_sql, _reader) = (sql, new RunReader(sql, processLock));

    /// <summary>Newest first, read in batches as they are wanted.</summary>
    public IEnumerable<Run> Runs(RunFilter filter)
    {
        // On the plant, a unit's few runs are put in order here, by their stations' own order and then by time.
        var runs =
            _sql.IsPlant && filter.Serial is not null
                ? After(filter.After, RunOrder.NewestFirst(Listed(filter with { After = null, Limit = null })))
                : Listed(filter);
        runs = runs.Where(filter.Finds);
        return filter.Limit is { } limit ? runs.Take(limit) : runs;
    }

    /// <summary>A run by its id, a unique start of it, or <c>last</c>, with its remarks.</summary>
    public RunRecord Load(string reference) => _reader.Record(Find(reference.Trim().ToLowerInvariant()));

    /// <summary>A listed run, once its traces and files have been checked as well.</summary>
    public Run Verified(Run run) =>
        run.Altered ? run : _reader.Record(Rows("WHERE seq = @0", run.Position)[0]).Run;

    public Run? WithId(string id) => _reader.Listed(Rows("WHERE id = @0", RunRows.Storable(id))).FirstOrDefault();

    /// <summary>The runs of these serials that are not known yet, in no order.</summary>
    public List<Run> OfSerials(IEnumerable<string> serials, Func<string, bool> isKnown) =>
        _reader.Listed(
            [
                .. _sql.RowsIn(RunQuery.Select(_sql), "serial", serials)
                .Select(ListedRun.Of)
                .Where(row => !isKnown(row.Id)),
            ]
        );

    /// <summary>A part's stored serials that are this one in any letter case.</summary>
    public List<string> SerialsLike(string serial, string? part) =>
        Spellings
            .Of(_sql, "serial", serial)
            .FindAll(each =>
                Texts(
                        "SELECT 1 FROM runs WHERE serial = @0 AND COALESCE(part, '') = @1 AND kind NOT IN ('check', "
                            + "'calibration') LIMIT 1",
                        each,
                        RunRows.Storable(part ?? "")
                    )
                    .Any()
            );

    /// <summary>The stored serials of any part that are this one in any letter case.</summary>
    public List<string> SerialsLike(string serial) => Spellings.Of(_sql, "serial", serial);

    /// <summary>The checks or calibrations of a bench after a position, or else up to it, the nearest first.</summary>
    public IEnumerable<Run> OfBench(RunKind kind, string station, bool simulated, long position, bool after)
    {
        const int Few = 4;
        string condition = after ? "seq > @2 ORDER BY seq" : "seq <= @2 ORDER BY seq DESC";
        while (true)
        {
            var rows = Rows(
                $"WHERE kind IN ('check', 'calibration') AND kind = '{kind.Word()}' AND station = @0 "
                    + $"AND simulated = @1 AND {condition} LIMIT {Few}",
                RunRows.Storable(station),
                simulated ? 1L : 0L,
                position
            );
            foreach (var found in _reader.Listed(rows))
            {
                yield return found;
            }

            if (rows.Count < Few)
            {
                yield break;
            }

            position = rows[^1].Seq - (after ? 0 : 1);
        }
    }

    /// <summary>The serials that a station tested between two positions.</summary>
    public IEnumerable<string> SerialsBetween(string station, long after, long before) =>
        Texts("SELECT DISTINCT serial FROM runs WHERE seq > @1 AND seq < @2 AND station = @0", station, after, before);

    /// <summary>
    /// The serials of imported exports and of voided runs, through which doubt can reach another run.
    /// </summary>
    public IEnumerable<string> SerialsWithLinks() =>
        Texts(
            """
            SELECT serial FROM runs JOIN run_data ON run_seq = seq
            WHERE kind = 'imported' AND detail LIKE '%"export_of"%'
            UNION SELECT serial FROM runs WHERE id IN (SELECT run_id FROM remarks WHERE kind = 'void')
            """
        );

    /// <summary>The finished run of a unit that was stored first or last under a sequence's revision.</summary>
    public Run? OfRevision(string name, string revision, bool first) =>
        _reader
            .Listed(
                Rows(
                    $"WHERE sequence_name = @0 AND revision = @1 AND {OfUnits} ORDER BY seq {(first ? "" : "DESC")} "
                        + $"LIMIT 1",
                    RunRows.Storable(name),
                    RunRows.Storable(revision)
                )
            )
            .FirstOrDefault();

    /// <summary>The last run of a revision that was released when it was used.</summary>
    public Run? LastReleased(string name, string revision) =>
        _reader
            .Listed(
                Rows(
                    "WHERE sequence_name = @0 AND revision = @1 AND EXISTS (SELECT 1 FROM run_data WHERE run_seq = seq "
                        + $"AND detail LIKE '%\"released\":true%') AND {OfUnits} ORDER BY seq DESC LIMIT 1",
                    RunRows.Storable(name),
                    RunRows.Storable(revision)
                )
            )
            .FirstOrDefault();

    /// <summary>How many finished runs of units each revision of each sequence has.</summary>
    public List<(string Name, string? Revision, long Runs)> Revisions() =>
        _sql.Rows(
                $"SELECT sequence_name, revision, COUNT(*) FROM runs WHERE sequence_name IS NOT NULL AND {OfUnits} "
                    + "GROUP BY sequence_name, revision ORDER BY MIN(seq)"
            )
            .ConvertAll(row => ($"{row[0]}", row[1] as string, (long)row[2]!));

    public ILookup<string, Remark> Remarks(IReadOnlyList<string> runIds) => new RemarkLog(_sql).Of(runIds);

    /// <summary>Every remark of one kind, oldest first.</summary>
    public IReadOnlyList<Remark> Remarks(RemarkKind kind) => new RemarkLog(_sql).OfKind(kind);

    /// <summary>The position of a station's last run with such a remark; 0 if there is none.</summary>
    public long LastWith(RemarkKind kind, string station) =>
        _sql.Scalar(
            "SELECT MAX(seq + 0) FROM runs WHERE station || '' = @0 AND id IN (SELECT run_id FROM remarks WHERE kind = "
                + "@1)",
            RunRows.Storable(station),
            kind.Word()
        ) as long?
        ?? 0;

    /// <summary>
    /// The serials that a station has tested since a position, and more than so often in all. Newest first.
    /// </summary>
    public IEnumerable<string> SerialsTestedOften(string station, long after, int times) =>
        Texts(
            """
            SELECT serial FROM runs WHERE serial IN (SELECT serial FROM runs WHERE seq > @1 AND station = @0)
            GROUP BY serial HAVING COUNT(*) > @2 ORDER BY MAX(seq) DESC
            """,
            RunRows.Storable(station),
            after,
            (long)times
        );

    /// <inheritdoc cref="RemarkLog.MayHaveLostVoid"/>
    public HashSet<string> MayHaveLostVoid(IReadOnlyList<Run> runs) => new RemarkLog(_sql).MayHaveLostVoid(runs);

    private static IEnumerable<Run> After(string? id, IEnumerable<Run> runs) =>
        id is null ? runs : runs.SkipWhile(run => run.Id != id).Skip(1);

    private IEnumerable<string> Texts(string query, params object?[] values) =>
        _sql.Rows(query, values).Select(row => $"{row[0]}");

    private List<ListedRun> Rows(string condition, params object?[] values) =>
        _sql.Rows($"{RunQuery.Select(_sql)} {condition}", values).ConvertAll(ListedRun.Of);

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
        return Rows("WHERE id >= @0 AND id < @1 LIMIT 2", start, start + "g");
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
            foreach (var run in _reader.Listed(rows))
            {
                yield return run;
            }
        }
    }
}
