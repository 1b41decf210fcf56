using System.Threading.Channels;
using CouplerBench.Core.Problems;
using CouplerBench.Operations.Diagnostics;
using Microsoft.Extensions.Logging;

namespace CouplerBench.Operations.Stations;

/// <summary>
/// Holds a station's state, and the one queue through which it changes. Entries run one after another, so whoever reads
/// the state and acts on it needs no lock, and two tabs cannot both answer one prompt.
/// </summary>
internal sealed class StationLoop
{
    private readonly Channel<Action> _queue = Channel.CreateUnbounded<Action>(new() { SingleReader = true });
    private readonly Task _loop;
    private volatile Published _published;

    public StationLoop(StationState first, ILogger log)
    {
        _published = new Published(first);
        _loop = Task.Run(() => RunAsync(log));
    }

    /// <summary>Any thread may read it. Only an entry of the queue may set it.</summary>
    public StationState State
    {
        get => _published.State;
        set
        {
            var before = _published;
            _published = new Published(value);
            before.Replaced.SetResult();
        }
    }

    public (StationState State, Task Changed) Watch()
    {
        var now = _published;
        return (now.State, now.Replaced.Task);
    }

    /// <summary>False once the station has closed.</summary>
    public bool Post(Action entry) => _queue.Writer.TryWrite(entry);

    public void Change(Func<StationState, StationState> change) => Post(() => State = change(State));

    /// <summary>Queues an entry, and gives its result or its exception to the caller.</summary>
    public Task<T> AskAsync<T>(Func<T> entry)
    {
        var answer = new TaskCompletionSource<T>(TaskCreationOptions.RunContinuationsAsynchronously);
        bool queued = Post(() =>
        {
            try
            {
                answer.SetResult(entry());
            }
            catch (Exception error)
            {
                answer.SetException(error);
            }
        });
        return queued ? answer.Task : Task.FromException<T>(new NotReadyException("The station has closed."));
    }

    /// <summary>What is queued still runs.</summary>
    public Task CloseAsync()
    {
        _queue.Writer.TryComplete();
        return _loop;
    }

    private async Task RunAsync(ILogger log)
    {
        await foreach (var entry in _queue.Reader.ReadAllAsync())
        {
            try
            {
                entry();
            }
            catch (Exception error)
            {
                // A station that stopped taking commands could not even be told to abort.
                log.Fault("The station", error);
            }
        }
    }

    private sealed record Published(StationState State)
    {
        public TaskCompletionSource Replaced { get; } = new(TaskCreationOptions.RunContinuationsAsynchronously);
    }
}
