using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Storage;

namespace CouplerBench.Operations.Standings;

/// <summary>
/// Fetches what <see cref="UnitRule"/> needs, and gives each run its standing and its unit. Every run passes through
/// here
/// on its way from the store to a face. One reader serves one piece of work, since it keeps the bench's records.
/// </summary>
/// <param name="plant">The address of the plant to ask about other stations' runs; null to ask none.</param>
internal sealed class StandingReader(Workspace workspace, Depth depth, string? plant)
{
    private const int Batch = 100;

    private readonly RecordSource _own = new(workspace.History, depth, isPlant: false);
    private RecordSource? _plant;
    private bool? _wasRestored;

    /// <summary>The plant may then hold a failed check that the station has lost.</summary>
    private bool WasRestored => _wasRestored ??= workspace.Database.WasEverRestored;

    /// <summary>Keeps the order, and reads in batches as the runs are wanted.</summary>
    public IEnumerable<Run> Assess(IEnumerable<Run> listed) =>
        listed.Chunk(Batch).SelectMany(batch => Assess(Array.ConvertAll(batch, _own.Examine), []).Runs);

    public RunRecord Assess(RunRecord loaded) => loaded with { Run = Assess([loaded.Run], []).Runs[0] };

    /// <summary>Every unit that has one of these serials.</summary>
    public IEnumerable<Unit> UnitsOf(IEnumerable<string> serials) =>
        serials.Chunk(Batch).SelectMany(batch => Assess([], batch).Units.Values);

    /// <summary>A unit as it stands against the stages of a sequence that is about to judge it.</summary>
    public Unit UnitBefore(UnitKey key, IReadOnlyList<string> stages) =>
        Fetch([], [key.Serial], (records, isAway) =>
            UnitRule.Assess(
                key,
                records.Runs.Values.Where(run => IsOf(key, run)),
                records,
                stages
            ) with
            { PlantIsAway = isAway }
        );

    /// <summary>
    /// For a result that is not stored. It has no unit, and still shares the fate of the data that it uses.
    /// </summary>
    public Standing Preview(Run run) =>
        Fetch([run], [], (records, _) => RunDoubt.Of(run, records)) is { InDoubt: true } doubt
            ? doubt
            : Standing.NotStored;

    /// <summary>
    /// A run that this reader has assessed, with its traces. Null if it is at a plant that no longer answers.
    /// </summary>
    public RunRecord? Load(Run run)
    {
        var record = run.FromPlant
            ? workspace.Plant.Ask(plant!, database => database.History.Load(run.Id))
            : workspace.History.Load(run.Id);
        return record is null
            ? null
            : record with { Run = record.Run with { Standing = run.Standing, Unit = run.Unit } };
    }

    private static bool IsOf(UnitKey key, Run run) => run.IsOfUnit && UnitKey.Of(run) == key;

    private Assessment Assess(Run[] runs, string[] serials)
    {
        var all = runs.Where(run => run.IsOfUnit).Select(run => run.Serial).Concat(serials).ToHashSet();
        return Fetch(runs, all, (records, isAway) =>
        {
            var units = records
                .Runs.Values.Where(run => run.IsOfUnit && all.Contains(run.Serial))
                .GroupBy(UnitKey.Of)
                .ToDictionary(unit => unit.Key, unit =>
                    UnitRule.Assess(unit.Key, unit, records) with { PlantIsAway = isAway }
                );

            Run Assessed(Run run) =>
                run.IsOfUnit && units[UnitKey.Of(run)] is var unit
                    ? unit.Runs[unit.AgeOf(run)] with { Unit = unit }
                    : run with { Standing = RunDoubt.Of(run, records) };

            return new Assessment(Array.ConvertAll(runs, Assessed), units);
        });
    }

    /// <param name="decide">Also learns whether there is a plant that could not be asked.</param>
    private T Fetch<T>(Run[] runs, HashSet<string> serials, Func<StandingRecords, bool, T> decide)
    {
        bool asks = plant is not null && serials.Count > 0;
        var withPlant = asks
            ? workspace.Plant.Ask(plant!, database => Records(runs, serials, SourceOf(database)))
            : null;
        return decide(withPlant ?? Records(runs, serials, null), asks && withPlant is null);
    }

    private RecordSource SourceOf(Database database) =>
        _plant = _plant?.History == database.History
            ? _plant
            : new RecordSource(database.History, depth, isPlant: true);

    /// <summary>The station's own record of a run goes before the plant's, which may lack the latest remarks.</summary>
    private StandingRecords Records(Run[] start, HashSet<string> serials, RecordSource? atPlant)
    {
        var (runs, checks, open) =
            (new Dictionary<string, Run>(), new Dictionary<string, ChecksAround>(), new Queue<Run>());

        void Add(IEnumerable<Run?> found)
        {
            foreach (var run in found.OfType<Run>().Where(run => runs.TryAdd(run.Id, run)))
            {
                open.Enqueue(run);
            }
        }

        Run? Linked(string id) => runs.GetValueOrDefault(id) ?? _own.WithId(id) ?? atPlant?.WithId(id);

        Add(start);
        Add(_own.OfSerials(serials, runs.ContainsKey));
        Add(atPlant?.OfSerials(serials, runs.ContainsKey) ?? []);
        while (open.TryDequeue(out var run))
        {
            Add(StandingRecords.LinksOf(run).Select(Linked));
            if (run.Kind == RunKind.Measured)
            {
                // A check may have been made while the unit waited at a prompt, after its run had begun.
                ChecksAround Around(RecordSource source, Run stored) =>
                    source.Around(
                        stored,
                        Math.Max(
                            stored.Position,
                            stored.Basis.SweptAfter is { } check ? source.WithId(check)?.Position ?? 0 : 0
                        )
                    );

                var around = Around(run.FromPlant ? atPlant! : _own, run);
                if (!run.FromPlant && atPlant is not null && WasRestored && atPlant.WithId(run.Id) is { } copy)
                {
                    around = around.Or(Around(atPlant, copy));
                }

                checks[run.Id] = around;
                Add([around.Before is { } before ? Linked(before.Id) : null]);
            }
        }

        var records = new StandingRecords(runs, checks);
        if (depth == Depth.Paper)
        {
            var data = start.SelectMany(records.DataChain).Where(run => !run.FromPlant).ToList();
            foreach (string id in workspace.History.MayHaveLostVoid(data))
            {
                runs[id] = runs[id] with { Marks = runs[id].Marks with { Damaged = true } };
            }
        }

        return records;
    }

    private sealed record Assessment(Run[] Runs, Dictionary<UnitKey, Unit> Units);
}
