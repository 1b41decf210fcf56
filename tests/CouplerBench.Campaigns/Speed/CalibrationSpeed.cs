using System.Diagnostics;
using System.Numerics;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Campaigns.Speed;

/// <summary>Times a calibration of four ports and 1601 points, as a station that has been running would.</summary>
internal static class CalibrationSpeed
{
    private static readonly double[] Axis = [.. Enumerable.Range(1, 1601).Select(i => i * 1e6)];
    private static readonly int[] Ports = [1, 2, 3, 4];

    public static string Measure()
    {
        var raw = new RawStandards(Reflecting(-0.9), Reflecting(0.9), Reflecting(0.02))
        {
            Thrus = [.. Ports[1..].Select(port => Passing([1, port], 0.9))],
        };
        ErrorTerms Solve() => Calibrator.Solve(CalibrationMethod.Solt, raw, new CalibrationKit());
        var (terms, part) = (Solve(), Passing(Ports, 0.3));

        return $"Solving: {MedianMs(() => Solve()):F2} ms. Applying: {MedianMs(() => terms.Correct(part)):F2} ms.";
    }

    public static double MedianMs(Action work)
    {
        var times = new List<double>();
        for (var all = Stopwatch.StartNew(); all.Elapsed.TotalSeconds < 4;)
        {
            long start = Stopwatch.GetTimestamp();
            work();
            times.Add(Stopwatch.GetElapsedTime(start).TotalMilliseconds);
        }

        return times.Order().ElementAt(times.Count / 2);
    }

    private static Network Reflecting(double size) =>
        Network.Of(Axis, 50, Ports.Select(port => (new SParameter(port, port), Turning(size))));

    private static Network Passing(int[] ports, double size) =>
        Network.Of(Axis, 50, SParameter.Among(ports).Select(each => (each, Turning(each.IsReflection ? 0.05 : size))));

    private static Complex[] Turning(double size) =>
        Array.ConvertAll(Axis, hz => Complex.FromPolarCoordinates(size, -hz / 1e9));
}
