using System.Diagnostics;
using System.Security.Cryptography;
using System.Security.Cryptography.X509Certificates;
using System.Text;
using CouplerBench.Cli;
using CouplerBench.Cli.Shell;
using CouplerBench.Core.Accounts;
using CouplerBench.Core.Benches;
using CouplerBench.Operations;
using Microsoft.Data.Sqlite;

namespace CouplerBench.TestSupport;

/// <summary>A test's own folder and database, and the program to use on them.</summary>
public abstract class Sandbox : IDisposable
{
    private static readonly string[] WithoutDatabase = ["inspect", "check", "init", "chart", "sim", "scpi", "correct"];

    private int _files;

    internal static string Executable { get; } =
        Path.Combine(AppContext.BaseDirectory, OperatingSystem.IsWindows() ? "couplerbench.exe" : "couplerbench");

    internal string Folder { get; } = Directory.CreateTempSubdirectory("couplerbench-").FullName;

    internal string Db => In("results.db");

    internal TimeProvider Clock { get; set; } = TimeProvider.System;

    public virtual void Dispose()
    {
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    internal static string[] Sim(params string[] settings) =>
        ["--vna", "sim", .. settings.Prepend("sweep-time=0s").SelectMany(setting => new[] { "--sim", setting })];

    internal string In(string name) => Path.Combine(Folder, name);

    internal string Write(string text, string? name = null)
    {
        string path = In(name ?? $"file{++_files}.yaml");
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Writes a self-signed key as a .pfx file whose password is "secret".</summary>
    internal X509Certificate2 WriteKey(string name, string subject, int days = 1)
    {
        using var key = RSA.Create(2048);
        var request = new CertificateRequest(subject, key, HashAlgorithmName.SHA256, RSASignaturePadding.Pkcs1);
        var certificate = request.CreateSelfSigned(
            DateTimeOffset.UtcNow.AddDays(-1),
            DateTimeOffset.UtcNow.AddDays(days)
        );
        File.WriteAllBytes(In(name), certificate.Export(X509ContentType.Pfx, "secret"));
        return certificate;
    }

    internal Outcome Cb(params string[] arguments) => Typing("", arguments);

    /// <summary>Runs a command in this process, with this on its standard input.</summary>
    internal Outcome Typing(string input, params string[] arguments)
    {
        using var output = new MemoryStream();
        using var error = new StringWriter();
        int exit = Program.Run(
            WithDatabase(arguments),
            new Terminal(output, error, () => new StringReader(input)),
            Clock,
            Needs.Cancel
        );
        return new Outcome(exit, Encoding.UTF8.GetString(output.ToArray()), error.ToString());
    }

    /// <summary>Tests one simulated unit, unattended.</summary>
    internal Outcome Test(string sequence, string[] simulator, params string[] more) =>
        Cb([
            "run",
            sequence,
            .. Sim(simulator),
            "--yes",
            "--json",
            .. more.Contains("--serial") ? more : [.. more, "--serial", "A1"],
        ]);

    internal ProcessStartInfo Process(params string[] arguments) =>
        new(Executable, WithDatabase(arguments)) { WorkingDirectory = Folder };

    internal object? Sql(string text, string? database = null)
    {
        using var connection = new SqliteConnection($"Data Source={database ?? Db};Pooling=False");
        connection.Open();
        using var command = connection.CreateCommand();
        command.CommandText = text;
        return command.ExecuteScalar();
    }

    /// <summary>Edits a database as damage or a stranger would, and leaves its triggers as they were.</summary>
    internal void Tamper(string statement, string? database = null)
    {
        const string Triggers = "FROM sqlite_schema WHERE type = 'trigger'";
        object? drop = Sql($"SELECT group_concat('DROP TRIGGER ' || name, ';') {Triggers}", database);
        Sql($"{drop}; {statement}; {Sql($"SELECT group_concat(sql, ';') {Triggers}", database)}", database);
    }

    /// <summary>Stores a unit as if it were real, with this directivity against a limit of 25 dB.</summary>
    internal Outcome Import(string serial, double directivityDb = 30, params string[] more) =>
        Cb([
            "analyze",
            Write(Samples.Coupler(directivityDb), $"unit{++_files}.s4p"),
            "--ports",
            "1,2,3,4",
            "--serial",
            serial,
            "--sequence",
            Write(Samples.TwoPort()),
            "--bench",
            Write(Samples.Bench),
            "--store",
            "--json",
            .. more,
        ]);

    internal Outcome Certify(string run, params string[] more)
    {
        string[] usual =
        [
            "--customer",
            "C",
            "--customer-address",
            "A",
            "--approved-by",
            "H",
            "--temperature",
            "23",
            "--bench",
            Write(Samples.Bench),
            "--out",
            In("out"),
        ];
        return Cb([
            "certificate",
            run,
            "--json",
            .. usual.Chunk(2).Where(option => !more.Contains(option[0])).SelectMany(option => option),
            .. more,
        ]);
    }

    /// <summary>Its password is its name, three times with dashes between.</summary>
    internal void AddAccount(string name, Role role, string? badge = null, string? key = null)
    {
        using var workspace = new WorkspaceOptions(Db, Bench.None, Clock).Open();
        workspace.Accounts.Add(name, role, $"{name}-{name}-{name}", badge, key, replace: true);
    }

    private string[] WithDatabase(string[] arguments) =>
        arguments.Contains("--db") || WithoutDatabase.Contains(arguments[0]) ? arguments : [.. arguments, "--db", Db];
}
