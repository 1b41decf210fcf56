using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Instruments.Links;
using CouplerBench.Operations.BenchChecks;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Labels;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Labels;

/// <summary>Makes a unit's label, and sends it to the bench's printer.</summary>
public sealed class LabelService(Workspace workspace)
{
    private static readonly TimeSpan PrinterLimit = TimeSpan.FromSeconds(3);

    private readonly SuspectFinder _suspects = new(workspace.History);

    public byte[] Render(Run run, LabelFormat format) =>
        new Label(run, StatusOf(run), workspace.Bench.Printer?.Stock ?? LabelStock.Usual).Render(format);

    /// <summary>
    /// The run is on disk by now, so nothing here can change its verdict. Gives what went wrong, if anything.
    /// </summary>
    public Problem? TryPrint(Run run, CancellationToken abort)
    {
        var printer = workspace.Bench.Printer ?? throw new InputException("The bench file names no `printer`.");
        try
        {
            Send(Render(run, printer.Format), run, printer, abort);
            workspace.Log.LabelPrinted(run.Serial);
            return null;
        }
        catch (Exception error)
        {
            workspace.Log.LabelNotPrinted(run.Serial, error);
            string cause = error is TimeoutException ? "no answer" : error.Message.TrimEnd('.');
            Problem where = $"{Phrase.File(printer.Folder ?? "")}: {Phrase.Cause(cause)}";
            where = printer.Socket is { } socket && error is not IProblemSource ? $"{socket.Text}: {cause}" : where;
            return $"The label of {PlainText.Quote(run.Serial)} was NOT printed ({where}). The verdict stands.";
        }
    }

    /// <summary>The word that goes on a unit's paper. Only a pass that still stands reads PASS.</summary>
    /// <exception cref="InputException">The run tested no unit, or has no result.</exception>
    internal string StatusOf(Run run)
    {
        if (run.NotOfAUnit is { } refusal)
        {
            throw new InputException(refusal);
        }

        if (!run.Completed)
        {
            throw new InputException(
                $"Run {run.ShortId} {run.Ending}, so it has no result to print. Measure the unit again."
            );
        }

        return workspace.History.MayBeVoid(run) ? "VOID"
            : IsSuspect(run) ? "SUSPECT"
            : run.Verdict.Word().ToUpperInvariant();
    }

    internal bool IsSuspect(Run run) => _suspects.FailedCheckAfter(run) is not null;

    private static void Send(byte[] label, Run run, LabelPrinter printer, CancellationToken abort)
    {
        if (printer.Socket is not { } socket)
        {
            string path = Path.Combine(printer.Folder!, OutputFile.NameFor(run, printer.Format.Word()));
            OutputFile.Write(path, replace: true, file => file.Write(label));
            return;
        }

        var deadline = new Deadline(PrinterLimit, abort);
        using var link = Transports.Open(socket, deadline);
        link.Write(label, deadline);
    }
}
