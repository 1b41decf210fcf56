using System.Globalization;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Recovery;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Runs;

/// <summary>Puts runs into a station's database.</summary>
public sealed class RunWriter
{
    private readonly Sql _sql;
    private readonly ProcessLock _processLock;
    private readonly OpenFile _openFile;

    // A sequence is hashed and stored once, not for each unit.
    private readonly Dictionary<SourceText, string> _stored = new(ReferenceEqualityComparer.Instance);
    private byte[] _blob = [];

    internal RunWriter(Sql sql, ProcessLock processLock, OpenFile openFile) =>
        (_sql, _processLock, _openFile) = (sql, processLock, openFile);

    public DateTimeOffset? LastStarted =>
        DateTimeOffset.TryParse(
            _sql.Scalar("SELECT MAX(started) FROM runs") as string,
            CultureInfo.InvariantCulture,
            out var time
        )
            ? time
            : null;

    public void Begin(RunRecord record)
    {
        if (!_processLock.IsHeld)
        {
            HoldAndSettle();
        }

        // Losing this row in a power cut loses no verdict, so it need not wait for the disk.
        _sql.Execute("PRAGMA synchronous = NORMAL");
        try
        {
            Store(
                record,
                cells =>
                    _sql.Execute(
                        $"INSERT INTO runs ({Table.Runs.Columns}, owner) "
                            + $"VALUES ({Table.Runs.Placeholders}, @{cells.Length})",
                        [.. cells, _processLock.Owner]
                    )
            );
        }
        finally
        {
            _sql.Execute("PRAGMA synchronous = FULL");
        }
    }

    public void Finish(RunRecord record)
    {
        _blob = TraceBlob.Write(record, _blob);
        object?[] data = [StoredDetail.Write(record), _blob];
        try
        {
            Store(
                record,
                cells =>
                {
                    var item = new StoredItem(ItemKind.Run, cells)
                    {
                        Checks = [.. record.Run.Checks.Select(CheckRows.Of)],
                        Data = data,
                    };
                    if (!item.Complete(_sql))
                    {
                        item.Insert(_sql);
                    }

                    LedgerEntry.Append(_sql, item);
                }
            );
        }
        catch (StorageException error)
        {
            var unstored = record.AsError([.. record.Findings, FindingCode.NotStored.Found(error.Problem)]);
            throw new StorageException(
                $"{error.Problem} The run is not stored{RescueWriter.Save(unstored, _sql.Name)}.",
                error
            );
        }
    }

    private void Store(RunRecord record, Action<object?[]> write)
    {
        _openFile.RequireInPlace();
        var files = RunRows
            .Files(record)
            .Select(file =>
                (
                    file.Role,
                    file.Text,
                    Hash: _stored.GetValueOrDefault(file.Text) ?? Digest.Of(RunRows.Storable(file.Text.Text))
                )
            )
            .ToList();
        _sql.Transaction(() =>
        {
            foreach (var file in files.Where(file => !_stored.ContainsKey(file.Text)))
            {
                StoreFile(file.Hash, RunRows.Storable(file.Text.Text));
            }

            var named = files.ConvertAll(file => new StoredFile(file.Role, file.Text.Name, file.Hash));
            write(RunRows.Of(record, named).Cells);
        });
        _openFile.RequireInPlace();
        _stored.Clear();
        files.ForEach(file => _stored[file.Text] = file.Hash);
    }

    /// <summary>Many runs share a file. A damaged copy is mended, or every later run would be born altered.</summary>
    private void StoreFile(string hash, string text)
    {
        if (
            !Table.Documents.InsertIfAbsent(_sql, hash, text)
            && Table.Documents.Find(_sql, hash) is [[_, var kept]]
            && !text.Equals(kept)
        )
        {
            _sql.WithoutTrigger(
                "documents_no_update",
                () => _sql.Execute("UPDATE documents SET text = @1 WHERE hash = @0", hash, text)
            );
        }
    }

    /// <summary>Marks the runs of dead processes, so that plain SQL reads them as interrupted too.</summary>
    private void HoldAndSettle()
    {
        try
        {
            _processLock.Hold();
            foreach (
                string owner in _sql.Rows(
                        "SELECT DISTINCT owner FROM runs WHERE verdict = 'running' AND verdict <> 'pass'"
                    )
                    .Select(row => $"{row[0]}")
                    .Where(owner => !_processLock.IsAlive(owner))
            )
            {
                _sql.Execute(
                    "UPDATE runs SET verdict = 'interrupted' "
                        + "WHERE verdict = 'running' AND verdict <> 'pass' AND owner = @0",
                    owner
                );
                _processLock.Forget(owner);
            }
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException(
                $"{Phrase.File(_sql.Name)}: its folder cannot be written to. Free some space, or give this user write "
                    + $"access.",
                error
            );
        }
    }
}
