using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Standings;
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

    public ExportService(
        Workspace workspace,
        ExportFormat format,
        bool traces,
        bool byUnit = false,
        ExportChoice? choice = null
    )
    {
        choice ??= new ExportChoice();
        if (
            ((choice.Frequencies ?? choice.Quantity) is not null && format != ExportFormat.Table)
            || choice is { Port: not null, Quantity: null }
        )
        {
            throw new InputException(
                $"{Phrase.Field("frequencies")} and {Phrase.Field("quantity")} need the format table, and "
                    + $"{Phrase.Field("port")} needs a quantity."
            );
        }

        if (choice.Path is not null && format != ExportFormat.Touchstone)
        {
            throw new InputException($"{Phrase.Field("path")} needs the format touchstone.");
        }
        if (byUnit && !(format == ExportFormat.Xlsx || (format == ExportFormat.Csv && !traces)))
        {
            throw new InputException("A row for each unit needs the format xlsx, or csv without traces.");
        }

        _workspace = workspace;
        Exporter = new Exporter(format, traces) { ByUnit = byUnit, Choice = choice };
    }

    public Exporter Exporter { get; }

    private Depth Depth => Exporter.Format == ExportFormat.Datasheet ? Depth.Paper : Depth.Whole;

    public Export One(string reference) => Of(_workspace.Runs.Load(reference, Depth));

    /// <summary>One export of them all; or, for a format that holds one run, one of each run that has data.</summary>
    /// <param name="progress">Is told how many runs have been read, and may abort.</param>
    public IEnumerable<Export> Many(RunFilter filter, Action<string> warn, Action<int>? progress = null)
    {
        var listed = _workspace.History.Runs(filter).Select((run, count) =>
        {
            progress?.Invoke(count);
            return run;
        });
        if (!listed.Any())
        {
            throw new InputException($"No run in {Phrase.File(_workspace.Name)} matches, so nothing was written.");
        }

        var reader = _workspace.Standings(Depth);
        var records = listed.Select(run => reader.Assess(_workspace.History.Load(run.Id)));
        if (Exporter.NeedsFileForEachRun)
        {
            return records.Where(record => HasData(record, warn)).Select(Of);
        }

        var exported = new ExportedRuns($"{filter}", reader.Assess(listed), records);
        exported = Exporter.ByUnit || Exporter.Format == ExportFormat.Datasheet
            ? ByUnit(exported, reader, warn)
            : exported;
        return [new Export(null, output => Exporter.WriteRuns(output, exported))];
    }

    private static ExportedRuns ByUnit(ExportedRuns selected, StandingReader reader, Action<string> warn)
    {
        var units = LotEntry.Among(selected.Runs, warn);
        if (units.Count == 0)
        {
            throw new InputException("No finished measurement matches, so nothing was written.");
        }

        RunRecord Load(Run run) =>
            reader.Load(run)
                ?? throw new StorageException($"Run {run.ShortId} is at the plant, which no longer answers.");

        return selected with { Units = units, Records = units.SelectMany(unit => unit.Runs).Select(Load) };
    }

    private static bool HasData(RunRecord record, Action<string> warn)
    {
        bool hasData = record.Run is { Completed: true, Kind: not RunKind.Calibration };
        if (!hasData)
        {
            warn($"Run {record.Run.ShortId} {record.Run.Ending}, and was left out.");
        }

        return hasData;
    }

    private Export Of(RunRecord record) => new(record, output => Exporter.WriteRun(output, record));
}
