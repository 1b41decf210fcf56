using CouplerBench.Core.Maintenance;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Rows;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Storage.Ledger;

/// <summary>
/// Copies a station's database while it is in use. The copy gets its name only once it has been verified. A damaged
/// record is copied as it is, and named, so that the others are still saved.
/// </summary>
internal static class Backup
{
    public static Verification Make(Sql source, string path, Action<long, long> progress, CancellationToken abort)
    {
        if (Path.Exists(path))
        {
            throw new InputException($"{path} exists, and a backup replaces nothing. Choose another name.");
        }

        string partial = $"{Path.GetFullPath(path)}.{Guid.NewGuid():N}.partial";
        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(partial)!);
            var verification = CopyAndVerify(source, partial, progress, abort);
            File.Move(partial, path);
            return verification;
        }
        finally
        {
            Array.ForEach([partial, $"{partial}-wal", $"{partial}-shm"], File.Delete);
        }
    }

    /// <summary>Removes what a backup to this name left behind when it was killed.</summary>
    public static void RemoveUnfinished(string path) =>
        Array.ForEach(
            Directory.GetFiles(Path.GetDirectoryName(path)!, $"{Path.GetFileName(path)}.*.partial*"),
            File.Delete
        );

    private static Verification CopyAndVerify(
        Sql source,
        string path,
        Action<long, long> progress,
        CancellationToken abort
    )
    {
        // Copying the file itself would miss the commits that are still in the write-ahead log.
        using (
            var target = new Sql(
                new SqliteConnection(
                    new SqliteConnectionStringBuilder { DataSource = path, Pooling = false }.ToString()
                ),
                path,
                isPlant: false
            )
        )
        {
            target.Guarded(() =>
            {
                ((SqliteConnection)source.Connection).BackupDatabase((SqliteConnection)target.Connection);
                return 0;
            });
        }

        using var copy = StationFile.Open(path);
        StationFile.StartChain(copy);
        Meta.Set(copy, Meta.Restored, 1);
        return new Verifier(copy).Run(progress, abort);
    }
}
