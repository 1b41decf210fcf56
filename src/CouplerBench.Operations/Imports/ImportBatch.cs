using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Imports;
using CouplerBench.Operations.Standings;
using CouplerBench.Operations.Stations;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Imports;

/// <summary>What is chosen for all the files of a batch.</summary>
/// <param name="Sequence">A file of the station's folder.</param>
public sealed record ImportChoice(
    string? Sequence,
    string? Part,
    string? Answers,
    string? IdleLoad,
    string? Lot,
    Purpose Purpose
);

/// <summary>What the files of one unit come to.</summary>
/// <param name="Record">Null if they cannot be judged as they are understood.</param>
public sealed record ImportedUnit(RunRecord? Record, Problem? Problem)
{
    public bool IsKept { get; init; }
}

/// <summary>Files that were dropped together, with how each is understood.</summary>
/// <param name="Unread">Why each of the other files could not be read.</param>
public sealed record ImportBatch(IReadOnlyList<FileUse> Files, IReadOnlyList<Problem> Unread, ImportChoice Choice)
{
    private const string NoSerial = "(no serial)";

    public static Importer ImporterFor(ImportChoice choice, WorkspaceOptions options, SequenceFolder? folder)
    {
        var sequence = choice.Sequence is { } name ? folder?.Read(name, choice.Part) : null;
        string[] answers =
            choice.Answers?.Split(';', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
        return new Importer(sequence, options.Bench, options.Clock)
        {
            IdleLoad = choice.IdleLoad is { } load ? Spelling.Fold(load) : null,
            Answers = GivenAnswers.Of(answers, sequence),
            EarlierStagesOf = UnitService.EarlierStages(sequence, options),
        };
    }

    public static string Shown(IEnumerable<ImportedUnit> units) =>
        Judgement.Of(units.Select(unit => unit.Record?.Run).OfType<Run>());

    /// <summary>One bad unit does not stop the rest. Nothing is stored.</summary>
    public List<ImportedUnit> Judge(Workspace workspace, SequenceFolder? folder, string? by)
    {
        var importer = ImporterFor(Choice, workspace.Options, folder);
        ImportedUnit Of(List<FileUse> files)
        {
            try
            {
                var labels = new RunLabels(files[0].Serial is "" ? NoSerial : files[0].Serial, Choice.Lot, by)
                {
                    Purpose = Choice.Purpose,
                };
                var record = files is [{ IsSweep: false } whole]
                    ? importer.Matrix(
                        whole.File,
                        whole is { IsConfirmed: true, Ports.Length: > 0 } ? whole.Ports : null,
                        labels
                    )
                    : importer.Sweeps(files.ConvertAll(use => (use.File, PathOf(use, importer))), labels);
                return workspace.Runs.StoredAs(record) is { } stored
                    ? new(stored, null) { IsKept = true }
                    : new(workspace.Runs.Preview(record), null);
            }
            catch (InputException error)
            {
                return new(null, Problem.Of(error));
            }
        }

        var sweeps = Files.Where(use => use.IsSweep).GroupBy(use => use.Serial, StringComparer.OrdinalIgnoreCase);
        return [.. Files.Where(use => !use.IsSweep).Select(use => Of([use])), .. sweeps.Select(unit => Of([.. unit]))];
    }

    /// <exception cref="InputException">A unit has no serial.</exception>
    public static void Keep(Workspace workspace, List<ImportedUnit> units)
    {
        var records = units.Where(unit => !unit.IsKept).Select(unit => unit.Record).OfType<RunRecord>().ToList();
        if (records.Exists(record => record.Run.Serial == NoSerial))
        {
            throw new InputException("The names of the files do not say which unit they are of. Give each its serial.");
        }

        records.ForEach(record => workspace.Runs.StoreOnce(record));
    }

    private static SignalPath PathOf(FileUse use, Importer importer) =>
        use.Ports.Length > 0
            ? importer.ParsePath(use.Ports)
            : throw new InputException($"{use.File.Name} is one sweep of a coupler. Choose the ports that it joins.");
}
