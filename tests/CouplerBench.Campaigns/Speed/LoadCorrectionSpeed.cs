using CouplerBench.Campaigns.Intervals;
using CouplerBench.Campaigns.Plant;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Hookups;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Campaigns.Speed;

/// <summary>Times the correction of 1601 points for 20 dB loads, as a station that has been running would.</summary>
internal static class LoadCorrectionSpeed
{
    private static readonly double[] Axis = [.. Enumerable.Range(0, 1601).Select(i => 1e9 + (i * 1.25e6))];

    public static string Measure() =>
        string.Join(
            '\n',
            Scenario
                .All.Where(scenario =>
                    scenario is { CorrectsLoads: true, CouplingDb: 20, Bounds: { LoadDb: 20, LeastShare: < 1 } }
                )
                .Select(Measure)
        );

    private static string Measure(Scenario scenario)
    {
        var dice = new Dice(1);
        var (rig, unit) = (new BoundedRig(dice, scenario.Bounds), scenario.Unit(dice));
        var sweeps = scenario.Sequence.Hookups.Select(hookup => rig.Sweep(unit, hookup, Axis, new double[4])).ToList();
        var lettered = sweeps.ConvertAll(sweep =>
            sweep with
            {
                Hookup = LoadMoves.AsShown(sweep.Hookup, scenario.Sequence, Bench.None),
            }
        );
        double solving = CalibrationSpeed.MedianMs(() => LoadCorrection.Solve(new Measurement(Axis, lettered, 50)));
        double judging = CalibrationSpeed.MedianMs(() => scenario.Judge(new Measurement(Axis, sweeps, 50)));
        return $"{scenario.Name}: solving {solving:F2} ms; the whole evaluation with its intervals {judging:F2} ms.";
    }
}
