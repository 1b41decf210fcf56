using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Labels;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.History;

/// <summary>An export that is ready to be written, to a file or to a browser.</summary>
/// <param name="Record">The run, if the export holds just one.</param>
public sealed record Export(RunRecord? Record, Action<Stream> Write);

/// <summary>Chooses the runs of an export, and the files that they make.</summary>
public sealed class ExportService
{
    private readonly Workspace _workspace;
    private readonly LabelService _labels;

    public ExportService(Workspace workspace, ExportFormat format, bool traces, bool byUnit = false)
    {
        if (byUnit && !(format == ExportFormat.Xlsx || (format == ExportFormat.Csv && !traces)))
        {
            throw new InputException("A row for each unit needs the format xlsx, or csv without traces.");
        }

        (_workspace, _labels) = (workspace, workspace.Labels);
        Exporter = new Exporter(format, traces) { ByUnit = byUnit };
    }

    public Exporter Exporter { get; }

    public Export One(string reference)
    {
        var record = _workspace.Runs.Load(reference);
        var written = Exporter.Format == ExportFormat.Touchstone ? WithSuspicion(record) : record;
        return new Export(record, output => Exporter.WriteRun(output, written, _labels.StatusOf));
    }

    /// <summary>One export of them all; or, since Touchstone holds one run, one of each run that has data.</summary>
    /// <param name="runs">May be read more than once.</param>
    public IEnumerable<Export> Many(IEnumerable<Run> runs, RunFilter filter, Action<string> warn)
    {
        var format = Exporter.Format;
        if (Exporter.ByUnit || format == ExportFormat.Datasheet)
        {
            runs = _workspace.Runs.CurrentUnits(runs, warn);
            if (!runs.Any())
            {
                throw new InputException("No finished measurement matches, so nothing was written.");
            }
        }

        var verified = runs.Select(_workspace.History.Verified);
        if (format != ExportFormat.Touchstone)
        {
            var exported = new ExportedRuns($"{filter}", verified, runs.Select(run => _workspace.Runs.Load(run.Id)));
            yield return new Export(null, output => Exporter.WriteRuns(output, exported, _labels.StatusOf));
            yield break;
        }

        foreach (var run in verified)
        {
            if (run.Completed && run.Kind != RunKind.Calibration)
            {
                yield return One(run.Id);
            }
            else
            {
                warn($"Run {run.ShortId} {run.Ending}, and was left out.");
            }
        }
    }

    /// <summary>Otherwise an import of the file would clear a unit that a failed check has put in doubt.</summary>
    private RunRecord WithSuspicion(RunRecord record) =>
        record.WithFindings([
            .. record.Findings,
            .. FindingCode.ExportInDoubt.FoundIf(
                _labels.IsSuspect(record.Run)
                    ? "The file is the export of a suspect run: its bench did not pass the next check."
                    : null
            ),
        ]);
}
