using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Instruments.Links;
using CouplerBench.Operations.Diagnostics;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Labels;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Labels;

/// <summary>Makes a unit's label, and sends it to the bench's printer.</summary>
public sealed class LabelService(Workspace workspace)
{
    private static readonly TimeSpan PrinterLimit = TimeSpan.FromSeconds(3);

    /// <summary>A label says how its unit stands at this moment, and is noted in the unit's history.</summary>
    /// <param name="by">Who asks for it; null if that is not known.</param>
    /// <param name="deliver">Takes the label away. If that fails, nothing is noted.</param>
    public void Make(string reference, LabelFormat format, string? by, Action<Run, byte[]> deliver)
    {
        var record = workspace.Runs.Load(reference, Depth.Paper);
        deliver(record.Run, new Label(record.Run, workspace.Bench.Printer?.Stock ?? LabelStock.Usual).Render(format));
        Note(record, by);
    }

    /// <summary>
    /// The run is on disk by now, so nothing here can change its verdict. Gives what went wrong, if anything.
    /// </summary>
    public Problem? TryPrint(Run run, string? by, CancellationToken abort)
    {
        var printer = workspace.Bench.Printer ?? throw new InputException("The bench file names no `printer`.");
        try
        {
            Make(run.Id, printer.Format, by, (_, label) => Send(label, run, printer, abort));
            workspace.Log.LabelPrinted(run.Serial);
            return null;
        }
        catch (Exception error)
        {
            workspace.Log.LabelNotPrinted(run.Serial, error);
            return $"The label of {PlainText.Quote(run.Serial)} was NOT printed. {Fault(error, printer)} The verdict "
                + $"stands.";
        }
    }

    private static Problem Fault(Exception error, LabelPrinter printer)
    {
        if (error is IProblemSource)
        {
            return Problem.Of(error);
        }

        string cause = error is TimeoutException ? "no answer" : error.Message.TrimEnd('.');
        if (printer.Socket is { } socket)
        {
            return $"{socket.Text}: {cause}.";
        }

        return $"{Phrase.File(printer.Folder!)}: {Phrase.Cause(cause)}.";
    }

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

    /// <summary>A label that only repeats the last one adds nothing to the history.</summary>
    private void Note(RunRecord record, string? by)
    {
        string word = PaperRule.Word(record.Run);
        if (
            workspace.Options.IsPlant
                || record.Remarks.LastOrDefault(remark => remark.Kind == RemarkKind.Label)?.Text == word
        )
        {
            return;
        }

        try
        {
            workspace.Runs.AddRemark(record.Run, RemarkKind.Label, word, by ?? workspace.Bench.Station);
        }
        catch (StorageException error)
        {
            // An archive that cannot be written still gives its labels.
            workspace.Log.Fault("Noting a label", error);
        }
    }
}
