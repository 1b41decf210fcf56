using System.Net;
using System.Net.Sockets;
using Npgsql;

namespace CouplerBench.EndToEnd.Tests.Storing;

/// <summary>A real PostgreSQL of the tests' own, on loopback, started when first needed.</summary>
public sealed class Postgres : IDisposable
{
    private readonly string _folder = Path.Combine(Path.GetTempPath(), $"couplerbench-pg-{Guid.NewGuid():N}");
    private string? _programs;
    private int _port;

    /// <summary>The address of a new, empty database.</summary>
    public string NewDatabase(string options = "")
    {
        if (_programs is null)
        {
            Create();
        }

        string name = $"d{Guid.NewGuid():N}";
        Sql(Url("postgres"), $"CREATE DATABASE {name} {options}");
        return Url(name);
    }

    public object? Sql(string url, string text)
    {
        using var connection = new NpgsqlConnection(
            $"Host=127.0.0.1;Port={_port};Username=postgres;Database={new Uri(url).Segments[^1]};Pooling=false;GSS "
                + "Encryption Mode=Disable"
        );
        connection.Open();
        using var command = new NpgsqlCommand(text, connection);
        return command.ExecuteScalar();
    }

    public void Start() =>
        Control("pg_ctl", "start", "-w", "-l", $"{_folder}/log", "-o", $"-p {_port} -h 127.0.0.1 -k ''");

    /// <summary>No checkpoint, as in a crash.</summary>
    public void Kill() => Control("pg_ctl", "stop", "-w", "-m", "immediate");

    public void Dispose()
    {
        if (_programs is not null)
        {
            Kill();
            Directory.Delete(_folder, recursive: true);
        }
    }

    private string Url(string database) => $"postgresql://postgres@127.0.0.1:{_port}/{database}";

    private void Create()
    {
        _programs = Directory.Exists("/usr/lib/postgresql")
            ? Directory.GetDirectories("/usr/lib/postgresql").Select(version => $"{version}/bin").Max()
            : null;
        Needs.That(_programs is not null, "PostgreSQL");
        using (var probe = new TcpListener(IPAddress.Loopback, 0))
        {
            probe.Start();
            _port = ((IPEndPoint)probe.LocalEndpoint).Port;
        }

        Control("initdb", "-U", "postgres", "-E", "UTF8", "--locale=C", "--no-sync");
        File.WriteAllText(
            $"{_folder}/pg_hba.conf",
            "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 scram-sha-256\n"
        );
        Start();
    }

    // PostgreSQL refuses to run as root.
    private void Control(string program, params string[] arguments)
    {
        string[] command =
        [
            .. Environment.IsPrivilegedProcess ? ["runuser", "-u", "postgres", "--"] : Array.Empty<string>(),
            $"{_programs}/{program}",
            "-D",
            _folder,
            .. arguments,
        ];
        Needs.Run(new System.Diagnostics.ProcessStartInfo(command[0], command[1..]) { WorkingDirectory = "/" }).Ok();
    }
}
