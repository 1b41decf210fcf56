using System.Threading.Channels;
using CouplerBench.Core.Problems;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;
using Microsoft.Extensions.Hosting;

namespace CouplerBench.Operations.Maintenance;

/// <summary>How the plant's copy stands.</summary>
/// <param name="Backlog">Null if the station's own database cannot be read.</param>
/// <param name="Failure">Why the last sync did not get through.</param>
/// <param name="Conflict">The latest thing that the plant has not taken.</param>
public sealed record PlantStatus(long? Backlog, Problem? Failure, Problem? Conflict);

/// <summary>Syncs to the plant on a connection of its own, so that the line never waits for the network.</summary>
public sealed class SyncWorker(WorkspaceOptions options, string url, Action<PlantStatus> report) : BackgroundService
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(2);

    private readonly Channel<bool> _stored = Channel.CreateBounded<bool>(capacity: 1);
    private Problem? _conflict;
    private string? _loggedFailure;

    /// <summary>Something new was stored.</summary>
    public void Wake() => _stored.Writer.TryWrite(true);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var retry = TimeSpan.Zero;
        while (!stoppingToken.IsCancellationRequested)
        {
            // A sync that is cut off loses nothing, so a server that does not answer is not waited for at the end.
            var failure = await Task.Run(() => Sync(stoppingToken), stoppingToken).WaitAsync(stoppingToken);
            retry = failure is null
                ? TimeSpan.Zero
                : TimeSpan.FromSeconds(Math.Clamp(retry.TotalSeconds * 2, 1, LongestRetry.TotalSeconds));
            using var pause = new CancellationTokenSource(failure is null ? Idle : retry, options.Clock);
            using var ended = CancellationTokenSource.CreateLinkedTokenSource(pause.Token, stoppingToken);

            // While backing off, a new run only updates the backlog that is shown.
            do
            {
                report(new PlantStatus(Backlog(), failure, _conflict));
            } while (await WokenAsync(ended.Token) && failure is not null);
        }
    }

    private async Task<bool> WokenAsync(CancellationToken until)
    {
        try
        {
            return await _stored.Reader.ReadAsync(until);
        }
        catch (OperationCanceledException)
        {
            return false;
        }
    }

    private Problem? Sync(CancellationToken abort)
    {
        try
        {
            using var workspace = options.Open();
            _conflict = workspace.Maintenance.Sync(url, (_, _) => { }, abort).Conflicts is [.., var last] ? last : null;
            _loggedFailure = null;
            return null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Even a defect of ours must show on the page, and be tried again. A long outage is logged once.
            if (error.Message != _loggedFailure)
            {
                options.Log.Fault("Sync", error);
                _loggedFailure = error.Message;
            }

            return error is StorageException storage ? storage.Reason : Problem.Of(error);
        }
    }

    private long? Backlog()
    {
        try
        {
            using var workspace = options.Open();
            return workspace.Maintenance.Backlog;
        }
        catch (StorageException)
        {
            return null;
        }
    }
}
