using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;
using Microsoft.Extensions.Logging;

namespace CouplerBench.Operations.Diagnostics;

/// <summary>All that the log tells. No event takes a password, a token, a badge or a request's fields.</summary>
public static partial class LogEvents
{
    /// <summary>Whether an exception comes from the world, and not from a defect of ours.</summary>
    public static bool IsExpected(Exception error) =>
        error is IProblemSource or IOException or UnauthorizedAccessException;

    /// <summary>
    /// Logs an exception as the kind that it is. Bad input, and a bench that is not ready, are no faults.
    /// </summary>
    public static void Fault(this ILogger log, string work, Exception error)
    {
        if (!IsExpected(error))
        {
            log.Crashed(work, error);
        }
        else if (error is not (InputException or NotReadyException))
        {
            log.Failed(work, error);
        }
    }

    [LoggerMessage(LogLevel.Information, "CouplerBench {Version:l} started for {Command} on {System}")]
    public static partial void ProgramStarted(this ILogger log, string version, string command, string system);

    [LoggerMessage(LogLevel.Information, "The station {Station} is open")]
    public static partial void StationOpened(this ILogger log, string station);

    [LoggerMessage(LogLevel.Information, "Serving {Url}")]
    public static partial void ServerStarted(this ILogger log, string url);

    [LoggerMessage(LogLevel.Information, "The server has stopped")]
    public static partial void ServerStopped(this ILogger log);

    [LoggerMessage(LogLevel.Information, "The doctor has finished, and {Outcome:l}")]
    public static partial void DoctorFinished(this ILogger log, string outcome);

    [LoggerMessage(LogLevel.Information, "Link to {Instrument}: {Text}")]
    public static partial void LinkEvent(this ILogger log, string instrument, string text);

    [LoggerMessage(LogLevel.Warning, "The run of {Serial} met a fault")]
    public static partial void RunFaulted(this ILogger log, string serial, Exception error);

    [LoggerMessage(LogLevel.Warning, "Run {RunId} of {Serial} ended as an error: {Reason}")]
    public static partial void RunEndedBadly(this ILogger log, string runId, string serial, string reason);

    [LoggerMessage(LogLevel.Warning, "{Work} failed")]
    private static partial void Failed(this ILogger log, string work, Exception error);

    [LoggerMessage(LogLevel.Error, "{Work} met an internal error")]
    private static partial void Crashed(this ILogger log, string work, Exception error);

    [LoggerMessage(LogLevel.Information, "Migration: {Outcome}")]
    public static partial void Migrated(this ILogger log, string outcome);

    [LoggerMessage(LogLevel.Information, "Sync sent {Runs} runs, {Remarks} remarks and {Certificates} certificates")]
    public static partial void Synced(this ILogger log, long runs, long remarks, long certificates);

    [LoggerMessage(LogLevel.Warning, "Sync conflict on {Conflict}")]
    public static partial void SyncConflict(this ILogger log, string conflict);

    [LoggerMessage(LogLevel.Information, "Backup {Path} holds {Records} records, and has {Problems} problems")]
    public static partial void BackedUp(this ILogger log, string path, long records, int problems);

    [LoggerMessage(LogLevel.Information, "The printer got the label of {Serial}")]
    public static partial void LabelPrinted(this ILogger log, string serial);

    [LoggerMessage(LogLevel.Warning, "The printer did not get the label of {Serial}")]
    public static partial void LabelNotPrinted(this ILogger log, string serial, Exception error);
}
