using System.Diagnostics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>Starts a sweep with all its averages, waits for its end, and doubts an end that comes too soon.</summary>
/// <param name="timed">False for a simulator that does not take a sweep's time.</param>
internal sealed class SweepTrigger(DriverSession session, Driver driver, bool timed)
{
    // A point takes about 1/bandwidth, and the makers' filters differ by far less than half of that.
    private const double LeastShare = 0.5;

    // Below this, a clock and a link say nothing about the sweep.
    private const double SlackSeconds = 0.05;

    /// <summary>The time in which no analyzer finishes these sweeps. An unknown bandwidth counts as wide.</summary>
    public static double TooSoon(SweepSettings sweep) =>
        (LeastShare * sweep.Averages * sweep.Parts().Sum(part => part.Points / part.IfBandwidthHz ?? 0)) - SlackSeconds;

    /// <param name="changes">Settings that go out with the trigger.</param>
    /// <returns>The seconds that it took.</returns>
    public double Run(List<string> changes, int averages, TimeSpan limit, CancellationToken abort)
    {
        long start = Stopwatch.GetTimestamp();
        var commands = driver.Sweep;
        if (averages > 1 && commands.Averaged.Length > 0)
        {
            session.Do([.. changes, .. Template.Fill(commands.Averaged, "averages", averages)], limit, abort);
            return Stopwatch.GetElapsedTime(start).TotalSeconds;
        }

        session.Do([.. changes, .. averages > 1 ? commands.RestartAverage : [], .. commands.Single], limit, abort);
        for (int done = 1; done < averages; done++)
        {
            session.Do(commands.Single, limit, abort);
        }

        return Stopwatch.GetElapsedTime(start).TotalSeconds;
    }

    /// <param name="swept">The settings as read back after the sweep.</param>
    public void RequireFullLength(double seconds, SweepSettings swept)
    {
        if (timed && seconds < TooSoon(swept))
        {
            throw session.Failure(
                $"it ended its sweep after {Formats.Short(Math.Round(seconds, 3))} s, sooner than its bandwidth "
                    + $"allows, "
                    + "so the data may hold an earlier hook-up. "
                    + $"Check that the driver {driver.Name} suits it, then test the unit again.",
                FindingCode.Stale
            );
        }
    }
}
