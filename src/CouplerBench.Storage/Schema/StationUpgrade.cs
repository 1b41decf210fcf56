using CouplerBench.Core.Problems;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Schema;

/// <summary>Migrates a station's file of an earlier format, in one transaction and after a backup.</summary>
internal static class StationUpgrade
{
    private const int Batch = 500;

    /// <summary>
    /// Gives what the user should be told, if anything. A file that cannot be migrated now still works as it is.
    /// </summary>
    public static string? Try(Sql sql)
    {
        try
        {
            string? copy = sql.Format < Migrations.Current ? sql.Transaction(() => Migrate(sql)) : null;
            sql.Format = Migrations.Current;
            return copy is null
                ? null
                : $"{sql.Name} was brought up to format {Migrations.Current}. Its earlier form is kept as {copy}.";
        }
        catch (Exception error) when (error is StorageException or IOException or UnauthorizedAccessException)
        {
            return $"{sql.Name} stays in format {sql.Format}, which is slower to search, "
                + $"since it cannot be copied and migrated now. {error.Message}";
        }
    }

    private static string? Migrate(Sql sql)
    {
        // Another process may have migrated while this one waited for the lock.
        long format = StationFile.FormatOf(sql);
        if (format == Migrations.Current)
        {
            return null;
        }

        string copy = Enumerable
            .Range(1, int.MaxValue)
            .Select(number => $"{sql.Name}.format-{format}{(number == 1 ? "" : $"-{number}")}.bak")
            .First(path => !Path.Exists(path));

        // SQLite does not copy from a connection that is writing.
        using var reader = StationFile.Open(sql.Name);
        Backup.RemoveUnfinished(copy);
        var verification = Backup.Make(reader, copy, (_, _) => { }, CancellationToken.None);
        Migrations.Apply(sql, format);
        if (format == 1)
        {
            sql.WithoutTrigger("runs_no_update", () => Seal(sql, verification.DamagedKeys));
        }
        sql.Script($"PRAGMA user_version = {Migrations.Current}");
        return copy;
    }

    private static void Seal(Sql sql, IReadOnlySet<string> damaged)
    {
        for (long seq = 0; LedgerEntry.After(sql, seq, Batch) is [.., var last] entries; seq = last.Seq)
        {
            foreach (var entry in entries.Where(entry => entry.Kind == ItemKind.Run && !damaged.Contains(entry.Key)))
            {
                sql.Execute(
                    "UPDATE runs SET seal = @1 WHERE id = @0",
                    entry.Key,
                    StoredItem.ReadRun(sql, entry.Key, withData: false)?.Seal
                );
            }
        }
    }
}
