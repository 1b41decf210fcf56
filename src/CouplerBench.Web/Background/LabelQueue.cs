using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Testing;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Web.Hosting;
using CouplerBench.Web.Station;

namespace CouplerBench.Web.Background;

/// <summary>
/// Prints labels in the order of their units, in the background, so that the line never waits for a printer.
/// </summary>
internal sealed class LabelQueue(Site site, Action<Status> show) : IDisposable
{
    private readonly Lock _gate = new();
    private readonly List<(string RunId, string Fault)> _missing = [];
    private Task _last = Task.CompletedTask;

    public void Add(Run run)
    {
        var printer = site.Bench.Printer ?? throw new InputException("The bench file names no `printer`.");
        lock (_gate)
        {
            _last = _last.ContinueWith(_ => Print(run, printer), TaskScheduler.Default);
        }
    }

    public void Dispose() => Task.WaitAny([_last], TimeSpan.FromSeconds(5));

    private void Print(Run run, LabelPrinter printer)
    {
        _missing.RemoveAll(each => each.RunId == run.Id);
        if (Fault(run, printer) is { } fault)
        {
            _missing.Add((run.Id, fault));
        }

        // A later label that is printed must not hide an earlier one that was not.
        show(
            _missing is [.., var last]
                ? new Status(
                    last.Fault + (_missing.Count > 1 ? $" {_missing.Count} labels are missing in all." : ""),
                    Tone.Bad
                )
                : new Status($"sent for {PlainText.Printable(run.Serial)}", Tone.Good)
        );
    }

    private string? Fault(Run run, LabelPrinter printer)
    {
        try
        {
            using var database = site.Open();
            return Labelling.TryPrint(
                database.History,
                database.History.Load(run.Id).Run,
                printer,
                CancellationToken.None
            );
        }
        catch (Exception error) when (error is StorageException or InputException)
        {
            return $"The label of {PlainText.Quote(run.Serial)} was NOT printed: {error.Message}";
        }
    }
}
