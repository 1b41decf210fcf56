using CouplerBench.Core.Benches;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;
using Microsoft.Extensions.Hosting;

namespace CouplerBench.Operations.Maintenance;

/// <summary>How today's backup stands.</summary>
/// <param name="Failure">Null if the copy was made.</param>
public sealed record BackupStatus(bool HasDamagedRecords, Problem? Failure);

/// <summary>Makes the daily backup, on a connection of its own.</summary>
public sealed class BackupWorker(WorkspaceOptions options, BackupPlan plan, Action<BackupStatus> report)
    : BackgroundService
{
    private static readonly TimeSpan Interval = TimeSpan.FromMinutes(15);

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        var backup = new DailyBackup(plan, options.Bench.Station, options.Clock);
        using var timer = new PeriodicTimer(Interval, options.Clock);
        do
        {
            report(Attempt(backup, stoppingToken));
        } while (await timer.WaitForNextTickAsync(stoppingToken));
    }

    private BackupStatus Attempt(DailyBackup backup, CancellationToken abort)
    {
        try
        {
            using var workspace = options.Open();
            return new BackupStatus(HasDamagedRecords: !backup.Run(workspace, abort), Failure: null);
        }
        catch (Exception error) when (error is not OperationCanceledException)
        {
            // Whatever went wrong, the station must say so and try again.
            options.Log.Fault("Backup", error);
            return new BackupStatus(HasDamagedRecords: false, Problem.Of(error));
        }
    }
}
