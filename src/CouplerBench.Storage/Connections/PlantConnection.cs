using System.Web;
using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Rows;
using CouplerBench.Storage.Schema;
using Npgsql;

namespace CouplerBench.Storage.Connections;

/// <summary>
/// Opens the plant's PostgreSQL database.
/// Npgsql itself reads PGPASSWORD and the password file, so no password passes through here.
/// </summary>
internal static class PlantConnection
{
    // Any number that every CouplerBench agrees on.
    private const long MigrationLock = 0x4370426E;

    /// <param name="hurried">Somebody waits for the answer, and can do without it.</param>
    public static Sql Open(string url, bool migrate, bool hurried = false)
    {
        var sql = new Sql(new NpgsqlConnection(ConnectionString(url, hurried)), url, isPlant: true);
        try
        {
            sql.Open();
            sql.Format = FormatOf(sql);
            if (sql.Format == 0 && !migrate)
            {
                throw new StorageException(
                    $"{Phrase.File(url)} has no CouplerBench schema yet. {Remedy.Sync.Advice()}"
                );
            }

            // A station's role may only add rows. It goes on in the earlier format until the owner has synced.
            if (migrate && sql.Format < Migrations.Current && (sql.Format == 0 || IsOwner(sql)))
            {
                sql.Transaction(() => Migrate(sql));
                sql.Format = Migrations.Current;
            }

            return sql;
        }
        catch
        {
            sql.Dispose();
            throw;
        }
    }

    /// <summary>The server refused this one value or row, and would take another.</summary>
    public static bool IsRefusal(StorageException error) =>
        error.InnerException
            is PostgresException { SqlState: ['2', '2' or '3', ..] or ['5', '4', ..] or "42804" }
                or System.Text.EncoderFallbackException;

    public static Problem Explain(Exception error) =>
        error switch
        {
            PostgresException { SqlState: PostgresErrorCodes.InvalidPassword } =>
                "the server refused the password. Set PGPASSWORD, or add it to the password file.",
            PostgresException { SqlState: PostgresErrorCodes.InsufficientPrivilege } denial =>
                $"the server says: {denial.MessageText}. "
                    + "Sync once as the database's owner, then grant SELECT and INSERT on its tables.",
            FileNotFoundException { FileName: { } name } =>
                $"a file that the connection needs is missing: {Phrase.File(name)}.",
            PostgresException refusal => $"the server says: {refusal.MessageText}.",
            _ => Unreachable(error.Message.TrimEnd('.')),
        };

    private static Problem Unreachable(string cause) =>
        $"the server cannot be reached: {cause}. Nothing is lost; try again later.";

    private static string ConnectionString(string url, bool hurried)
    {
        // The address is not quoted back, in case it holds a password.
        var malformed = new InputException(
            "Write the server's address like postgresql://user@host/database, with no password. "
                + "That comes from PGPASSWORD or the password file."
        );
        if (
            !Uri.TryCreate(url, UriKind.Absolute, out var uri)
            || uri.UserInfo.Contains(':', StringComparison.Ordinal)
            || uri.Scheme is not ("postgresql" or "postgres")
            || uri.Host.Length == 0
            || uri.AbsolutePath.Length < 2
            || uri.AbsolutePath.Contains('=', StringComparison.Ordinal)
        )
        {
            throw malformed;
        }

        var options = HttpUtility.ParseQueryString(uri.Query);
        if (
            options.AllKeys.Any(key => key != "sslmode")
            || !Enum.TryParse(
                options["sslmode"]?.Replace("-", "", StringComparison.Ordinal) ?? "prefer",
                ignoreCase: true,
                out SslMode ssl
            )
            || !Enum.IsDefined(ssl)
        )
        {
            throw malformed;
        }

        return new NpgsqlConnectionStringBuilder
        {
            Host = uri.DnsSafeHost,
            Port = uri.Port > 0 ? uri.Port : NpgsqlConnection.DefaultPort,
            Username = uri.UserInfo.Length > 0 ? Uri.UnescapeDataString(uri.UserInfo) : null,
            Database = Uri.UnescapeDataString(uri.AbsolutePath[1..]),
            SslMode = ssl,
            GssEncryptionMode = GssEncryptionMode.Disable,
            ApplicationName = "CouplerBench",
            Pooling = false,
            MaxAutoPrepare = 32,
            Timeout = hurried ? 2 : 10,
            CommandTimeout = hurried ? 5 : 120,
        }.ToString();
    }

    /// <summary>
    /// The key `schema` gives the oldest format whose programs can still use the database, and `format` its own.
    /// Version 1.0 reads only the first.
    /// </summary>
    private static long FormatOf(Sql sql)
    {
        if (
            sql.Scalar("SELECT 1 FROM pg_tables WHERE tablename = 'meta' AND schemaname = ANY (current_schemas(false))")
            is null
        )
        {
            return 0;
        }

        long oldest = Meta.Number(sql, "schema")
            ?? throw new StorageException(
                $"{Phrase.File(sql.Name)} is not a CouplerBench database. It was left untouched."
            );
        Migrations.RefuseNewer(sql, oldest);
        return Math.Min(Meta.Number(sql, "format") ?? oldest, Migrations.Current);
    }

    private static bool IsOwner(Sql sql) =>
        sql.Scalar("SELECT pg_has_role(relowner, 'USAGE') FROM pg_class WHERE oid = 'runs'::regclass") is true;

    // Several stations may find the server empty at once.
    private static void Migrate(Sql sql)
    {
        sql.Script($"SELECT pg_advisory_xact_lock({MigrationLock})");
        long format = FormatOf(sql);
        if (format == 0 && sql.Scalar("SHOW server_encoding") is string encoding and not "UTF8")
        {
            throw new StorageException(
                $"{Phrase.File(sql.Name)} has the encoding {encoding}, which cannot hold every serial. "
                    + $"Create the database with ENCODING 'UTF8'."
            );
        }

        // The migration changes no row. These views are all that it replaces, so this is its backup.
        foreach (
            string view in format is > 0 and < Migrations.Current
                ? ["run_results", "check_results"]
                : Array.Empty<string>()
        )
        {
            sql.Execute(
                "INSERT INTO meta SELECT @0, COALESCE(pg_get_viewdef(to_regclass(@1)), '') ON CONFLICT DO NOTHING",
                $"{view} in format {format}",
                view
            );
        }

        if (format < Migrations.Current)
        {
            Migrations.Apply(sql, format);
            sql.Execute(
                "INSERT INTO meta VALUES ('schema', '1'), ('format', "
                    + "@0) ON CONFLICT (key) DO UPDATE SET value = EXCLUDED.value",
                $"{Migrations.Current}"
            );
        }
    }
}
