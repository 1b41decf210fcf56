using CouplerBench.Core.Benches;
using CouplerBench.Operations.Accounts;
using CouplerBench.Operations.BenchChecks;
using CouplerBench.Operations.Certificates;
using CouplerBench.Operations.History;
using CouplerBench.Operations.Labels;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Operations.Releases;
using CouplerBench.Operations.Standings;
using CouplerBench.Operations.Stations;
using CouplerBench.Storage;
using CouplerBench.Storage.Runs;
using Microsoft.Extensions.Logging;
using Microsoft.Extensions.Logging.Abstractions;

namespace CouplerBench.Operations;

/// <summary>Where a face works.</summary>
/// <param name="Location">A station's file, or the plant's server.</param>
public sealed record WorkspaceOptions(string Location, Bench Bench, TimeProvider Clock)
{
    public static string DefaultLocation => Database.DefaultPath;

    public ILogger Log { get; init; } = NullLogger.Instance;

    /// <summary>The plant's copy is only read. It changes through the stations.</summary>
    public bool IsPlant => Database.IsPlant(Location);

    /// <summary>Shared by every workspace that these options open.</summary>
    internal PlantOutage PlantOutage { get; } = new();

    /// <summary>
    /// Held from looking whether something is stored until it is, since a button may be pressed twice.
    /// </summary>
    internal Lock Storing { get; } = new();

    /// <param name="create">Otherwise a file that does not exist reads as empty, and none is made.</param>
    public Workspace Open(bool create = true) => new(this, Database.Open(Location, create));
}

/// <summary>An open database, with all that users do to it. It serves one thread at a time.</summary>
public sealed class Workspace : IDisposable
{
    internal Workspace(WorkspaceOptions options, Database database) =>
        (Options, Database, Plant) = (options, database, new PlantLink(options));

    public WorkspaceOptions Options { get; }

    public Bench Bench => Options.Bench;

    /// <summary>What messages call the database.</summary>
    public string Name => Database.Name;

    /// <summary>False for a file that was named but is not there.</summary>
    public bool Exists => Database.Exists;

    /// <summary>What the user should know of where the database is.</summary>
    public string? Warning => Database.Warning;

    public RunService Runs => new(this);

    public UnitService Units => new(this);

    public ReleaseService Releases => new(this);

    public GaugeService Gauges => new(this);

    public StopService Stops => new(this);

    public BenchCheckService BenchChecks => new(this);

    public StatisticsService Statistics => new(this);

    public LabelService Labels => new(this);

    public CertificateService Certificates => new(this);

    public RegisterService Register => new(this);

    public DraftService Drafts => new(this);

    public AccountService Accounts => new(Database);

    public MaintenanceService Maintenance => new(this);

    internal Database Database { get; }

    internal RunHistory History => Database.History;

    internal PlantLink Plant { get; }

    /// <summary>The plant that this station asks about other stations' runs; null if there is none.</summary>
    internal string? Central => Options.IsPlant ? null : Bench.Central;

    internal TimeProvider Clock => Options.Clock;

    internal ILogger Log => Options.Log;

    /// <summary>Loads the store's code on another core, while the caller reads its files and connects.</summary>
    public static void WarmUp() => Database.WarmUp();

    public void Dispose()
    {
        using (Database)
        {
            Plant.Dispose();
        }
    }

    /// <summary>The plant's records, through a connection that stays this workspace's own.</summary>
    internal Workspace Reading(string url, Database plant) => new(Options with { Location = url }, plant);

    /// <param name="askPlant">False where the station's own records are enough, and nobody should wait.</param>
    internal StandingReader Standings(Depth depth, bool askPlant = true) => new(this, depth, askPlant ? Central : null);
}
