using System.Text;
using System.Text.RegularExpressions;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Schema;

/// <summary>Brings a database up to this version's format, one numbered script after another.</summary>
internal static class Migrations
{
    public const int Current = 3;

    private static readonly (string Placeholder, string Sqlite, string Postgres)[] Dialects =
    [
        ("{serial}", "INTEGER PRIMARY KEY", "BIGINT GENERATED ALWAYS AS IDENTITY PRIMARY KEY"),
        ("{key}", "INTEGER PRIMARY KEY", "BIGINT PRIMARY KEY"),
        ("{text}", "TEXT", "TEXT COLLATE \"C\""),
        ("{blob}", "BLOB", "BYTEA"),
        ("{clustered}", "WITHOUT ROWID", ""),
        ("{position}", "instr", "strpos"),
        // Dropping a view on the server would take its grants with it.
        .. new[] { "run_results", "check_results" }.Select(view =>
            (
                $"{{replace view}} {view}",
                $"DROP VIEW IF EXISTS {view}; CREATE VIEW {view}",
                $"CREATE OR REPLACE VIEW {view}"
            )
        ),
        ("{ordinal}", "key", "ordinality"),
        ("{padded seq}", "printf('%020d', seq)", "lpad(seq::text, 20, '0')"),
    ];

    // Placeholders that take an argument, like {member calibration.run_id}.
    private static readonly (string Name, Func<string, string> Sqlite, Func<string, string> Postgres)[] Macros =
    [
        ("member", path => $"json_extract(document, '$.{path}')", path =>
            $"(document #>> '{{{path.Replace('.', ',')}}}')"
        ),
        // The server's JSON cannot hold a NUL, and SQLite must not stop at one damaged run.
        ("json", text => $"CASE WHEN json_valid({text}) THEN {text} END", text =>
            $@"replace({text}, '\u0000', '\u0020')::jsonb"
        ),
        ("plain", text => text, text => $"({text})::text COLLATE \"C\""),
        ("each", array => $"json_each({array})", array => $"json_array_elements_text(({array})::json) WITH ORDINALITY"),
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
        return Macros.Aggregate(script.ToString(), (text, macro) =>
            Regex.Replace(text, $@"\{{{macro.Name} ([^{{}}]+)\}}", call =>
                (plant ? macro.Postgres : macro.Sqlite)(call.Groups[1].Value)
            )
        );
    }

    private static string Script(string name)
    {
        using var reader = new StreamReader(typeof(Migrations).Assembly.GetManifestResourceStream(name) ?? Stream.Null);
        return reader.ReadToEnd();
    }
}
