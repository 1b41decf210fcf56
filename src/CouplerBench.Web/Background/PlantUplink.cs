using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using CouplerBench.Web.Hosting;
using CouplerBench.Web.Station;

namespace CouplerBench.Web.Background;

/// <summary>
/// Syncs to the plant in the background, on a connection of its own, so that the line never waits for the network.
/// </summary>
internal sealed class PlantUplink : IDisposable
{
    private static readonly TimeSpan Idle = TimeSpan.FromSeconds(15);
    private static readonly TimeSpan LongestRetry = TimeSpan.FromMinutes(2);

    private readonly Site _site;
    private readonly string _url;
    private readonly Action<Status> _show;
    private readonly CancellationTokenSource _stop = new();
    private readonly SemaphoreSlim _stored = new(0);
    private readonly Task _loop;
    private string? _conflict;

    public PlantUplink(Site site, string url, Action<Status> show)
    {
        (_site, _url, _show) = (site, url, show);
        _loop = Task.Run(LoopAsync);
    }

    public void Wake() => _stored.Release();

    /// <summary>A sync that is cut off loses nothing, so an unanswering server is not waited for.</summary>
    public void Dispose()
    {
        _stop.Cancel();
        Task.WaitAny([_loop], TimeSpan.FromMilliseconds(500));
    }

    private async Task LoopAsync()
    {
        var retry = TimeSpan.Zero;
        while (true)
        {
            string? failure = Sync();
            retry = failure is null
                ? TimeSpan.Zero
                : TimeSpan.FromSeconds(Math.Clamp(retry.TotalSeconds * 2, 1, LongestRetry.TotalSeconds));
            long failed = _site.Clock.GetTimestamp();

            // While backing off, a new run only updates the backlog that is shown.
            do
            {
                Show(failure);
            } while (
                await _stored.WaitAsync(failure is null ? Idle : Remaining(retry, failed), _stop.Token)
                && failure is not null
            );
        }
    }

    private TimeSpan Remaining(TimeSpan wait, long since) =>
        wait - _site.Clock.GetElapsedTime(since) is { Ticks: > 0 } rest ? rest : TimeSpan.Zero;

    private string? Sync()
    {
        try
        {
            using var database = _site.Open();
            _conflict = database.SyncTo(_url, (_, _) => { }, _stop.Token).Conflicts is [.., var last] ? PageWording.Of(last) : null;
            return null;
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Even a defect of ours must show on the page, and be tried again.
            return error.Message.Replace($"{_url}: ", "", StringComparison.Ordinal).Split(':')[0];
        }
    }

    private void Show(string? failure)
    {
        try
        {
            using var database = _site.Open();
            _show(
                failure is not null ? new Status($"{database.Backlog} waiting; {failure}", Tone.Caution)
                : _conflict is not null ? new Status($"conflict, {_conflict}", Tone.Bad)
                : new Status(database.Backlog == 0 ? "up to date" : $"{database.Backlog} waiting", Tone.Good)
            );
        }
        catch (StorageException)
        {
            _show(new Status("the station's database cannot be read", Tone.Bad));
        }
    }
}
