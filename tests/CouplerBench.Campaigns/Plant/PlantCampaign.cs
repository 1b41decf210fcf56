using System.Collections.Concurrent;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant;

/// <summary>
/// Runs the real station and the real store through simulated histories. The manual's page on the method lists the five
/// invariants.
/// </summary>
/// <param name="server">A PostgreSQL server for the plants with two stations. Without one, every plant has one.</param>
public sealed class PlantCampaign(string? server)
{
    public const string Sound = "tests on a sound bench";
    public const string Doubted = "units barred or doubted on a sound bench";

    /// <summary>The fifth invariant is one of a whole campaign.</summary>
    public Tally Run(int firstSeed, int count)
    {
        var tally = new Tally();
        var seeds = Partitioner.Create(
            Enumerable.Range(firstSeed, count),
            EnumerablePartitionerOptions.NoBuffering
        );
        var threads = seeds.GetPartitions(Environment.ProcessorCount + 1).Select(part => new Thread(() =>
        {
            while (part.MoveNext())
            {
                Replay(part.Current, tally);
            }
        })).ToList();
        threads.ForEach(thread => thread.Start());
        threads.ForEach(thread => thread.Join());

        var (sound, doubted) = (tally.Outcomes.GetValueOrDefault(Sound), tally.Outcomes.GetValueOrDefault(Doubted));
        tally.Require(
            doubted * 1000 < sound,
            $"Invariant 5: {doubted} of {sound} units on a sound bench were barred or doubted"
        );
        return tally;
    }

    /// <summary>Gives the seed's set-up, and a line for each event.</summary>
    public List<string> Replay(int seed, Tally tally)
    {
        var dice = new Dice(seed);
        var setup = new Setup(dice, hasServer: server is not null);
        var folder = Directory.CreateTempSubdirectory("couplerbench-");
        using var central = setup.Stations > 1 ? new PlantServer(server!) : null;
        string described = $"{setup}";
        List<string> history = [];
        try
        {
            using var site = new Site(dice, setup, folder.FullName, central?.Url, tally);
            history = site.History;
            new PlantHistory(site).Live();
            tally.Count($"plants of {PlainText.Count(setup.Stations, "station")}");
        }
        catch (Exception error)
        {
            string what = error is BrokenInvariantException ? error.Message : $"{error}";
            tally.Require(false, string.Join("\n  ", [$"Seed {seed}. {what}", described, .. history]));
        }

        folder.Delete(recursive: true);
        return [described, .. history];
    }
}
