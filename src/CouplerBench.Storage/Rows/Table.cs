using System.Text.Json;
using CouplerBench.Storage.Connections;

namespace CouplerBench.Storage.Rows;

/// <summary>
/// The columns of a table that the ledger covers, in the order they are hashed.
/// A later schema may add columns, but not to these lists.
/// </summary>
internal sealed class Table
{
    private readonly string _insert;
    private readonly string _insertIfAbsent;
    private readonly string _find;

    private Table(string name, params string[] columns)
    {
        Name = name;
        Columns = string.Join(", ", columns);
        Placeholders = string.Join(", ", columns.Select((_, i) => $"@{i}"));
        _insert = $"INSERT INTO {name} ({Columns}) VALUES ({Placeholders})";
        _insertIfAbsent = $"{_insert} ON CONFLICT DO NOTHING";
        _find = $"SELECT {Columns} FROM {name} WHERE {columns[0]} = @0";
    }

    public static Table Runs { get; } = new("runs", NamesOf<RunColumn>());

    public static Table Checks { get; } = new("checks", ["run_seq", .. NamesOf<CheckColumn>()]);

    public static Table RunData { get; } = new("run_data", "run_seq", "detail", "traces");

    public static Table Documents { get; } = new("documents", "hash", "text");

    public static Table Remarks { get; } = new("remarks", NamesOf<RemarkColumn>());

    public static Table Certificates { get; } = new("certificates", NamesOf<CertificateColumn>());

    public static Table Ledger { get; } = new("ledger", "hash", "previous", "chain", "kind", "key", "digest");

    public static Table Conflicts { get; } = new("conflicts", "hash", "kind", "key", "reason");

    public string Name { get; }

    public string Columns { get; }

    public string Placeholders { get; }

    public void Insert(Sql sql, params object?[] row) => sql.Execute(_insert, row);

    public bool InsertIfAbsent(Sql sql, params object?[] row) => sql.Execute(_insertIfAbsent, row) > 0;

    /// <summary>The rows with this value in their first column.</summary>
    public List<object?[]> Find(Sql sql, object key) => sql.Rows(_find, key);

    private static string[] NamesOf<TColumn>()
        where TColumn : struct, Enum =>
        Array.ConvertAll(Enum.GetNames<TColumn>(), JsonNamingPolicy.SnakeCaseLower.ConvertName);
}
