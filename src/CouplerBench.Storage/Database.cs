using CouplerBench.Core.Benches;
using CouplerBench.Core.Maintenance;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Storage.Accounts;
using CouplerBench.Storage.Certificates;
using CouplerBench.Storage.Connections;
using CouplerBench.Storage.Ledger;
using CouplerBench.Storage.Plant;
using CouplerBench.Storage.Recovery;
using CouplerBench.Storage.Rows;
using CouplerBench.Storage.Runs;
using CouplerBench.Storage.Schema;

namespace CouplerBench.Storage;

/// <summary>
/// An open database, for one thread: a station's SQLite file, or the plant's PostgreSQL copy.
/// Only a station's is written to directly.
/// </summary>
public sealed class Database : IDisposable
{
    private readonly Sql _sql;
    private readonly ProcessLock? _processLock;
    private readonly RunWriter? _writer;
    private readonly OpenFile _openFile;

    private Database(Sql sql, string? warning = null)
    {
        _sql = sql;
        _processLock = sql.IsPlant ? null : new ProcessLock(sql.Name);
        _openFile = new OpenFile(sql);
        _writer = _processLock is null ? null : new RunWriter(sql, _processLock, _openFile);
        History = new RunHistory(sql, _processLock);
        Certificates = new CertificateRegister(sql);
        Warning = warning;
    }

    public static string DefaultPath =>
        Path.Combine(
            Environment.GetFolderPath(
                Environment.SpecialFolder.LocalApplicationData,
                Environment.SpecialFolderOption.DoNotVerify
            ),
            "CouplerBench",
            "results.db"
        );

    public string Name => _sql.Name;

    public string? Warning { get; }

    public RunHistory History { get; }

    public RunWriter Store
    {
        get
        {
            var writer = _writer ?? throw StationOnly("Runs are stored");
            _openFile.Watch();
            return writer;
        }
    }

    public CertificateRegister Certificates { get; }

    public AccountTable Accounts => new(_sql);

    public GaugePlans GaugePlans => new(_sql);

    /// <summary>Runs, remarks and certificates stored since the last sync that got through.</summary>
    public long Backlog => PlantSync.Backlog(_sql);

    /// <summary>The address that the last sync went to.</summary>
    public string? LastSyncedTo => _sql.IsPlant ? null : Meta.Text(_sql, Meta.Plant);

    /// <summary>The file was once put back to an earlier copy, so the plant may hold records that it lacks.</summary>
    public bool WasEverRestored =>
        !_sql.IsPlant && (Meta.Number(_sql, Meta.Branched) is not null || RestoredStation.IsKnown(_sql));

    /// <summary>False for a file that was named but is not there.</summary>
    public bool Exists => Name != StationFile.InMemory;

    /// <summary>Also for a mistyped address, which must not become the name of a file.</summary>
    public static bool IsPlant(string location) =>
        location.Contains("://", StringComparison.Ordinal)
        || location.StartsWith("postgresql:", StringComparison.OrdinalIgnoreCase)
        || location.StartsWith("postgres:", StringComparison.OrdinalIgnoreCase);

    /// <param name="location">A file's path, or a postgresql:// address.</param>
    /// <param name="create">Otherwise a file that does not exist reads as empty, and none is made.</param>
    public static Database Open(string location, bool create)
    {
        if (IsPlant(location))
        {
            return new Database(PlantConnection.Open(location, migrate: false));
        }

        if (string.IsNullOrWhiteSpace(location))
        {
            throw new InputException($"{Phrase.Field("db")} needs a file's name.");
        }

        string path = Path.GetFullPath(location);
        if (Directory.Exists(path))
        {
            throw new InputException($"{Phrase.File(path)} is a folder. Name the database's file.");
        }

        if (!create && !File.Exists(path))
        {
            return new Database(
                StationFile.Open(StationFile.InMemory),
                $"{path} does not exist yet, so it holds no runs."
            );
        }

        try
        {
            Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        }
        catch (Exception error) when (error is IOException or UnauthorizedAccessException)
        {
            throw new StorageException($"{Phrase.File(path)}: its folder cannot be made: {Problem.Of(error)}", error);
        }

        const string OnShare =
            "is on a network share, where SQLite can lose or corrupt data. "
            + "Keep it on a local disk, and use `backup` or `sync`.";
        return new Database(
            create ? StationFile.Open(path) : StationFile.OpenExisting(path),
            StationFile.IsOnNetworkShare(path) ? $"{path} {OnShare}" : null
        );
    }

