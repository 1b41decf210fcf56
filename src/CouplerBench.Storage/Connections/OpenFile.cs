using System.Runtime.InteropServices;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using Microsoft.Data.Sqlite;
using Microsoft.Win32.SafeHandles;

namespace CouplerBench.Storage.Connections;

/// <summary>
/// Watches a station's files. Linux and macOS let an open database or its write-ahead log be moved or deleted, and
/// SQLite then goes on committing to nowhere.
/// </summary>
internal sealed class OpenFile(Sql sql) : IDisposable
{
    private const int HasMovedControl = 20;

    // SQLite takes no locks on the log, so a handle of our own does not disturb it.
    private SafeFileHandle? _log;

    private string LogPath => $"{sql.Name}-wal";

    /// <summary>Call before and after each commit that a verdict rests on.</summary>
    public void RequireInPlace()
    {
        if (HasMoved())
        {
            WriteLogIntoFile();
            throw new StorageException(
                $"{Phrase.File(sql.Name)} was moved or deleted while in use. Start the program again."
            );
        }

        if (_log is not null && !IsCurrentLog(_log))
        {
            // This connection can still read the lost log, and it is the only one that can.
            WriteLogIntoFile();
            _log.Dispose();
            _log = null;
            sql.Close();
            StationFile.Connect(sql);
            StationFile.FormatOf(sql);
        }

        Watch();
    }

    /// <summary>Starts to watch the log, which SQLite makes at the first read.</summary>
    public void Watch()
    {
        if (_log is null && !OperatingSystem.IsWindows() && File.Exists(LogPath))
        {
            _log = File.OpenHandle(LogPath, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);
        }
    }

    /// <summary>
    /// The write-ahead log stays behind when the file moves, so its commits are written into the file.
    /// </summary>
    public void Dispose()
    {
        using (_log)
        {
            if (HasMoved() || (_log is not null && !IsCurrentLog(_log)))
            {
                sql.Script("PRAGMA wal_checkpoint(FULL)");
            }
        }
    }

    [DllImport("e_sqlite3", EntryPoint = "sqlite3_file_control")]
    private static extern int FileControl(SafeHandle database, nint schema, int control, out int answer);

    private bool HasMoved() =>
        sql.Connection is SqliteConnection { Handle: { } handle }
        && FileControl(handle, 0, HasMovedControl, out int answer) == 0
        && answer != 0;

    /// <summary>
    /// A log that another program made in its place has another length. One that shares ours may be adding to it.
    /// </summary>
    private bool IsCurrentLog(SafeFileHandle log)
    {
        long before = RandomAccess.GetLength(log);
        var named = new FileInfo(LogPath);
        return named.Exists
            && named.Length >= before
            && named.Length <= RandomAccess.GetLength(log)
            && File.Exists($"{sql.Name}-shm");
    }

    private void WriteLogIntoFile()
    {
        if (sql.Rows("PRAGMA wal_checkpoint(TRUNCATE)") is not [[0L, ..]])
        {
            throw new StorageException(
                $"{Phrase.File(sql.Name)} or its log was moved or deleted, and another program keeps it from being "
                    + $"saved. "
                    + $"Close that program."
            );
        }
    }
}
