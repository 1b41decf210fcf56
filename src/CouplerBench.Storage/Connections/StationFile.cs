using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Storage.Connections;

/// <summary>Opens a station's SQLite file, and refuses one that is not ours before anything is written to it.</summary>
internal static class StationFile
{
    public const string InMemory = ":memory:";

    // "CpBn", in the file's header.
    private const long ApplicationId = 0x4370426E;
    private const int LockWaitSeconds = 4;

    public static Sql Open(string path, string? source = null)
    {
        var settings = new SqliteConnectionStringBuilder
        {
            DataSource = source ?? path,
            Pooling = false,
            DefaultTimeout = LockWaitSeconds / 2,
        };
        var sql = new Sql(new SqliteConnection(settings.ToString()), path, isPlant: false);
        try
        {
            Connect(sql);
            if (FormatOf(sql) == 0)
            {
                sql.Script("PRAGMA page_size = 8192; PRAGMA journal_mode = WAL");
                sql.Transaction(() => Create(sql));
            }

            sql.Format = FormatOf(sql);

            return sql;
        }
        catch
        {
            sql.Dispose();
            throw;
        }
    }

    public static void Connect(Sql sql)
    {
        sql.Open();
        sql.Script(
            $"PRAGMA busy_timeout = {LockWaitSeconds * 1000}; PRAGMA synchronous = FULL; PRAGMA temp_store = MEMORY"
        );
    }

    /// <summary>
    /// An archive in a folder that cannot be written has no room for a log, and can still be read without one.
    /// </summary>
    public static Sql OpenExisting(string path)
    {
        try
        {
            return Open(path);
        }
        catch (StorageException error)
            when (error.InnerException is SqliteException { SqliteErrorCode: 8 or 14 } && !File.Exists($"{path}-wal"))
        {
            return Open(path, $"{new Uri(path).AbsoluteUri}?immutable=1");
        }
    }

    /// <summary>A copy of the database goes on under a chain id of its own.</summary>
    public static void StartChain(Sql sql) =>
        sql.Execute("INSERT OR REPLACE INTO meta (key, value) VALUES ('chain', @0)", Guid.NewGuid().ToString());

    public static bool IsOnNetworkShare(string fullPath)
    {
        try
        {
            return fullPath.StartsWith(@"\\", StringComparison.Ordinal)
                || new DriveInfo(Path.GetDirectoryName(fullPath)!).DriveType == DriveType.Network;
        }
        catch (Exception error) when (error is IOException or ArgumentException or UnauthorizedAccessException)
        {
            return false;
        }
    }

    public static Problem Explain(Exception error) =>
        (error as SqliteException)?.SqliteErrorCode switch
        {
            5 or 6 => "another program keeps the database locked. Close it, then try again.",
            8 => "the database is read-only. Give this user write access to it and to its folder.",
            10 or 13 => "the disk is full or failing. Free some space, then try again.",
            11 => $"the database is damaged. {Remedy.RestoreDatabase.Advice()}",
            14 => "the database cannot be opened. Check the path, and this user's access to its folder.",
            26 => $"this is not a CouplerBench database. It was left untouched. {Remedy.NameDatabase.Advice()}",
            _ => Problem.Of(error),
        };

    public static bool IsDamage(Exception error) =>
        error.InnerException is SqliteException { SqliteErrorCode: 1 or 11 or 18 };

    public static long FormatOf(Sql sql)
    {
        var row = sql.Rows(
            "SELECT application_id, user_version, (SELECT COUNT(*) FROM sqlite_schema) "
                + "FROM pragma_application_id, pragma_user_version"
        )[0];
        if (row is not ([ApplicationId, _, _] or [0L, 0L, 0L]))
        {
            throw new StorageException(
                $"{Phrase.File(sql.Name)}: this is not a CouplerBench database. It was left untouched. "
                    + $"{Remedy.NameDatabase.Advice()}"
            );
        }

        Migrations.RefuseNewer(sql, (long)row[1]!);
        return (long)row[1]!;
    }

    // Another process may have made it while this one waited for the lock.
    private static void Create(Sql sql)
    {
        if (FormatOf(sql) == 0)
        {
            Migrations.Apply(sql, from: 0);
            sql.Script($"PRAGMA application_id = {ApplicationId}; PRAGMA user_version = {Migrations.Current}");
            StartChain(sql);
        }
    }
}
