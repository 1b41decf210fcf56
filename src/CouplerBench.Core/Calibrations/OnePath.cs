using System.Numerics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Hookups;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Calibrations;

/// <summary>The first half of a sweep on an analyzer that drives only one port.</summary>
public sealed record ForwardStep(MeasureStep Whole) : Step(Whole.Line);

/// <summary>Measures each two-port hook-up both ways round, as a one-path calibration needs.</summary>
public static class OnePath
{
    public static Sequence Unfold(Sequence sequence)
    {
        var steps = new List<Step>();
        var (connected, swapped) = ((ConnectStep?)null, false);
        foreach (var step in sequence.Steps)
        {
            if (step is ConnectStep connect)
            {
                (connected, swapped) = (connect, false);
                steps.Add(connect with { Prompt = connect.Prompt || connect.Slide is not null });
                continue;
            }

            if (swapped && step is MeasureStep or AdjustStep)
            {
                steps.Add(connected! with { Say = "Swap the two analyzer cables back.", Prompt = true });
                swapped = false;
            }

            if (step is MeasureStep { Hookup.AnalyzerNumbers.Length: 2 } measure)
            {
                steps.Add(new ForwardStep(measure));
                steps.Add(
                    connected! with
                    {
                        Hookup = Swapped(measure.Hookup),
                        Say = "Swap the two analyzer cables.",
                        Prompt = true,
                    }
                );
                swapped = true;
            }

            steps.Add(step);
        }

        return sequence with
        {
            Steps = steps,
        };
    }

    /// <summary>Cables that were not swapped give the same reflection twice, which no two real ports have.</summary>
    public static Doubt? NotSwapped(Sweep sweep, int index)
    {
        var reflections = sweep
            .Readings.Where(reading => reading.Path.IsReflection)
            .Select(reading => reading.Values)
            .ToList();
        return
            reflections is [var one, var other] && DifferOnlyByNoise(one, other)
            ? new Doubt(
                FindingCode.NotMoved,
                "Both ways round read the same, so the two analyzer cables were not swapped. "
                    + "Measure this hook-up again.",
                [.. sweep.Hookup.AnalyzerPorts],
                index
            )
            : null;
    }

    /// <summary>Two ports may reflect nearly alike by chance, but their difference is then smooth.</summary>
    private static bool DifferOnlyByNoise(Complex[] one, Complex[] other)
    {
        double relative = Quantile.Of(one.Length, i => (one[i] - other[i]).Magnitude / (one[i].Magnitude + 1e-3), 0.9);
        return relative < 0.01 || (relative < 0.05 && !TraceNoise.IsSmooth([.. one.Zip(other, Complex.Subtract)]));
    }

    internal static Hookup Swapped(Hookup hookup) =>
        Hookup.Create(hookup.Ports.Count(), port =>
            hookup.AnalyzerPort(port) is { } number
                ? Hookup.Analyzer(hookup.AnalyzerNumbers.Sum() - number)
                : hookup.End(port)
        );
}
