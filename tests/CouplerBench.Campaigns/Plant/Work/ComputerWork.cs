using CouplerBench.Campaigns.Plant.Invariants;
using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using Microsoft.Data.Sqlite;

namespace CouplerBench.Campaigns.Plant.Work;

/// <summary>What befalls a station's computer and its database.</summary>
internal sealed class ComputerWork(Site site, TestStation station)
{
    private (string Path, StandingModel Model)? _backup;

    public void JumpClock()
    {
        site.Clock.Error =
            site.Clock.Error == TimeSpan.Zero ? TimeSpan.FromHours(site.Dice.Any(-30, -2, 2, 30)) : TimeSpan.Zero;
        site.Happened($"the clock is now wrong by {site.Clock.Error.TotalHours} h");
    }

    public void BackUp()
    {
        string path = site.Files.In($"backup{site.History.Count}.db");
        station.Desk.Maintenance.BackUp(path, (_, _) => { }, CancellationToken.None);
        _backup = (path, site.Model);
        site.Happened("a backup is made");
    }

    /// <summary>What was stored since the backup is lost, and the cables stay as they are.</summary>
    public void Restore()
    {
        if (_backup is not { } backup)
        {
            return;
        }

        station.RestartFrom(backup.Path);
        site.Model = backup.Model;
        site.Happened("the backup is restored");
        Audit.Disk(site, station);
    }

    /// <summary>Ends a history: a fail is made a pass behind the program's back, and the file is recovered.</summary>
    public void DamageAndRecover()
    {
        if (site.AnyRun(run => run is { Kind: RunKind.Measured, Verdict: Verdict.Fail }) is not { } failed)
        {
            return;
        }

        site.History.Add($"{site.NameOf(failed.Id)} is altered, and the database is recovered");
        using (var sql = station.Connect())
        {
            sql.Open();
            using var command = new SqliteCommand(
                "DROP TRIGGER runs_no_update; UPDATE runs SET verdict = 'pass' WHERE id = @id",
                sql
            );
            command.Parameters.AddWithValue("@id", failed.Id);
            command.ExecuteNonQuery();
        }

        var found = station.Desk.Maintenance.Verify((_, _) => { }, CancellationToken.None);
        Site.Require(found.DamagedKeys.Contains(failed.Id), 4, $"verify misses the altered run");
        using var recovered = (station.Options with { Location = site.Files.In("recovered.db") }).Open();
        recovered.Maintenance.Salvage(station.Options.Location, CancellationToken.None);
        foreach (var workspace in new[] { station.Desk, recovered })
        {
            // A recovered database has a stand-in for the run, with an id of its own.
            var run = workspace.Runs.List(new RunFilter()).Single(each => each.Id == failed.Id || IsStandIn(each));
            bool decided = site.Model.Deciding(run.Serial, site.Setup.Stages).Contains(failed);
            Site.Require(run.Verdict != Verdict.Pass, 1, $"the altered run reads as a pass");
            Site.Require(!decided || run.Unit!.Status != UnitStatus.Pass, 1, $"the altered run's unit has passed");
        }

        foreach (var run in site.Model.Entries.Where(run => run.IsOfUnit && run.Id != failed.Id))
        {
            SameData.Require(run.Shown, recovered.Runs.Load(run.Id), "recovered", asFound: true);
        }

        site.Tally.Count("databases damaged and recovered");
    }

    private bool IsStandIn(Run run) => run.Verdict == Verdict.Error && !site.Model.Holds(run.Id);
}
