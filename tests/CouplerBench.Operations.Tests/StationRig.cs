using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Benches;
using CouplerBench.Instruments.Benches;
using CouplerBench.Instruments.Links;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Operations.Stations;
using CouplerBench.Operations.Testing;
using CouplerBench.Simulator;

namespace CouplerBench.Operations.Tests;

/// <summary>A station on a simulator, with a folder and a database of its own.</summary>
public abstract class StationRig : IAsyncDisposable
{
    private SimulatorServer? _simulator;
    private Station? _station;

    protected static Requester Machine { get; } = new(null, IsMachine: true);

    protected string Folder { get; } = Directory.CreateTempSubdirectory("couplerbench-").FullName;

    protected Station Station => _station!;

    /// <summary>How many prompts have been confirmed.</summary>
    protected int Prompts { get; private set; }

    protected WorkspaceOptions Options { get; private set; } = null!;

    private protected SettableClock Clock { get; } = new(new DateTimeOffset(2030, 1, 15, 8, 0, 0, TimeSpan.Zero));

    public async ValueTask DisposeAsync()
    {
        await CloseAsync();
        Directory.Delete(Folder, recursive: true);
        GC.SuppressFinalize(this);
    }

    protected string Write(string name, string text)
    {
        string path = Path.Combine(Folder, name);
        File.WriteAllText(path, text);
        return path;
    }

    /// <summary>Starts the station anew on the same database, and chooses part.yaml.</summary>
    protected async Task OpenAsync(string bench = "", params string[] simulator)
    {
        await CloseAsync();
        _simulator = new SimulatorServer(SimulatorOptions.Parse(["sweep-time=0s", .. simulator]));
        var links = new LinkOptions(new ScpiLog(Clock, null), Transports.Open);
        var testing = new TestOptions(new InstrumentOptions(ResourceName.Parse(_simulator.Resource), links), true);
        var described = BenchFile.Read(Write("bench.yaml", Samples.Bench + bench));
        Options = new WorkspaceOptions(Path.Combine(Folder, "results.db"), described, Clock);
        _station = new Station(Options.Open(), new StationOptions(testing, new SequenceFolder(Folder, described)));
        await Station.SendAsync(new ChooseJob("part.yaml", null, "op1", "L1"));
    }

    /// <summary>Confirms every prompt of the work that a command starts.</summary>
    protected async Task<WorkResult> WorkAsync(StationCommand command) =>
        await ConfirmAllAsync((await Station.SendAsync(command)).Work!);

    protected async Task<WorkResult> ConfirmAllAsync(Task<WorkResult> work)
    {
        while (!work.IsCompleted)
        {
            var (state, changed) = Station.Watch();
            Prompts += state.Activity?.Prompt is null ? 0 : 1;
            await (
                state.Activity?.Prompt is null
                    ? Task.WhenAny(changed, work)
                    : (Task)Station.SendAsync(new AnswerPrompt("", state.PromptId))
            );
        }

        return await work;
    }

    protected async Task<Run> TestAsync(string serial) => (await WorkAsync(new TestUnit(serial, Machine))).Record!.Run;

    protected async Task<StationState> PromptAsync()
    {
        while (Station.Watch() is ({ Activity.Prompt: null }, var changed))
        {
            await changed.WaitAsync(Needs.Cancel);
        }

        return Station.State;
    }

    private async Task CloseAsync()
    {
        await (_station?.DisposeAsync() ?? ValueTask.CompletedTask);
        _simulator?.Dispose();
    }
}
