using System.Numerics;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Calibrations;

/// <summary>
/// Reads a new calibration's standards through the last one. A worn cable would otherwise be calibrated away, and
/// nobody would learn that units had been measured through it.
/// </summary>
public static class CalibrationChange
{
    // A whole calibration of a sound bench has some thousands of points, and must hardly ever differ by chance.
    private const double StandardDeviations = 5;

    /// <param name="sweeps">The new calibration's raw readings.</param>
    public static IEnumerable<Finding> Findings(
        IReadOnlyList<RawSweep> sweeps,
        CalibrationScope scope,
        StoredCalibration previous,
        Bench bench
    )
    {
        var changes =
            from sweep in scope.Sweeps.Index()
            where previous.Scope.IndexOf(sweep.Item) >= 0
            let readings = StoredCalibration.OfSweep(sweeps, sweep.Index)
            let now = StoredCalibration.Solve(readings, bench.Calibration!)
            from reading in readings
            where reading.Label != StoredCalibration.SwitchTerms
            let ports = reading.Data.MeasuredPorts
            // A cable that only receives shows its wear in what a thru reflects.
            from receiver in ports
            select Change(reading, new SParameter(receiver, ports[0]), previous.TermsFor(sweep.Item), now, bench);

        return FindingCode.BenchChanged.FoundIf(
            changes.FirstOrDefault(change => change is not null) is { } first
                ? $"The bench has changed since the calibration {previous.Run.ShortId}: {first}. "
                    + "Units that were tested since then are at risk, unless a check has passed after them."
                : null
        );
    }

    /// <summary>Only sizes are compared, since a cable that is moved turns every phase.</summary>
    private static string? Change(RawSweep reading, SParameter path, ErrorTerms then, ErrorTerms now, Bench bench)
    {
        var (raw, ports) = (reading.Data, reading.Data.MeasuredPorts);
        bool known = ports is [var only]
            ? then.Ports.ContainsKey(only)
            : then.Paths.ContainsKey(new(ports[1], ports[0])) && then.IsOnePath == now.IsOnePath;
        if (!known)
        {
            return null;
        }

        Complex[] Through(ErrorTerms terms) =>
            (terms.IsOnePath && ports.Length > 1 ? terms.Correct(raw, raw) : terms.Correct(raw)).Parameters[path];

        var tolerance = new BenchTolerance(bench.Accuracy, raw.FrequencyHz);
        double farEnd = ports.Length > 1 ? tolerance.LoadMatch : 0;
        double Allowed(double size)
        {
            double residuals = path.IsReflection
                ? tolerance.Directivity + farEnd + (size * (tolerance.Tracking + (size * tolerance.SourceMatch)))
                : size * tolerance.Tracking;
            return (2 * residuals) + (StandardDeviations * Math.Sqrt(2) * tolerance.Repeatability);
        }

        var (before, after) = (Through(then), Through(now));
        int at = Enumerable.Range(0, after.Length).MaxBy(Excess);
        double Excess(int i) => Math.Abs(before[i].Magnitude - after[i].Magnitude) / Allowed(after[i].Magnitude);

        return Excess(at) > 1
            ? $"by that one, the {reading.Label} on port {string.Join(" and ", ports)} reads "
                + $"{Formats.Fixed(-Decibel.Loss(before[at].Magnitude), 2)} dB at {Formats.Hertz(raw.FrequencyHz[at])}"
            : null;
    }
}
