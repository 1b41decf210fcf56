using System.Text.RegularExpressions;
using CouplerBench.Core.Problems;
using CouplerBench.Storage.Connections;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Storage.Schema;

/// <summary>
/// Compares a database's tables, views and triggers with those of its format. A changed view misleads whoever queries
/// it, and a missing trigger leaves runs open to edits. Users' own views and indexes do no harm.
/// </summary>
internal static partial class SchemaVerifier
{
    // pg_trigger.tgtype of the two kinds that the scripts make.
    private const long BeforeAnyChange = 58;
    private const long BeforeEachInsert = 7;

    public static List<string> Problems(Sql sql) =>
        sql.IsPlant
            ? [.. Compare(PlantTriggers(sql), ExpectedTriggers(sql)), .. PlantViews(sql)]
            : Compare(Objects(sql), Expected(sql.Format));

    /// <summary>The text that makes each object of a station's file, by names such as "view run_results".</summary>
    public static Dictionary<string, string> Expected(long format)
    {
        using var model = new Sql(new SqliteConnection("Data Source=:memory:"), StationFile.InMemory, isPlant: false);
        model.Open();
        model.Script(Migrations.Between(0, format, plant: false));
        return Objects(model);
    }

    private static Dictionary<string, string> Objects(Sql sql) =>
        sql.Rows("SELECT type || ' ' || name, sql FROM sqlite_schema")
            .DistinctBy(row => $"{row[0]}")
            .ToDictionary(row => $"{row[0]}", row => CollapseSpaces($"{row[1]}"));

    private static string CollapseSpaces(string text) => Blanks().Replace(text, " ").Trim();

    private static List<string> Compare(Dictionary<string, string> found, Dictionary<string, string> expected) =>
        [
            .. expected
                .Where(each => found.GetValueOrDefault(each.Key) != each.Value)
                .Select(each => $"the {each.Key} was {(found.ContainsKey(each.Key) ? "changed" : "removed")}"),
            .. found
                .Keys.Except(expected.Keys)
                .Where(name => name.StartsWith("trigger", StringComparison.Ordinal))
                .Select(name => $"the {name} was added by something other than CouplerBench"),
        ];

    private static Dictionary<string, string> PlantTriggers(Sql sql) =>
        sql.Rows(
                """
                SELECT tgname::text, relname::text, tgtype::bigint, prosrc
                FROM pg_trigger JOIN pg_class ON pg_class.oid = tgrelid JOIN pg_proc ON pg_proc.oid = tgfoid
                WHERE tgname IN ('only_add', 'no_late_check') AND tgenabled IN ('O', 'A')
                  AND pg_table_is_visible(tgrelid)
                """
            )
            .ToDictionary(row => $"trigger {row[0]} on {row[1]}", row => $"{row[2]} {CollapseSpaces($"{row[3]}")}");

    private static Dictionary<string, string> ExpectedTriggers(Sql sql)
    {
        string script = Migrations.Between(0, sql.Format, plant: true);
        var bodies = Function()
            .Matches(script)
            .ToDictionary(match => match.Groups[1].Value, match => CollapseSpaces(match.Groups[2].Value));
        return Trigger()
            .Matches(script)
            .ToDictionary(
                match => $"trigger {match.Groups[1]} on {match.Groups[3]}",
                match =>
                    $"{(match.Groups[2].Value == "INSERT" ? BeforeEachInsert : BeforeAnyChange)} "
                    + $"{bodies[match.Groups[4].Value]}"
            );
    }

    /// <summary>The server rewrites a view's text, so it is given ours to rewrite in the same way.</summary>
    private static List<string> PlantViews(Sql sql)
    {
        var problems = new List<string>();
        foreach (
            var view in View()
                .Matches(Migrations.Between(0, sql.Format, plant: true))
                .GroupBy(match => match.Groups[1].Value)
        )
        {
            string model = $"expected_{view.Key}";
            try
            {
                sql.Script($"CREATE OR REPLACE TEMPORARY VIEW {model} AS {view.Last().Groups[2]}");
            }
            catch (StorageException error) when (error.InnerException is Npgsql.PostgresException)
            {
                problems.Add(
                    $"the view {view.Key} could not be compared, which needs the right to make temporary tables"
                );
                continue;
            }

            if (
                sql.Scalar("SELECT pg_get_viewdef(to_regclass(@0)) = pg_get_viewdef(to_regclass(@1))", view.Key, model)
                is not true
            )
            {
                problems.Add($"the view {view.Key} was changed or removed");
            }
        }

        return problems;
    }

    [GeneratedRegex(@"\s+")]
    private static partial Regex Blanks();

    [GeneratedRegex(@"CREATE FUNCTION (\w+)\(\)[^$]*\$\$([^$]*)\$\$")]
    private static partial Regex Function();

    [GeneratedRegex(@"CREATE TRIGGER (\w+) BEFORE (\w+).* ON (\w+) .*FUNCTION (\w+)")]
    private static partial Regex Trigger();

    [GeneratedRegex(@"VIEW (\w+) AS([^;]*);")]
    private static partial Regex View();
}
