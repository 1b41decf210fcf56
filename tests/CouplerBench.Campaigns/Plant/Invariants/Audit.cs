using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations;

namespace CouplerBench.Campaigns.Plant.Invariants;

/// <summary>Holds what a plant shows to the model, to the truth and to its disks.</summary>
internal static class Audit
{
    // To read every output after every event would leave time for a tenth of the seeds.
    private const int EventsBetweenFullAudits = 16;

    // SQLite takes longer to compile the views than a whole history takes.
    private const int HistoriesBetweenSqlAudits = 50;

    public static void AfterEvent(Site site)
    {
        foreach (var station in site.Stations)
        {
            Runs(site, station.Desk, site.Model.Entries.Where(run => run.Station == station.Name));
        }

        if (site.Dice.OneIn(EventsBetweenFullAudits))
        {
            OtherOutputs.Agree(site, site.Dice.Any(site.Stations));
        }
    }

    public static void AtEnd(Site site)
    {
        foreach (var station in site.Stations)
        {
            OtherOutputs.Agree(site, station);
            Disk(site, station);
        }

        // A station's own views know nothing of other stations.
        if (site.Central is null && site.Dice.OneIn(HistoriesBetweenSqlAudits))
        {
            OtherOutputs.SqlAgrees(site, site.Stations[0].Connect());
        }

        using var plant = site.Central is { } url
            ? new WorkspaceOptions(url, site.Stations[0].Options.Bench, site.Clock).Open()
            : null;
        if (plant is null || site.Model.Entries.IsEmpty)
        {
            return;
        }

        Runs(site, plant, site.Model.Entries);
        OtherOutputs.SqlAgrees(site, PlantServer.Connect(site.Central!));
        RequireIntact(plant);
        foreach (var run in site.Model.Entries)
        {
            SameData.Require(run.Shown, plant.Runs.Load(run.Id), "synced", asFound: true);
        }
    }

    public static void Disk(Site site, TestStation station)
    {
        RequireIntact(station.Desk);
        foreach (var run in site.Model.Entries.Where(run => run.Station == station.Name && run.IsOfUnit))
        {
            SameData.Require(run.Shown, station.Desk.History.Load(run.Id), "read back", asFound: true);
        }
    }

    private static void RequireIntact(Workspace workspace)
    {
        var problems = workspace.Maintenance.Verify((_, _) => { }, CancellationToken.None).Problems;
        Site.Require(problems.Count == 0, 4, $"verify finds: {string.Join(' ', problems)}");
    }

    /// <summary>Every page, paper and export is made from the runs as this list gives them.</summary>
    private static void Runs(Site site, Workspace workspace, IEnumerable<Entry> shown)
    {
        var listed = workspace.Runs.List(new RunFilter()).ToDictionary(run => run.Id);
        var units = new Dictionary<string, Unit>();
        foreach (var entry in shown.Where(entry => entry.Kind != RunKind.Calibration))
        {
            var (run, name) = (listed.GetValueOrDefault(entry.Id), site.NameOf(entry.Id));
            Site.Require(
                run?.Verdict == entry.Verdict,
                4,
                $"{name} was shown as {entry.Verdict}, and is {run?.Verdict}"
            );
            if (run!.Unit is { } unit && units.TryAdd(run.Serial, unit))
            {
                WrongPass.Forbid(site, unit);
            }

            var (state, modelled) = (run.Standing.State, site.Model.StateOf(entry));
            bool agrees = state == modelled || (state, modelled) is (StandingState.Superseded, StandingState.Valid);
            Site.Require(agrees, 2, $"{name} is {state}, and by the model {modelled}");
        }

        foreach (var (serial, unit) in units)
        {
            var deciding = site.Model.Deciding(serial, site.Setup.Stages).Select(run => run?.Id);
            Site.Require(
                unit.Status == site.StatusOf(serial),
                2,
                $"{serial} is {unit.Status}, and by the model {site.StatusOf(serial)}"
            );
            Site.Require(
                deciding.SequenceEqual(unit.Stages.Select(stage => stage.Run?.Id)),
                2,
                $"other runs decide for {serial}"
            );
        }
    }
}
