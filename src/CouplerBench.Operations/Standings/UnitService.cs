using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Operations.Certificates;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Operations.Standings;

/// <summary>Finds units, and what is known of each.</summary>
public sealed class UnitService(Workspace workspace)
{
    /// <summary>
    /// For an importer, which reads its files side by side. Null unless the limits compare with a stage.
    /// </summary>
    public static Func<UnitKey, IReadOnlyDictionary<string, RunRecord>>? EarlierStages(
        Sequence? sequence,
        WorkspaceOptions options
    )
    {
        if (sequence is not { Specification.ChangeLimits.Count: > 0 })
        {
            return null;
        }

        return key =>
        {
            using var workspace = options.Open(create: false);
            return workspace.Units.ToCompareWith(sequence, key);
        };
    }

    /// <summary>The units of some runs, by their newest run. It reads as far as is wanted.</summary>
    public IEnumerable<Unit> List(RunFilter filter) =>
        workspace.Runs.List(filter).Select(run => run.Unit).OfType<Unit>().DistinctBy(unit => unit.Key);

    /// <summary>
    /// Those with this serial: one for each part. A simulated one counts only where there is no real one.
    /// </summary>
    /// <param name="part">Null for any.</param>
    public List<Unit> WithSerial(string serial, string? part)
    {
        var code = ScanCode.OfUnit(serial);
        List<Unit> Of(IEnumerable<string> serials) =>
            workspace
                .Standings(Depth.Whole)
                .UnitsOf(serials)
                .Where(unit =>
                    (part ?? code.Part) is not { } wanted
                    || wanted.Equals(unit.Key.Part, StringComparison.OrdinalIgnoreCase)
                )
                .OrderBy(unit => unit.Key.Simulated)
                .DistinctBy(unit => (unit.Key.Part, unit.Key.Serial))
                .OrderBy(unit => unit.Key.Part, StringComparer.Ordinal)
                .ToList();

        return Of([code.Serial!]) is { Count: > 0 } exact ? exact : Of(workspace.History.SerialsLike(code.Serial!));
    }

    /// <summary>The same units, each with its history.</summary>
    /// <exception cref="InputException">There is none.</exception>
    public List<UnitHistory> Find(string serial, string? part)
    {
        var units = WithSerial(serial, part);
        if (units.Count == 0)
        {
            string of = part is null ? "" : $" of the part {PlainText.Quote(part)}";
            throw new InputException(
                $"No unit{of} has the serial {PlainText.Quote(serial)}. {Remedy.ListRuns.Advice()}"
            );
        }

        return units.ConvertAll(HistoryOf);
    }

    /// <summary>The serial under which a part's unit is stored, however its letters were typed.</summary>
    /// <param name="askPlant">The unit may have passed a stage on another station.</param>
    internal string SerialOf(string? part, string typed, bool askPlant)
    {
        var atPlant = askPlant && workspace.Central is { } plant
            ? workspace.Plant.Ask(plant, database => database.History.SerialsLike(typed, part))
            : null;
        return ScanCode.KnownSerial(typed, [.. workspace.History.SerialsLike(typed, part).Union(atPlant ?? [])]);
    }

    /// <summary>The deciding runs that are suspect, newest first. Their units must be tested again.</summary>
    public IEnumerable<Run> AtRisk(RunFilter filter)
    {
        var suspect = (
            from unit in workspace.Standings(Depth.Listed).UnitsOf(RiskSearch.Serials(workspace))
            from stage in unit.Stages
            where stage.Run is { Standing.State: StandingState.Suspect, FromPlant: false }
            select stage.Run! with { Unit = unit }
        ).ToDictionary(run => run.Id);
        var unlimited = filter with { Limit = null };
        var chosen = unlimited == new RunFilter() || suspect.Count == 0
            ? RunOrder.NewestFirst(suspect.Values)
            : workspace.History.Runs(unlimited).Select(run => suspect.GetValueOrDefault(run.Id)).OfType<Run>();
        return chosen.Take(filter.Limit ?? int.MaxValue);
    }

    /// <summary>A unit's deciding runs in the stages that a sequence compares it with, by stage.</summary>
    internal IReadOnlyDictionary<string, RunRecord> ToCompareWith(Sequence sequence, UnitKey key)
    {
        var wanted = sequence.Specification.ChangeLimits.Select(limit => limit.ChangeFrom).ToHashSet();
        var reader = workspace.Standings(Depth.Listed);
        key = wanted.Count == 0 ? key : key with { Serial = SerialOf(key.Part, key.Serial, askPlant: true) };
        return (
            from stage in wanted.Count == 0 ? [] : reader.UnitBefore(key, sequence.Stages).Production
            where stage.Run is not null && wanted.Contains(stage.Name)
            let record = reader.Load(stage.Run!)
            where record is { Run.Completed: true }
            select (stage.Name!, record)
        ).ToDictionary();
    }

    /// <summary>The run with the readings as found, if the unit's tests in this stage have broken off since.</summary>
    internal RunRecord? BrokenOff(Sequence sequence, UnitKey key, Purpose purpose)
    {
        if (!sequence.Steps.OfType<AdjustStep>().Any())
        {
            return null;
        }

        return workspace
            .Standings(Depth.Listed, askPlant: false)
            .UnitBefore(key, sequence.Stages)
            .Runs.Where(run => run is { Kind: RunKind.Measured, Standing.InDoubt: false })
            .Where(run =>
                run.Verdict == Verdict.Interrupted || (run.Basis.Stage, run.Basis.Purpose) == (sequence.Stage, purpose)
            )
            .TakeWhile(run => !run.Completed)
            .Select(run => workspace.History.Load(run.Id))
            .OrderBy(record => record.AsFound is null)
            .FirstOrDefault(record =>
                record.Run.Verdict == Verdict.Interrupted
                || record.AsFound?.Measurement.FrequencyHz.SequenceEqual(sequence.Sweep.CreateAxis()) == true
            );
    }

    private UnitHistory HistoryOf(Unit unit)
    {
        UnitHistory Of(Database database, bool fromPlant)
        {
            var runs = unit.Runs.Where(run => run.FromPlant == fromPlant).ToDictionary(run => run.Id);
            var certificates = database
                .Certificates.Entries(unit.Key.Serial)
                .Where(entry => runs.ContainsKey(entry.RunId))
                .Select(entry => RegisterService.LineOf(database, entry, runs[entry.RunId] with { Unit = unit }));
            return new UnitHistory(
                unit,
                [.. database.History.Remarks([.. runs.Keys]).SelectMany(each => each)],
                [.. certificates]
            );
        }

        var own = Of(workspace.Database, fromPlant: false);
        var other = unit.Runs.Any(run => run.FromPlant)
            ? workspace.Plant.Ask(workspace.Central!, database => Of(database, fromPlant: true))
            : null;
        return new UnitHistory(
            unit,
            [.. own.Remarks, .. other?.Remarks ?? []],
            [.. own.Certificates, .. other?.Certificates ?? []]
        );
    }
}
