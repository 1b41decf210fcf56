using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Benches;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Exports;

/// <summary>A stored run's S-parameters after its corrections, with the ports in P1…P4 order.</summary>
public static class RunMatrix
{
    /// <exception cref="InputException">The run has no data.</exception>
    public static Network Of(RunRecord record)
    {
        var (matrix, measurement) = (Corrected(record), record.Measurement!);
        var readings = matrix.Paths.ToDictionary(
            path => new SParameter((int)path.To, (int)path.From),
            path => matrix[path]!.Reading
        );
        int ports = measurement.Sweeps[0].Hookup.Ports.Count();
        return new Network(
            ports,
            measurement.FrequencyHz,
            readings.ToDictionary(pair => pair.Key, pair => pair.Value.Values),
            [.. Enumerable.Repeat(measurement.ImpedanceOhm, ports)]
        )
        {
            MagnitudeOnly = readings.Where(pair => !pair.Value.HasPhase).Select(pair => pair.Key).ToHashSet(),
        };
    }

    /// <exception cref="InputException">The run has no data.</exception>
    public static void RequireData(RunRecord record)
    {
        if (record is not { Run.Completed: true, Measurement: not null })
        {
            throw new InputException($"Run {record.Run.ShortId} {record.Run.Ending}, so it has no data to trust.");
        }
    }

    internal static CouplerMatrix Corrected(RunRecord record)
    {
        RequireData(record);
        var (observed, bench) = (Observations.Of(record), BenchFile.Restore(record.Bench));
        return CouplerMatrix.From(
            observed.AsTaken(record.Measurement!, record.Detail.Settings, bench),
            observed.AccuracyOn(bench),
            correctsLoads: record.Detail.LoadCorrection is not null
        );
    }
}
