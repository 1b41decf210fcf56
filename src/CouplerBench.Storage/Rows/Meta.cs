using System.Globalization;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Rows;

/// <summary>What a station notes about itself. The ledger does not cover it.</summary>
internal static class Meta
{
    /// <summary>How far the last sync got in the ledger.</summary>
    public const string Synced = "synced";

    /// <summary>The address that it went to.</summary>
    public const string Plant = "plant";

    /// <summary>Present in a backup, until it has been synced.</summary>
    public const string Restored = "restored";

    /// <summary>Present once a restored file has been synced.</summary>
    public const string Branched = "branched";

    /// <summary>The last number that the plant knows in a series of certificates.</summary>
    public static string LastCertificate(string series) => $"last certificate {series}";

    public static string? Text(Sql sql, string key) =>
        sql.Scalar("SELECT value FROM meta WHERE key = @0", key) as string;

    public static long? Number(Sql sql, string key) =>
        long.TryParse(Text(sql, key), CultureInfo.InvariantCulture, out long number) ? number : null;

    public static void Set(Sql sql, string key, string value)
    {
        if (Text(sql, key) != value)
        {
            sql.Execute("INSERT OR REPLACE INTO meta (key, value) VALUES (@0, @1)", key, value);
        }
    }

    public static void Set(Sql sql, string key, long value) => Write(sql, key, value, "<>");

    /// <summary>Never lowers it.</summary>
    public static void Raise(Sql sql, string key, long value) => Write(sql, key, value, "<");

    public static void Remove(Sql sql, string key) => sql.Execute("DELETE FROM meta WHERE key = @0", key);

    private static void Write(Sql sql, string key, long value, string whenOldIs) =>
        sql.Execute(
            $"""
            INSERT INTO meta (key, value) VALUES (@0, @1)
            ON CONFLICT (key) DO UPDATE SET value = excluded.value WHERE CAST(value AS INTEGER) {whenOldIs} @1
            """,
            key,
            value
        );
}
