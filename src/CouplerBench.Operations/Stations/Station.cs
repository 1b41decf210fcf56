using CouplerBench.Core.Problems;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Labels;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>
/// The one test station. The terminal, the page and the API send it commands and show its state. Commands are carried
/// out one after another, and none of them waits for the bench.
/// </summary>
public sealed class Station : IAsyncDisposable
{
    private static readonly TimeSpan Tick = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan LabelsAtClosing = TimeSpan.FromSeconds(5);
    private const int TicksBetweenRefreshes = 3;

    private readonly Workspace _workspace;
    private readonly StationLoop _loop;
    private readonly StationRunner _runner;
    private readonly CommandHandler _handler;
    private readonly LabelQueue? _labels;
    private readonly ITimer? _timer;
    private long _ticks;

    /// <param name="workspace">The station owns the workspace from now on, and closes it.</param>
    public Station(Workspace workspace, StationOptions options)
    {
        _workspace = workspace;
        _loop = new StationLoop(new StationState(workspace.Bench.Station, options.Testing.OwnSimulator), workspace.Log);
        _runner = new StationRunner(workspace, options, _loop);
        if (workspace.Bench.Printer is not null)
        {
            _labels = new LabelQueue(workspace.Options, status => _loop.Change(now => now with { Labels = status }));
            _labels.StartAsync(CancellationToken.None);
        }

        _handler = new CommandHandler(workspace.Bench, options, _loop, _runner, _labels);
        _timer = options.StaysOpen ? workspace.Clock.CreateTimer(_ => _loop.Post(OnTick), null, Tick, Tick) : null;
        options.Testing.Instruments.Links.Log.Noted = workspace.Log.LinkEvent;
        workspace.Log.StationOpened(workspace.Bench.Station);
        if (options.OperatorFor is null)
        {
            // A stop, a failed check or a missing label outlasts a restart, and shows before a sequence is chosen.
            _loop.Change(_runner.WithReadiness);
            _loop.Post(() => _labels?.StillMissing(_runner.Shift.Unlabelled()));
        }
    }

    /// <summary>A run was put on disk.</summary>
    public event Action? Stored;

    public StationState State => _loop.State;

    /// <summary>The present state, and a task that ends when there is a newer one.</summary>
    public (StationState State, Task Changed) Watch() => _loop.Watch();

    /// <summary>Ends once the command is taken. The state shows its effect by then.</summary>
    /// <exception cref="InputException">The command is wrong, and nothing was started.</exception>
    /// <exception cref="NotReadyException">The station is busy, or has no job.</exception>
    public async Task<Accepted> SendAsync(StationCommand command)
    {
        var accepted = await _loop.AskAsync(() => _handler.Handle(command));
        _ = accepted.Work?.ContinueWith(Announce, TaskScheduler.Default);
        return accepted;
    }

    public void Report(PlantStatus status) => _loop.Change(state => state with { Plant = status });

    public void Report(BackupStatus status) => _loop.Change(state => state with { Backup = status });

    /// <summary>A unit under test is aborted, cleaned up and stored first.</summary>
    public async ValueTask DisposeAsync()
    {
        _timer?.Dispose();
        await await _loop.AskAsync(_handler.Close);
        if (_labels is not null)
        {
            using var limit = new CancellationTokenSource(LabelsAtClosing);
            await _labels.StopAsync(limit.Token);
            _labels.Dispose();
        }

        await _loop.CloseAsync();
        _runner.Dispose();
        _workspace.Dispose();
    }

    private void Announce(Task<WorkResult> work)
    {
        if (work.Exception is null)
        {
            Stored?.Invoke();
        }
    }

    private void OnTick()
    {
        if (State.Activity is not null)
        {
            return;
        }

        _workspace.Database.Settle();
        if (State.Analyzer == AnalyzerLink.Connected && !_runner.Connected)
        {
            _loop.State = State with { Analyzer = AnalyzerLink.Lost };
        }

        if (++_ticks % TicksBetweenRefreshes == 0)
        {
            _handler.Handle(new Refresh());
        }
    }
}