    /// <summary>
    /// The plant's database, for a station's questions. It gives up soon, since the line may be waiting.
    /// </summary>
    public static Database AskPlant(string url) => new(PlantConnection.Open(url, migrate: false, hurried: true));

    /// <summary>
    /// Loads SQLite, the hash library and the JSON tables on another core, while the caller reads its files and
    /// connects.
    /// </summary>
    public static void WarmUp() =>
        Task.Run(() =>
        {
            using var scratch = new Database(StationFile.Open(StationFile.InMemory));
            scratch.Store.Finish(
                RunRecord.Start(RunKind.Measured, new RunLabels("-"), null, Bench.None, DateTimeOffset.UnixEpoch)
            );
        });

    /// <summary>
    /// Brings a station's file up to this version's format. Gives what the user should be told, if anything.
    /// </summary>
    public string? Upgrade() => _sql.IsPlant ? null : StationUpgrade.Try(_sql);

    /// <summary>
    /// Writes the latest commits from the log into the file itself, while nobody waits. They then outlast the loss of
    /// the log even if this process is killed.
    /// </summary>
    public void Settle()
    {
        try
        {
            _openFile.RequireInPlace();
            _sql.Rows("PRAGMA wal_checkpoint(PASSIVE)");
        }
        catch (StorageException)
        {
            // The next run meets the same trouble, and reports it.
        }
    }

    public Remark AddRemark(Run run, RemarkKind kind, string text, string author, TimeProvider clock)
    {
        if (_sql.IsPlant || string.IsNullOrWhiteSpace(text))
        {
            throw _sql.IsPlant
                ? StationOnly("Remarks are added")
                : new InputException($"A {kind.Word()} needs some text.");
        }

        return new RemarkLog(_sql).Add(run.Id, kind, text.Trim(), author, clock.GetUtcNow());
    }

    public Verification Verify(Action<long, long> progress, CancellationToken abort) =>
        new Verifier(_sql).Run(progress, abort);

    /// <summary>Fills this new database with what can be read of a damaged one.</summary>
    public SalvageResult SalvageFrom(string path, TimeProvider clock, CancellationToken abort)
    {
        if (_sql.IsPlant)
        {
            throw StationOnly("Runs are recovered");
        }

        using var damaged = new DamagedFile(path, scratchBeside: Name);
        return new Salvage(damaged, _sql, clock).Run(abort);
    }

    /// <summary>
    /// A copy of the file cannot always know that it is one, so the plant is asked what became of a run.
    /// Gives the reason if there is a plant and it could not be asked.
    /// </summary>
    public Problem? FetchRemarksFromPlant(string? central, IEnumerable<string> runIds)
    {
        try
        {
            if (!_sql.IsPlant && (central ?? LastSyncedTo) is { } url)
            {
                using var plant = PlantConnection.Open(url, migrate: false);
                RestoredStation.FetchRemarks(_sql, plant, runIds);
            }

            return null;
        }
        catch (Exception error) when (error is StorageException or InputException)
        {
            return Problem.Of(error);
        }
    }

    public Verification BackUp(string path, Action<long, long> progress, CancellationToken abort)
    {
        if (_sql.IsPlant)
        {
            throw new InputException("`backup` copies a station's file. Back the plant's database up with pg_dump.");
        }

        return Backup.Make(_sql, path, progress, abort);
    }

    /// <summary>Sends what the plant's database lacks, creating or migrating its schema first.</summary>
    public SyncResult SyncTo(string url, Action<long, long> progress, CancellationToken abort)
    {
        if (_sql.IsPlant || !IsPlant(url))
        {
            throw new InputException(
                "`sync` goes from a station's file to a server: --db FILE --to postgresql://user@host/database."
            );
        }

        using var plant = PlantConnection.Open(url, migrate: true);
        return new PlantSync(_sql, plant).Run(progress, abort);
    }

    public void Dispose()
    {
        using (_processLock)
        using (_sql)
        {
            _openFile.Dispose();
        }
    }

    internal static InputException StationOnly(string what) =>
        new($"{what} {Remedy.UseStationDatabase.Advice()}");
}
