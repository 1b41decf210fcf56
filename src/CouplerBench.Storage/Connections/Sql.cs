using System.Data.Common;
using System.Text.Json.Nodes;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Rows;

namespace CouplerBench.Storage.Connections;

/// <summary>
/// One connection to either engine, for one thread.
/// Values are bound as <c>@0</c>, <c>@1</c> and so on; SQL text never holds a user's.
/// </summary>
internal sealed class Sql(DbConnection connection, string name, bool isPlant) : IDisposable
{
    private const int MostCachedCommands = 100;

    private readonly Dictionary<string, DbCommand> _commands = [];
    private bool _inTransaction;

    /// <summary>What messages call the database. It holds no password.</summary>
    public string Name => name;

    /// <summary>PostgreSQL rather than a station's SQLite file.</summary>
    public bool IsPlant => isPlant;

    public DbConnection Connection => connection;

    /// <summary>
    /// The format that the database is in. An archive, or a plant before its first sync, may be in an earlier one.
    /// </summary>
    public long Format { get; set; }

    public void Open() =>
        Guarded(() =>
        {
            connection.Open();
            return 0;
        });

    public void Close()
    {
        ForgetCommands();
        connection.Close();
    }

    public int Execute(string text, params object?[] values) => Guarded(() => Command(text, values).ExecuteNonQuery());

    public object? Scalar(string text, params object?[] values) => Rows(text, values) is [var row, ..] ? row[0] : null;

    /// <summary>Cells are null, long, double, string or byte[].</summary>
    public List<object?[]> Rows(string text, params object?[] values) =>
        Guarded(() =>
        {
            using var reader = Command(text, values).ExecuteReader();
            var rows = new List<object?[]>();
            while (reader.Read())
            {
                var row = new object?[reader.FieldCount];
                for (int i = 0; i < row.Length; i++)
                {
                    row[i] = reader.GetValue(i) switch
                    {
                        DBNull => null,
                        int number => (long)number,
                        var cell => cell,
                    };
                }

                rows.Add(row);
            }

            return rows;
        });

    /// <summary>The rows whose column holds one of these numbers or texts. They are bound as one value.</summary>
    public List<object?[]> RowsIn<T>(string select, string column, IEnumerable<T> values, string order = "")
    {
        var array = new JsonArray(
            [.. values.Select(value => value is long number ? (JsonNode)number : RunRows.Storable($"{value}"))]
        );
        string cast = typeof(T) == typeof(long) ? "::bigint" : "";
        string test = isPlant
            ? $"= ANY (ARRAY(SELECT value{cast} FROM json_array_elements_text(@0::json)))"
            : "IN (SELECT value FROM json_each(@0))";
        return Rows($"{select} WHERE {column} {test} {order}", array.ToJsonString());
    }

    /// <summary>Runs statements that are needed only once.</summary>
    public void Script(string text) =>
        Guarded(() =>
        {
            using var command = connection.CreateCommand();
            command.CommandText = text;
            return command.ExecuteNonQuery();
        });

    /// <summary>
    /// On SQLite it takes the write lock at once, since a read that later turns into a write can only fail.
    /// </summary>
    public T Transaction<T>(Func<T> work)
    {
        if (_inTransaction)
        {
            return work();
        }

        Execute(isPlant ? "BEGIN" : "BEGIN IMMEDIATE");
        _inTransaction = true;
        try
        {
            var result = work();
            Execute("COMMIT");
            return result;
        }
        catch
        {
            RollBack();
            throw;
        }
        finally
        {
            _inTransaction = false;
        }
    }

    public void Transaction(Action work) =>
        Transaction(() =>
        {
            work();
            return 0;
        });

    /// <summary>Lifts one of a station's triggers for some work. Call inside a transaction.</summary>
    public void WithoutTrigger(string trigger, Action work)
    {
        object? text = Scalar("SELECT sql FROM sqlite_schema WHERE name = @0", trigger);
        Script($"DROP TRIGGER IF EXISTS {trigger}");
        work();
        Script($"{text}; SELECT 1");
    }

    public T Guarded<T>(Func<T> work)
    {
        try
        {
            return work();
        }
        catch (Exception error)
            when (error
                    is DbException
                        or IOException
                        or TimeoutException
                        or System.Text.EncoderFallbackException
                        or System.Text.DecoderFallbackException
                        or InvalidOperationException
                        or System.Net.Sockets.SocketException
            )
        {
            var reason = isPlant ? PlantConnection.Explain(error) : StationFile.Explain(error);
            throw new StorageException($"{Phrase.File(name)}: {reason}", error) { Reason = reason };
        }
    }

    public void Dispose()
    {
        ForgetCommands();
        connection.Dispose();
    }

    private void RollBack()
    {
        try
        {
            Execute("ROLLBACK");
        }
        catch (StorageException)
        {
            // A full disk or a lost server has rolled back already, and the first error is the one to tell.
        }
    }

    private void ForgetCommands()
    {
        _commands.Values.ToList().ForEach(command => command.Dispose());
        _commands.Clear();
    }

    private DbCommand Command(string text, object?[] values)
    {
        // A reused Npgsql command keeps its first values once it is prepared. Npgsql caches the statements itself.
        if (isPlant || !_commands.TryGetValue(text, out var command))
        {
            if (_commands.Count == MostCachedCommands)
            {
                ForgetCommands();
            }

            command = _commands[text] = connection.CreateCommand();
            command.CommandText = text.Replace("@", "@p", StringComparison.Ordinal);
        }

        command.Parameters.Clear();
        for (int i = 0; i < values.Length; i++)
        {
            var parameter = command.CreateParameter();
            parameter.ParameterName = $"@p{i}";
            parameter.Value = values[i] ?? DBNull.Value;
            command.Parameters.Add(parameter);
        }

        return command;
    }
}
