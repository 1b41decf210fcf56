using Npgsql;

namespace CouplerBench.Campaigns.Plant;

/// <summary>An empty database on a PostgreSQL server, for as long as one history needs it.</summary>
internal sealed class PlantServer : IDisposable
{
    private readonly string _server;
    private readonly string _name = $"plant{Guid.NewGuid():N}";

    /// <param name="server">The address of any database there, for a role that may create others.</param>
    public PlantServer(string server)
    {
        _server = server;
        Execute($"CREATE DATABASE {_name}");
    }

    public string Url => new Uri(new Uri(_server), _name).ToString();

    public static NpgsqlConnection Connect(string url)
    {
        var uri = new Uri(url);
        return new NpgsqlConnection(
            $"Host={uri.Host};Port={(uri.Port > 0 ? uri.Port : 5432)};Username={uri.UserInfo};Database={uri.Segments[^1]};"
                + "Pooling=false;GSS Encryption Mode=Disable"
        );
    }

    public void Dispose() => Execute($"DROP DATABASE {_name} WITH (FORCE)");

    private void Execute(string text)
    {
        using var connection = Connect(_server);
        connection.Open();
        using var command = new NpgsqlCommand(text, connection);
        command.ExecuteNonQuery();
    }
}
