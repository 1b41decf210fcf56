using System.Text;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Imports;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Exports;

/// <summary>A run's S-parameters, after any correction, with the ports in P1…P4 order.</summary>
public static class TouchstoneExport
{
    public static bool HasData(RunRecord record) => record is { Run.Completed: true, Measurement: not null };

    public static string Extension(RunRecord record) => $"s{Ports(record)}p";

    public static void Write(Stream output, RunRecord record)
    {
        var run = record.Run;
        if (!HasData(record))
        {
            throw new InputException($"Run {run.ShortId} {run.Ending}, so it has no data to trust.");
        }

        var measurement = record.Measurement!;
        var bench = Observations.Of(record).AccuracyOn(BenchFile.Restore(record.Bench));
        var taken = Observations
            .Of(record)
            .AsTaken(measurement, record.Detail.Settings, BenchFile.Restore(record.Bench));
        var matrix = CouplerMatrix.From(taken, bench, correctsLoads: record.Detail.LoadCorrection is not null);
        var readings = matrix
            .Paths.Select(path => matrix[path]!.Reading)
            .ToDictionary(reading => new SParameter((int)reading.Path.To, (int)reading.Path.From));
        var network = new Network(
            Ports(record),
            measurement.FrequencyHz,
            readings.ToDictionary(pair => pair.Key, pair => pair.Value.Values),
            [.. Enumerable.Repeat(measurement.ImpedanceOhm, Ports(record))]
        )
        {
            MagnitudeOnly = readings.Where(pair => !pair.Value.HasPhase).Select(pair => pair.Key).ToHashSet(),
        };
        var notes = ExportNotes.Write(record, matrix, bench).ToList();
        string[] comments =
        [
            notes[0],
            $"Serial {PlainText.Reversible(run.Serial)}, part {run.Part ?? "not given"}",
            $"Standing when exported: {run.Standing.State.Word()}; status of the unit: "
                + $"{run.Unit?.Status.Word() ?? "none"}",
            "Order: 1 main input, 2 main output, 3 coupled "
                + $"forward{(network.Ports == 4 ? ", 4 coupled reflected" : "")}",
            .. record.Detail.Corrections.Select(correction => $"Corrected by {correction}"),
            .. notes[1..],
        ];
        using var writer = new StreamWriter(output, Encoding.ASCII, leaveOpen: true);
        TouchstoneWriter.Write(writer, network, comments);
    }

    private static int Ports(RunRecord record) => record.Measurement?.Sweeps[0].Hookup.Ports.Count() ?? 4;
}
