using System.Text;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Simulator;
using CouplerBench.Simulator.Families;
using CouplerBench.Simulator.Scpi;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Campaigns.Plant;

/// <summary>The real station on a real database, with a rig in place of the hardware.</summary>
internal sealed class TestStation : IDisposable
{
    private static readonly string[][] Routes = [["vna1", "load", "load", "vna2"], ["load", "vna1", "load", "vna2"]];
    private static readonly string[] DatabaseFiles = ["", "-wal"];

    private readonly Setup _setup;
    private readonly SetupFiles _files;
    private readonly Interpreter _analyzer;
    private Station _station = null!;
    private Hands? _hands;

    public TestStation(string name, Setup setup, SetupFiles files, string? central, Dice dice, PlantClock clock)
    {
        (Name, _setup, _files, Clock) = (name, setup, files, clock);
        Rig = new Rig(dice, clock) { Loads = setup.Loads };
        string[] quirks = setup.Quirk is null ? [] : [$"fault={setup.Quirk}"];
        var options = SimulatorOptions.Parse(
            [$"model={setup.Model}", $"seed={dice.Seed()}", "sweep-time=0s", .. quirks]
        );
        Vna = new Vna(options) { Receivers = Rig.Read };
        _analyzer = new Interpreter(Vna, Family.Of(options.Model));
        Options = new WorkspaceOptions(files.In($"{name}.db"), files.Bench(name, central), clock);
        Open();
    }

    public string Name { get; }

    public PlantClock Clock { get; }

    public Rig Rig { get; }

    public Vna Vna { get; }

    public WorkspaceOptions Options { get; }

    /// <summary>The same database, as QA and the lab open it beside the station.</summary>
    public Workspace Desk { get; private set; } = null!;

    public bool HasJob => _station.State.Job is not null;

    public SqliteConnection Connect() => new($"Data Source={Options.Location};Pooling=false");

    public void Send(StationCommand command) => _station.SendAsync(command).GetAwaiter().GetResult();

    public Scan Scan(string text, Requester by) => new(text, _station.State.PromptId, by);

    public RunRecord Do(StationCommand command, Hands hands)
    {
        _hands = hands;
        Rig.TakeOffLoads();
        return _station.SendAsync(command).GetAwaiter().GetResult().Work!.GetAwaiter().GetResult().Record!;
    }

    public void Connect(string?[] ends, int route) =>
        Rig.Connect(() => _hands!.Unit, ends, _setup.FixturesOf(route));

    /// <summary>Whatever is written after this moment will not have happened.</summary>
    public void NoteDiskAtDeath() => Copy(Options.Location, _files.In("dead.db"));

    public void RestartAfterDeath() => RestartFrom(_files.In("dead.db"));

    public void RestartFrom(string database)
    {
        Dispose();
        File.Delete($"{Options.Location}-shm");
        Copy(database, Options.Location);
        Open();
    }

    public void Dispose()
    {
        _station.DisposeAsync().AsTask().GetAwaiter().GetResult();
        Desk.Dispose();
    }

    private static void Copy(string from, string to)
    {
        foreach (string suffix in DatabaseFiles)
        {
            File.Delete(to + suffix);
            if (File.Exists(from + suffix))
            {
                File.Copy(from + suffix, to + suffix);
            }
        }
    }

    private void Open()
    {
        var links = new LinkOptions(
            new ScpiLog(Clock),
            (resource, _) => new DirectLink(resource.Text == SetupFiles.Analyzer ? Analyzer : Others)
        );
        var testing = new TestOptions(new InstrumentOptions(ResourceName.Parse(SetupFiles.Analyzer), links));
        var sequences = new SequenceFolder(_files.Folder, Options.Bench);
        _station = new Station(Options.Open(), new StationOptions(testing, sequences) { OperatorFor = _ => _hands! });
        Desk = Options.Open();
    }

    /// <summary>The analyzer passes for a real one, since a simulated run gets no certificate.</summary>
    private ReadOnlyMemory<byte> Analyzer(string message, CancellationToken abort)
    {
        ReadOnlyMemory<byte> reply = _analyzer.Execute(message, overSocket: true, abort);
        return message.Contains("*IDN?", StringComparison.Ordinal)
            ? Encoding.Latin1.GetBytes(Encoding.Latin1.GetString(reply.Span).Replace("-simulated", ""))
            : reply;
    }

    /// <summary>The switch matrix and the chamber.</summary>
    private ReadOnlyMemory<byte> Others(string message, CancellationToken abort)
    {
        if (message.Split(' ') is ["ROUTE", var number])
        {
            Connect(Routes[int.Parse(number) - 1], int.Parse(number));
        }

        return Encoding.Latin1.GetBytes(message switch { "TEMP?" => "85\n", [.., '?'] => "1\n", _ => "" });
    }
}
