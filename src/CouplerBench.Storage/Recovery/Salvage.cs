using System.Globalization;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Maintenance;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;
using CouplerBench.Storage.Runs;

namespace CouplerBench.Storage.Recovery;

/// <summary>
/// Copies into a new database whatever of a damaged one still matches its hash. A run that does not is entered as an
/// error, so that an earlier pass of its unit does not become the last word.
/// </summary>
internal sealed class Salvage(DamagedFile source, Sql target, TimeProvider clock)
{
    private readonly Dictionary<string, string> _labelsByDigest = [];
    private readonly Dictionary<string, string> _files = [];
    private readonly HashSet<string> _met = [];
    private readonly List<string> _damaged = [];
    private readonly long[] _saved = new long[Enum.GetValues<ItemKind>().Length];

    public SalvageResult Run(CancellationToken abort) =>
        target.Transaction(() =>
        {
            if (target.Scalar("SELECT 1 FROM runs LIMIT 1") is not null)
            {
                throw new InputException(
                    $"{target.Name} holds runs already. Name a new file with {Phrase.Field("db")}."
                );
            }

            ReadChainAndFiles();
            foreach (var (seq, row) in source.Rows("runs", Table.Runs.Columns))
            {
                abort.ThrowIfCancellationRequested();
                SaveRun(seq, new Row<RunColumn>(row));
            }

            SaveRemarks();
            SaveCertificates();
            SaveSettings();
            _damaged.AddRange(
                _labelsByDigest
                    .Values.Distinct()
                    .Where(label => !_met.Contains(label))
                    .Select(label => $"{label} cannot be read")
            );
            if (_met.Count + _labelsByDigest.Count == 0)
            {
                throw new InputException($"{source.Sql.Name}: no record can be read in it. Restore a backup.");
            }

            return new SalvageResult(
                _saved[(int)ItemKind.Run],
                _saved[(int)ItemKind.Remark],
                _saved[(int)ItemKind.Certificate],
                _damaged
            );
        });

    private void ReadChainAndFiles()
    {
        foreach (var (_, entry) in source.Rows("ledger", "digest, kind, key"))
        {
            _labelsByDigest[$"{entry[0]}"] = $"{entry[1]} {entry[2]}";
        }

        foreach (string text in source.Rows("documents", "text").Select(row => $"{row.Cells[0]}"))
        {
            _files[Digest.Of(text)] = text;
        }
    }

    private bool IsSound(StoredItem? item, ItemKind kind, object?[] row)
    {
        _met.Add($"{kind.Word()} {row[0]}");
        return item is not null && _labelsByDigest.Remove(item.ComputeDigest());
    }

    private void Keep(StoredItem item)
    {
        if (item.Insert(target))
        {
            LedgerEntry.Append(target, item);
            _saved[(int)item.Kind]++;
        }
    }

    private void SaveRun(long seq, Row<RunColumn> row)
    {
        if (RunRows.IsUnfinished(row))
        {
            // The run never had a verdict.
            return;
        }

        var item = DamagedFile.Try(() => StoredItem.OfRun(source.Sql, row.Cells, seq, withData: true));
        if (
            IsSound(item, ItemKind.Run, row.Cells)
            && RunRows.Files(row) is var files
            && files.TrueForAll(file => _files.ContainsKey(file.Hash))
        )
        {
            files.ForEach(file => Table.Documents.InsertIfAbsent(target, file.Hash, _files[file.Hash]));
            Keep(item!);
            return;
        }

        // The plant may hold the true run, so its stand-in has an id of its own.
        var run = RunRows.ToAlteredRun(row);
        var finding = FindingCode.RecordAltered.Found(
            $"This stands for run {run.Id}, which was damaged and could not be recovered. Test the unit again."
        );
        var record = new RunRecord(
            run with
            {
                Id = Guid.NewGuid().ToString(),
                Finished = run.Started,
                Standing = Standing.NotStored,
            },
            new RunDetail(),
            null,
            null
        ).AsError([finding]);
        var standIn = new StoredItem(ItemKind.Run, RunRows.Of(record, []).Cells)
        {
            Data = [StoredDetail.Write(record), TraceBlob.Write(record, [])],
        };
        standIn.Insert(target);
        LedgerEntry.Append(target, standIn);
        _damaged.Add($"run {run.Id} (serial {PlainText.Quote(run.Serial)}) is damaged, and was entered as an error");
    }

    private void SaveRemarks()
    {
        foreach (var (_, row) in source.Rows("remarks", Table.Remarks.Columns))
        {
            var item = new StoredItem(ItemKind.Remark, row);
            if (IsSound(item, ItemKind.Remark, row))
            {
                Keep(item);
                continue;
            }

            string runId = RunMeantBy($"{new Row<RemarkColumn>(row)[RemarkColumn.RunId]}");
            new RemarkLog(target).Add(
                runId,
                RemarkKind.Void,
                "A remark on this run was damaged, and may have voided it.",
                "recover",
                clock.GetUtcNow()
            );
            _damaged.Add($"a remark on run {runId} is damaged, so that run was voided");
        }
    }

    /// <summary>The damage may lie in the run's id itself, and then mostly leaves one half of it whole.</summary>
    private string RunMeantBy(string id)
    {
        const int Half = 18;
        object? run = target.Scalar(
            $"SELECT id FROM runs WHERE substr(id, 1, {Half}) = substr(@0, 1, {Half}) OR substr(id, -{Half}) = "
                + $"substr(@0, -{Half})",
            id
        );
        return run as string ?? id;
    }

    private void SaveCertificates()
    {
        foreach (var (_, row) in source.Rows("certificates", Table.Certificates.Columns))
        {
            var item = new StoredItem(ItemKind.Certificate, row);
            if (IsSound(item, ItemKind.Certificate, row))
            {
                Keep(item);
            }
            else
            {
                _damaged.Add($"certificate {row[0]} is damaged");
            }
        }

        // The number of a certificate that is lost must not be used again.
        foreach (
            string label in _met.Concat(_labelsByDigest.Values)
                .Where(label => label.StartsWith("certificate ", StringComparison.Ordinal))
        )
        {
            if (
                label.LastIndexOf('-') is > 0 and var dash
                && int.TryParse(label.AsSpan(dash + 1), CultureInfo.InvariantCulture, out int ordinal)
            )
            {
                Meta.Raise(target, Meta.LastCertificate(label["certificate ".Length..dash]), ordinal);
            }
        }
    }

    private void SaveSettings()
    {
        foreach (var (_, row) in source.Rows("accounts", "login, name, role, password_hash, badge_hash, signing_key"))
        {
            target.Execute("INSERT OR IGNORE INTO accounts VALUES (@0, @1, @2, @3, @4, @5)", row);
        }

        foreach (
            var (_, row) in source.Rows("meta", "key, value").Where(row => row.Cells[0] is Meta.Plant or Meta.Synced)
        )
        {
            Meta.Set(target, $"{row[0]}", row[0] is Meta.Synced ? "0" : $"{row[1]}");
        }

        Meta.Set(target, Meta.Restored, 1);
    }
}
