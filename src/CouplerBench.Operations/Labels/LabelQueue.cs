using System.Threading.Channels;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Rf.Input;
using Microsoft.Extensions.Hosting;

namespace CouplerBench.Operations.Labels;

/// <summary>How the labels stand.</summary>
/// <param name="Missing">The labels that are still missing, oldest first.</param>
public sealed record LabelStatus(string LastSerial, IReadOnlyList<MissingLabel> Missing);

public sealed record MissingLabel(Run Run, Problem Cause);

/// <summary>Prints labels in the order of their units, so that the line never has to wait for a printer.</summary>
internal sealed class LabelQueue(WorkspaceOptions options, Action<LabelStatus> report) : BackgroundService
{
    private readonly Channel<LabelJob> _jobs = Channel.CreateUnbounded<LabelJob>();

    // A later label that is printed must not hide an earlier one that was not.
    private volatile MissingLabel[] _missing = [];
    private Run? _last;

    /// <summary>The labels that are missing, and the last one.</summary>
    public List<Run> ToRepeat =>
        [.. _missing.Select(label => label.Run).Append(_last).OfType<Run>().DistinctBy(run => run.Id)];

    /// <summary>Call before any label is added.</summary>
    public void StillMissing(List<Run> runs)
    {
        _missing =
        [
            .. runs.Select(run => new MissingLabel(
                run,
                $"The label of {PlainText.Quote(run.Serial)} was NOT printed."
            )),
        ];
        if (runs is [.., var last])
        {
            report(new LabelStatus(last.Serial, _missing));
        }
    }

    /// <summary>The task ends once the label was tried, with what went wrong if anything did.</summary>
    public Task<Problem?> Add(Run run)
    {
        var job = new LabelJob(run, new(TaskCreationOptions.RunContinuationsAsynchronously));
        _last = run;
        _jobs.Writer.TryWrite(job);
        return job.Done.Task;
    }

    /// <summary>Labels that wait are still printed, for as long as the caller allows.</summary>
    public override Task StopAsync(CancellationToken cancellationToken)
    {
        _jobs.Writer.TryComplete();
        return Task.WhenAny(ExecuteTask ?? Task.CompletedTask, Task.Delay(Timeout.Infinite, cancellationToken));
    }

    protected override async Task ExecuteAsync(CancellationToken stoppingToken)
    {
        await foreach (var (run, done) in _jobs.Reader.ReadAllAsync(stoppingToken))
        {
            var fault = TryPrint(run, stoppingToken);
            var others = _missing.Where(label => label.Run.Id != run.Id);
            _missing = fault is null ? [.. others] : [.. others, new(run, fault)];
            report(new LabelStatus(run.Serial, _missing));
            done.SetResult(fault);
        }
    }

    private Problem? TryPrint(Run run, CancellationToken abort)
    {
        try
        {
            // The run may have been voided while its label waited.
            using var workspace = options.Open();
            return workspace.Labels.TryPrint(run, run.Operator, abort);
        }
        catch (Exception error)
        {
            options.Log.LabelNotPrinted(run.Serial, error);
            return $"The label of {PlainText.Quote(run.Serial)} was NOT printed: {Problem.Of(error)}";
        }
    }

    private sealed record LabelJob(Run Run, TaskCompletionSource<Problem?> Done);
}
