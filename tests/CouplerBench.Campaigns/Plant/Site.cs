using CouplerBench.Campaigns.Plant.Invariants;
using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant;

/// <summary>Something that must hold did not.</summary>
public sealed class BrokenInvariantException(string message) : Exception(message);

/// <summary>One plant in one history: its stations, and what has happened there so far.</summary>
internal sealed class Site : IDisposable
{
    private const int MostEvents = 100;

    /// <param name="central">The address of an empty database, where there are several stations.</param>
    public Site(Dice dice, Setup setup, string folder, string? central, Tally tally)
    {
        (Dice, Setup, Central, Tally) = (dice, setup, central, tally);
        Files = new SetupFiles(setup, folder);
        Files.Write();
        Stations =
        [
            .. Enumerable
                .Range(1, setup.Stations)
                .Select(i => new TestStation($"s{i}", setup, Files, central, dice, Clock)),
        ];
        Sync(Stations);
    }

    public Dice Dice { get; }

    public Setup Setup { get; }

    public SetupFiles Files { get; }

    public string? Central { get; }

    public Tally Tally { get; }

    public PlantClock Clock { get; } = new();

    public List<TestStation> Stations { get; }

    public StandingModel Model { get; set; } = new([]);

    public List<string> History { get; } = [];

    /// <param name="invariant">Its number in the manual.</param>
    public static void Require(bool holds, int invariant, FormattableString otherwise)
    {
        if (!holds)
        {
            throw new BrokenInvariantException($"Invariant {invariant}: {otherwise}");
        }
    }

    public TestStation StationOf(Entry run) => Stations.Find(station => station.Name == run.Station)!;

    public UnitStatus StatusOf(string serial) => Model.StatusOf(serial, Setup.Stages);

    /// <summary>Ids are random, so a history calls a run by its place.</summary>
    public string NameOf(string id) => $"#{Model.Entries.FindIndex(entry => entry.Id == id)}";

    /// <summary>Null if there is none.</summary>
    public Entry? AnyRun(Func<Entry, bool> which) =>
        Model.Entries.Where(which).ToList() is { Count: > 0 } runs ? Dice.Any(runs) : null;

    public void Stored(Entry entry, string what)
    {
        Model = Model.With(entry with { TrueTime = Clock.TrueTime });
        var codes = entry.Shown.Findings.Where(finding => finding.Effect > Effect.Note).Select(finding => finding.Code);
        Happened($"{NameOf(entry.Id)} on {entry.Station}: {what}: {entry.Verdict.Word()} {string.Join(' ', codes)}");
        Tally.Count($"runs of the kind {entry.Kind.Word()}");
    }

    /// <summary>Stations sync after all that they store, as they do when they are served.</summary>
    public void Happened(string what)
    {
        History.Add(what);
        Require(History.Count < MostEvents, 5, $"the remedies go round in a circle");
        Clock.TrueTime += TimeSpan.FromMinutes(5);
        Sync(Stations.Where(station => station.Desk.Maintenance.Backlog > 0));
        Tally.Count("events");
        Audit.AfterEvent(this);
    }

    public void Dispose() => Stations.ForEach(station => station.Dispose());

    private void Sync(IEnumerable<TestStation> stations)
    {
        foreach (var station in Central is null ? [] : stations)
        {
            station.Desk.Maintenance.Sync(Central!, (_, _) => { }, CancellationToken.None);
        }
    }
}
