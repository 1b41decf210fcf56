using System.Text.RegularExpressions;
using CouplerBench.Core.Benches;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Units;

namespace CouplerBench.Operations.Maintenance;

/// <summary>One copy of a station's database for each day, of which the newest are kept.</summary>
public sealed partial class DailyBackup(BackupPlan plan, string station, TimeProvider clock)
{
    private const string DamagedMark = "-damaged";

    private string Stem => $"{OutputFile.Safe(station)}-";

    /// <summary>
    /// Makes today's copy unless it is there. False if some records in it are damaged.
    /// </summary>
    public bool Run(Workspace workspace, CancellationToken abort)
    {
        string name = Path.Combine(
            plan.Folder,
            Stem + Formats.Date(DateOnly.FromDateTime(clock.GetUtcNow().UtcDateTime))
        );
        var (sound, damaged) = ($"{name}.db", $"{name}{DamagedMark}.db");
        if (!File.Exists(sound) && !File.Exists(damaged))
        {
            Array.ForEach(Directory.CreateDirectory(plan.Folder).GetFiles($"{Stem}????-??-??.db.*.partial*"), file =>
                file.Delete()
            );
            if (workspace.Maintenance.BackUp(sound, (_, _) => { }, abort).Problems.Count > 0)
            {
                File.Move(sound, damaged);
            }

            Prune(today: name);
        }

        return !File.Exists(damaged);
    }

    /// <summary>
    /// Copies with damage are counted apart, so that they never push out the sound ones that a restore needs.
    /// Today's copy stays even if a wrong clock has dated others later.
    /// </summary>
    private void Prune(string today)
    {
        var copies = Directory
            .GetFiles(plan.Folder, $"{Stem}*.db")
            .Where(path => Dated().IsMatch(Path.GetFileName(path)[Stem.Length..]))
            .OrderByDescending(path => path.StartsWith(today, StringComparison.Ordinal))
            .ThenByDescending(path => path, StringComparer.Ordinal)
            .GroupBy(path => path.EndsWith($"{DamagedMark}.db", StringComparison.Ordinal));
        foreach (string path in copies.SelectMany(alike => alike.Skip(plan.Keep)))
        {
            File.Delete(path);
        }
    }

    [GeneratedRegex(@"\A[0-9]{4}-[0-9]{2}-[0-9]{2}(-damaged)?\.db\z")]
    private static partial Regex Dated();
}
