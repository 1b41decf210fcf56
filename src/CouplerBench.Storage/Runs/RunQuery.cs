using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>
/// The SQL that finds runs. One station's runs go by the order in which they were stored, since its clock may have
/// been wrong. Only time can order the runs of several stations.
/// </summary>
internal sealed class RunQuery
{
    private readonly Sql _sql;
    private readonly List<string> _conditions = ["1 = 1"];
    private readonly List<object?> _values = [];
    private readonly bool _byTime;

    public RunQuery(Sql sql, RunFilter filter)
    {
        (_sql, _byTime) = (sql, sql.IsPlant && filter.Station is null);

        // Without statistics SQLite cannot know that a serial or a lot narrows more than a part. `|| ''` keeps it off
        // the wider index.
        string wide = filter.Serial is not null || filter.Lot is not null ? " || ''" : "";
        bool unfinished = filter.Verdict is Verdict.Running or Verdict.Interrupted;
        Add("serial =", filter.Serial);
        AddLot(filter.Lot, narrowed: filter.Serial is not null);
        Add("sequence_name =", filter.Sequence);
        Add("revision =", filter.Revision);
        Add($"part{wide} =", filter.Part);
        Add($"station{(filter.Kind is RunKind.Check or RunKind.Calibration ? " || ''" : "")} =", filter.Station);
        Add("kind =", filter.Kind?.Word());

        // The index on a bench's own runs is used only by a query that repeats its condition.
        _conditions.Add(
            filter.Kind is RunKind.Check or RunKind.Calibration
                ? "kind IN ('check', 'calibration')"
                : "kind <> 'calibration'"
        );
        AddSearch(filter.Search);
        Add($"verdict{wide} =", unfinished ? null : filter.Verdict?.Word());
        _conditions.AddRange(unfinished ? ["verdict IN ('running', 'interrupted')"] : []);
        _conditions.AddRange(filter.Verdict is null or Verdict.Pass ? [] : ["verdict <> 'pass'"]);
        AddTimes(filter, narrowed: wide.Length > 0);
    }

    /// <summary>The hashed columns of a run, and then those of <see cref="ListedRun"/>.</summary>
    public static string Select(Sql sql) =>
        $"SELECT {Table.Runs.Columns}, owner, {(sql.Format > 1 ? "seal" : "NULL")}, seq FROM runs";

    /// <summary>A batch starts where the last one ended, so a page costs the same however deep it is.</summary>
    public List<ListedRun> Next(ListedRun? last, long count)
    {
        int next = _values.Count + 1;
        string after =
            last is null ? ""
            : _byTime ? $" AND (started, seq) < (@{next + 1}, @{next})"
            : $" AND seq < @{next}";
        object?[] position =
            last is null ? []
            : _byTime ? [last.Seq, last.Row[RunColumn.Started]]
            : [last.Seq];
        return _sql.Rows(
                $"{Select(_sql)} WHERE {string.Join(" AND ", _conditions)}{after} "
                    + $"ORDER BY {(_byTime ? "started DESC, " : "")}seq DESC LIMIT @{_values.Count}",
                [.. _values, count, .. position]
            )
            .ConvertAll(ListedRun.Of);
    }

    private void Add(string test, object? value)
    {
        if (value is not null)
        {
            _conditions.Add($"{test} @{_values.Count}");
            _values.Add(value is string text ? RunRows.Storable(text) : value);
        }
    }

    private void AddLot(string? lot, bool narrowed)
    {
        if (lot is null)
        {
            return;
        }

        var spellings = Spellings.Of(_sql, "lot", lot).DefaultIfEmpty(RunRows.Storable(lot)).ToList();
        var places = spellings.Select((_, i) => $"@{_values.Count + i}");
        _conditions.Add($"lot{(narrowed ? " || ''" : "")} IN ({string.Join(", ", places)})");
        _values.AddRange(spellings);
    }

    /// <summary>
    /// SQL folds only ASCII letters, so any other matches anything here. The caller then sifts exactly.
    /// </summary>
    private void AddSearch(string? text)
    {
        if (text is not null)
        {
            string pattern = string.Concat(
                text.Select(c => char.IsAsciiLetterOrDigit(c) || c == '-' ? char.ToLowerInvariant(c) : '%')
            );
            _conditions.Add(
                "(LOWER(serial || ' ' || COALESCE(part, '') || ' ' || COALESCE(lot, '') || ' ' || COALESCE(operator, "
                    + "'')) "
                    + $"LIKE @{_values.Count} OR id IN (SELECT run_id FROM remarks WHERE kind <> 'label' "
                    + $"AND LOWER(text) LIKE @{_values.Count}))"
            );
            _values.Add($"%{pattern}%");
        }
    }

    private void AddTimes(RunFilter filter, bool narrowed)
    {
        string? since = filter.Since is { } from ? Formats.Timestamp(from) : null;
        string? until = filter.Until is { } to ? Formats.Timestamp(to) : null;
        string started = _sql.IsPlant ? "started" : "started || ''";
        Add($"{started} >=", since);
        Add($"{started} <=", until);
        if (!_sql.IsPlant && !narrowed && (since ?? until) is not null)
        {
            // The index on time gives the stretch of the table to read, in one look.
            var ends = _sql.Rows(
                "SELECT MIN(seq + 0), MAX(seq + 0) FROM runs WHERE started BETWEEN @0 AND @1",
                since ?? "",
                until ?? "~"
            )[0];
            Add("seq >=", ends[0] ?? 0L);
            Add("seq <=", ends[1] ?? -1L);
        }
    }
}
