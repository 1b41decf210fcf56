using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Runs;

/// <summary>What `load-correction: auto` found, and what it changed.</summary>
internal static class LoadCorrectionReport
{
    public static IEnumerable<Block> Of(RunRecord record)
    {
        if (record.Detail.LoadCorrection is not { } correction)
        {
            return [];
        }

        var names = record.Run.PortNames;
        Row Load(MeasuredLoad load) =>
            new(
                [
                    load.Name,
                    names.Say(load.Ports, "and"),
                    $"{Formats.Fixed(load.ReturnLossDb, 1)} dB",
                    ReportText.Hertz(load.AtHz),
                ]
            );
        Row Reading(CorrectedReading reading)
        {
            var channel = new Channel(reading.Quantity, reading.Port);
            return new(
                [
                    ReportText.Title(channel, names),
                    ReportText.Value(channel, reading.Before),
                    ReportText.Value(channel, reading.After),
                ]
            );
        }

        List<Block> blocks =
        [
            new Heading("Load correction"),
            new Table(
                ["Load", "Seen on", Column.Number("Least return loss"), Column.Number("At")],
                [.. correction.Loads.Select(Load)]
            ),
        ];
        return correction.Readings.Count == 0
            ? blocks
            :
            [
                .. blocks,
                new Table(
                    ["At its worst", Column.Number("Before"), Column.Number("After")],
                    [.. correction.Readings.Select(Reading)]
                ),
                .. record
                    .Traces.Where(trace =>
                        trace.Channel.Quantity == Quantity.Directivity && record.Measurement is not null
                    )
                    .Select(trace => Plot(record, trace)),
            ];
    }

    private static Figure Plot(RunRecord record, Trace after)
    {
        var names = record.Run.PortNames;
        Curve[] curves =
        [
            new($"{names.Say(after.Channel.Port!.Value)} after", record.FrequencyHz, after),
            new("Before the correction", record.FrequencyHz, LoadReport.Before(record, after.Channel)),
        ];
        return TracePlot.Of(curves, [], names) with { Quantity = null };
    }
}
