using CouplerBench.Campaigns.Damage;
using CouplerBench.Campaigns.Intervals;
using CouplerBench.Campaigns.Plant;
using CouplerBench.Campaigns.Speed;
using CouplerBench.Campaigns.Verdicts;

namespace CouplerBench.Campaigns;

/// <summary>Long seeded campaigns, run from the repository's root. The tests run a quick sample of each.</summary>
internal static class Program
{
    private const string OldDatabase = "tests/CouplerBench.EndToEnd.Tests/Storing/Fixtures/format-1.db";

    private static int Main(string[] arguments)
    {
        string program = Path.Combine(
            AppContext.BaseDirectory,
            OperatingSystem.IsWindows() ? "couplerbench.exe" : "couplerbench"
        );
        switch (arguments)
        {
            case ["evidence", var count]:
                var matrix = ConfusionMatrix.Of(int.Parse(count));
                Console.WriteLine(matrix);
                return matrix.Holds ? 0 : 1;
            case ["plant", var count, .. var server]:
                return Report(new PlantCampaign(server.FirstOrDefault()).Run(firstSeed: 1, int.Parse(count)));
            case ["replay", var seed, .. var server]:
                var replayed = new Tally();
                new PlantCampaign(server.FirstOrDefault()).Replay(int.Parse(seed), replayed).ForEach(Console.WriteLine);
                return Report(replayed);
            case ["intervals", var count]:
                return Report(new IntervalCampaign(int.Parse(count)).Run(Console.WriteLine));
            case ["flips", var count]:
                return InFolder(folder => BitFlips.Run(program, int.Parse(count), folder));
            case ["kills", var count, .. var plant]:
                return InFolder(folder =>
                    new Kills(program, OldDatabase, folder, plant.FirstOrDefault()).Run(int.Parse(count))
                );
            case ["calibration"]:
                Console.WriteLine(CalibrationSpeed.Measure());
                return 0;
            case ["load-correction"]:
                Console.WriteLine(LoadCorrectionSpeed.Measure());
                return 0;
            default:
                Console.Error.WriteLine(
                    "Usage: plant SEEDS [SERVER] | replay SEED [SERVER] | intervals TRIALS | calibration | "
                        + "load-correction | evidence TRIALS | flips COUNT "
                        + "| "
                        + "kills COUNT [postgresql://user@host/empty-database]"
                );
                return 2;
        }
    }

    private static int InFolder(Func<string, Tally> campaign)
    {
        var folder = Directory.CreateTempSubdirectory("couplerbench-");
        var tally = campaign(folder.FullName);
        folder.Delete(recursive: true);
        return Report(tally);
    }

    private static int Report(Tally tally)
    {
        Console.WriteLine(tally);
        return tally.Failures.Count == 0 ? 0 : 1;
    }
}
