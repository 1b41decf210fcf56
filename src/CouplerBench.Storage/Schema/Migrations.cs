using System.Text;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Schema;

/// <summary>Brings a database up to this version's format, one numbered script after another.</summary>
internal static class Migrations
{
    public const int Current = 2;

    private static readonly (string Placeholder, string Sqlite, string Postgres)[] Dialects =
    [
        ("{serial}", "INTEGER PRIMARY KEY", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY"),
        ("{key}", "INTEGER PRIMARY KEY", "BIGINT PRIMARY KEY"),
        ("{text}", "TEXT", "TEXT COLLATE \"C\""),
        ("{blob}", "BLOB", "BYTEA"),
        ("{clustered}", "WITHOUT ROWID", ""),
        ("{position}", "instr", "strpos"),
        // Dropping a view on the server would take its grants with it.
        (
            "{replace view} check_results",
            "DROP VIEW IF EXISTS check_results; CREATE VIEW check_results",
            "CREATE OR REPLACE VIEW check_results"
        ),
    ];

    public static void RefuseNewer(Sql sql, long format)
    {
        if (format > Current)
        {
            throw new StorageException(
                $"{Phrase.File(sql.Name)} was written by a newer CouplerBench (schema {format}; this one knows "
                    + $"{Current}). "
                    + $"It was left untouched. Update CouplerBench."
            );
        }
    }

    /// <summary>Call inside a transaction that keeps other processes out.</summary>
    public static void Apply(Sql sql, long from)
    {
        RefuseNewer(sql, from);
        sql.Script(Between(from, Current, sql.IsPlant));
    }

    /// <summary>The statements that lead from one format to another.</summary>
    public static string Between(long from, long to, bool plant)
    {
        var script = new StringBuilder();
        for (long format = from + 1; format <= to; format++)
        {
            script.Append(Script($"{format}.sql")).Append(Script($"{format}.{(plant ? "postgresql" : "sqlite")}.sql"));
        }

        Array.ForEach(Dialects, each => script.Replace(each.Placeholder, plant ? each.Postgres : each.Sqlite));
        return script.ToString();
    }

    private static string Script(string name)
    {
        using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(name) ?? Stream.Null);
        return reader.ReadToEnd();
    }
}
