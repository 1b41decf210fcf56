using CouplerBench.Core.Problems;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Schema;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Storage.Recovery;

/// <summary>
/// A scratch copy of a damaged database, repaired just enough to be read row by row. The original is never opened.
/// </summary>
internal sealed class DamagedFile : IDisposable
{
    private const int HeaderBytes = 100;

    // Beyond the last row that can be found, this many more are tried.
    private const int MostMisses = 2000;

    private readonly string _folder;

    public DamagedFile(string path, string scratchBeside)
    {
        _folder = Directory.CreateDirectory($"{scratchBeside}.{Guid.NewGuid():N}.partial").FullName;
        string copy = Path.Combine(_folder, "damaged.db");
        var settings = new SqliteConnectionStringBuilder { DataSource = copy, Pooling = false };
        Sql = new Sql(new SqliteConnection(settings.ToString()), path, isPlant: false);
        try
        {
            Copy(path, copy);
            Copy($"{path}-wal", $"{copy}-wal");
            RepairHeader(copy);
            RepairSchema();
        }
        catch
        {
            Dispose();
            throw;
        }
    }

    public Sql Sql { get; }

    /// <summary>Null if the pages that hold it cannot be read.</summary>
    public static T? Try<T>(Func<T?> read)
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
    }

    /// <summary>Each row is asked for by its number, so a bad page costs only its own rows.</summary>
    public IEnumerable<(long Number, object?[] Cells)> Rows(string table, string columns)
    {
        for (long number = 1, misses = 0; misses < MostMisses; number++, misses++)
        {
            if (Try(() => Sql.Rows($"SELECT {columns} FROM {table} WHERE rowid = @0", number)) is [var row])
            {
                misses = 0;
                yield return (number, row);
            }
        }
    }

    public void Dispose()
    {
        Sql.Dispose();
        Directory.Delete(_folder, recursive: true);
    }

    private static void Copy(string from, string to)
    {
        if (File.Exists(from))
        {
            using var source = new FileStream(from, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
            using var target = File.Create(to);
            source.CopyTo(target);
        }
    }

    /// <summary>
    /// Writes what every station's file has there. Without a count of pages, SQLite goes by the file's length.
    /// </summary>
    private static void RepairHeader(string path)
    {
        using var file = File.OpenHandle(path, FileMode.Open, FileAccess.ReadWrite);
        var header = new byte[HeaderBytes];
        "SQLite format 3\0"u8.CopyTo(header);
        byte[] pageSizeAndLayout = [0x20, 0, 2, 2, 0, 64, 32, 32];
        pageSizeAndLayout.CopyTo(header, 16);
        (header[47], header[59]) = (4, 1);
        RandomAccess.Write(file, header, 0);
    }

    /// <summary>
    /// Only the tables are kept, as this version declares them. Indexes, views and triggers may be what is damaged.
    /// </summary>
    private void RepairSchema()
    {
        Sql.Open();
        Sql.Script("PRAGMA writable_schema = ON");
        var found = Sql.Rows(
            "SELECT rowid, name, tbl_name FROM sqlite_schema WHERE sql LIKE 'CREATE TABLE%' OR type = 'table'"
        );
        foreach (
            var (name, text) in SchemaVerifier
                .Expected(Migrations.Current)
                .Where(each => each.Key.StartsWith("table ", StringComparison.Ordinal))
        )
        {
            string table = name["table ".Length..];
            object? row = found.Find(each => table.Equals(each[1]) || table.Equals(each[2]))?[0];
            Sql.Execute(
                "UPDATE sqlite_schema SET type = 'table', name = @1, tbl_name = @1, sql = @2 WHERE rowid = @0",
                row,
                table,
                text
            );
        }

        Sql.Script("DELETE FROM sqlite_schema WHERE type <> 'table'");
        Sql.Close();
        Sql.Open();
        Sql.Script("PRAGMA writable_schema = ON");
    }
}
