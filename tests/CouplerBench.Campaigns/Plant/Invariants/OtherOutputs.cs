using System.Data.Common;
using System.Text;
using System.Text.RegularExpressions;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Operations;
using CouplerBench.Operations.History;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant.Invariants;

/// <summary>The second invariant, for the outputs that do more than show a run's standing.</summary>
internal static partial class OtherOutputs
{
    public static void Agree(Site site, TestStation station)
    {
        AtRiskAgrees(site, station);
        RegisterAgrees(site, station.Desk);
        SheetAgrees(site, station.Desk);
    }

    /// <param name="connection">It is closed here.</param>
    public static void SqlAgrees(Site site, DbConnection connection)
    {
        using var sql = connection;
        sql.Open();
        foreach (var (serial, status) in Pairs(sql, "SELECT serial, status FROM unit_results"))
        {
            Site.Require(status == site.StatusOf(serial).Word(), 2, $"SQL calls {serial} {status}");
        }

        var standings = Pairs(sql, "SELECT id, standing FROM run_results");
        foreach (var run in site.Model.Entries)
        {
            string standing = standings[run.Id].Replace("superseded", "valid");
            Site.Require(standing == site.Model.StateOf(run).Word(), 2, $"SQL calls {site.NameOf(run.Id)} {standing}");
        }
    }

    private static Dictionary<string, string> Pairs(DbConnection sql, string query)
    {
        using var command = sql.CreateCommand();
        command.CommandText = query;
        using var rows = command.ExecuteReader();
        return rows.Cast<DbDataRecord>().ToDictionary(row => row.GetString(0), row => row.GetString(1));
    }

    private static void AtRiskAgrees(Site site, TestStation station)
    {
        var modelled =
            from serial in site.Model.Entries.Select(run => run.Shown.Run.Serial).Distinct()
            from run in site.Model.Deciding(serial, site.Setup.Stages)
            where run?.Station == station.Name && site.Model.StateOf(run) == StandingState.Suspect
            select run.Id;
        var listed = station.Desk.Units.AtRisk(new RunFilter()).Select(run => run.Id).ToHashSet();
        listed.SymmetricExceptWith(modelled);
        Site.Require(
            listed.Count == 0,
            2,
            $"the list of units at risk is wrong about {string.Join(' ', listed.Select(site.NameOf))}"
        );
    }

    private static void RegisterAgrees(Site site, Workspace desk)
    {
        foreach (var line in desk.Register.Search(null))
        {
            var run = site.Model[line.Entry.RunId];
            bool stands =
                site.Model.StateOf(run) == StandingState.Valid && site.StatusOf(line.Entry.Serial) == UnitStatus.Pass;
            Site.Require(
                stands == line.Doubt is null,
                2,
                $"the register says of {site.NameOf(run.Id)}: {line.Standing}"
            );
        }
    }

    private static void SheetAgrees(Site site, Workspace desk)
    {
        using var file = new MemoryStream();
        try
        {
            var exports = new ExportService(desk, ExportFormat.Csv, traces: false, byUnit: true);
            exports.Many(new RunFilter { Lot = "L1" }, _ => { }).Single().Write(file);
        }
        catch (InputException)
        {
            // No unit has a result yet.
            return;
        }

        var rows = Encoding
            .UTF8.GetString(file.ToArray())
            .Trim('\uFEFF')
            .Trim()
            .Split("\r\n")
            .Select(line => CommaOutsideQuotes().Split(line))
            .ToList();
        var (serial, status) = (Array.IndexOf(rows[0], "serial"), Array.IndexOf(rows[0], "status"));
        foreach (var row in rows.Skip(1))
        {
            Site.Require(
                row[status] == site.StatusOf(row[serial]).Word(),
                2,
                $"the lot's sheet calls {row[serial]} {row[status]}"
            );
        }
    }

    [GeneratedRegex(""",(?=(?:[^"]*"[^"]*")*[^"]*$)""")]
    private static partial Regex CommaOutsideQuotes();
}
