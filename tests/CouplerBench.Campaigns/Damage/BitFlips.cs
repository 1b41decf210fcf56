using System.Text.Json;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Storage;

namespace CouplerBench.Campaigns.Damage;

/// <summary>Flips one bit of a database at a time, and holds all that is then shown to what was stored.</summary>
public static class BitFlips
{
    public static Tally Run(string program, int flips, string folder)
    {
        var station = new Station(program, folder);
        var (original, copy, salvaged) = (
            station.In("original.db"),
            station.In("flipped.db"),
            station.In("salvaged.db")
        );
        station.Do([
            .. Station.Testing,
            "--db",
            original,
            .. Enumerable.Range(1, 12).SelectMany(i => new[] { "--serial", $"U{i}" }),
        ]);
        station.Do("void", "last", "--reason", "Mis-scan", "--db", original);
        var truth = Shown(original);
        byte[] bytes = File.ReadAllBytes(original);

        // Most of a small database is empty space, where a flip proves nothing.
        int[] used =
        [
            .. Enumerable
                .Range(0, bytes.Length)
                .Where(at => bytes.AsSpan(at, Math.Min(16, bytes.Length - at)).ContainsAnyExcept((byte)0)),
        ];
        var (random, tally) = (new Random(19), new Tally());
        for (int trial = 0; trial < flips; trial++)
        {
            var (at, bit) = (used[random.Next(used.Length)], (byte)(1 << random.Next(8)));
            Array.ForEach(
                [.. Directory.GetFiles(folder, "flipped.db*"), .. Directory.GetFiles(folder, "salvaged.db*")],
                File.Delete
            );
            bytes[at] ^= bit;
            File.WriteAllBytes(copy, bytes);
            bytes[at] ^= bit;
            try
            {
                tally.Count(
                    Judge(truth, copy, salvaged, failure => tally.Failures.Add($"byte {at}, bit {bit}: {failure}"))
                );
            }
            catch (Exception error)
            {
                tally.Failures.Add($"byte {at}, bit {bit}: {error}");
            }
        }

        return tally;
    }

    private static string Judge(Dictionary<string, string> truth, string copy, string salvaged, Action<string> fail)
    {
        var shown = Shown(copy);
        bool whole = shown.Count == truth.Count;
        bool intact = Attempt(copy, database =>
            database.Verify((_, _) => { }, CancellationToken.None).Problems.Count == 0
        );
        if (shown.Any(each => each.Value != truth.GetValueOrDefault(each.Key)))
        {
            fail("something altered was shown as sound");
        }

        if (intact)
        {
            return whole ? "harmless" : Failed("verify found nothing, though a run is missing");
        }

        using (var target = Database.Open(salvaged, create: true))
        {
            Attempt(salvaged, _ => target.SalvageFrom(copy, TimeProvider.System, CancellationToken.None) is not null);
        }

        var saved = Shown(salvaged).Where(each => truth.ContainsKey(each.Key)).ToList();
        return saved.Exists(each => each.Value != truth[each.Key]) ? Failed("recover saved something altered")
            : saved.Count == truth.Count ? "found; every run recovered"
            : saved.Count >= truth.Count - 2 ? "found; the one run that was hit is set aside"
            : "found; several runs are set aside";

        string Failed(string failure)
        {
            fail(failure);
            return "failed";
        }
    }

    private static bool Attempt(string path, Func<Database, bool> work)
    {
        try
        {
            using var database = Database.Open(path, create: false);
            return work(database);
        }
        catch (Exception error) when (error is StorageException or InputException)
        {
            return false;
        }
    }

    /// <summary>
    /// Each run as a list shows it and as it is loaded whole, unless it is marked as altered or refused.
    /// </summary>
    private static Dictionary<string, string> Shown(string path)
    {
        var shown = new Dictionary<string, string>();
        Attempt(path, database =>
        {
            foreach (var listed in database.History.Runs(new RunFilter()).Where(run => !run.Altered))
            {
                shown[$"list {listed.Id}"] = Json(new RunJson(listed with { Standing = Standing.NotStored }));
                if (database.History.Load(listed.Id) is { Run.Altered: false } record)
                {
                    shown[listed.Id] =
                        (MayBeVoid(database, record.Run) && listed.Serial == "U12" ? "void " : "")
                        + Json(
                            new RawRunJson(
                                record with { Remarks = [], Run = record.Run with { Standing = Standing.NotStored } }
                            )
                        );
                }
            }

            return true;
        });
        return shown;
    }

    private static bool MayBeVoid(Database database, Run run) =>
        run.Marks is { VoidReason: not null } or { Damaged: true } || database.History.MayHaveLostVoid([run]).Count > 0;

    private static string Json<T>(T value) => JsonSerializer.Serialize(value, JsonOutput.Options);
}
