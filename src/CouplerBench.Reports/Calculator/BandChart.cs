using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Exports;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using OxyPlot;
using OxyPlot.Axes;
using OxyPlot.Series;

namespace CouplerBench.Reports.Calculator;

/// <summary>
/// What a meter built on one unit may read across its band, and which antennas can trip or escape an alarm.
/// </summary>
public static class BandChart
{
    private const int MostRowsShown = 21;

    /// <param name="calculation">Of a measured unit.</param>
    public static Chart Of(Calculation calculation)
    {
        var (record, load, alarm) = (
            calculation.Unit!.Record,
            Decibel.Vswr(calculation.LoadRho),
            calculation.AlarmVswr
        );
        RunMatrix.RequireData(record);
        double[] Row(UnitInUse unit)
        {
            var meter = (unit.Ranges with { LoadRho = calculation.LoadRho }).Ranges();
            var antennas = Calculation.TrueVswr(meter, alarm ?? 1);
            return
            [
                unit.Spot.Hz,
                meter.DirectivityDb,
                meter.Vswr.Min,
                meter.Vswr.Max,
                .. alarm is null ? [] : new[] { antennas.Min, antennas.Max },
            ];
        }

        var rows = UnitInUse.Across(record).Select(Row).ToList();
        string[] header =
        [
            "frequency_hz",
            "directivity_db",
            "vswr_min",
            "vswr_max",
            "false_alarm_from_vswr",
            "missed_alarm_up_to_vswr",
        ];
        string[] titles =
        [
            "Frequency",
            "Directivity, dB",
            "Least shown",
            "Most shown",
            "Can trip from",
            "Can escape up to",
        ];
        int stride = ((rows.Count - 1) / (MostRowsShown - 1)) + 1;
        var shown = rows.Where((_, i) => i % stride == 0 || i == rows.Count - 1)
            .Select(row => new Row(
                [ReportText.Hertz(row[0]), .. row.Skip(1).Select(value => Formats.Fixed(value, 2))]
            ));
        return new Chart(
            new Table([.. titles.Take(rows[0].Length).Select(Column.Number)], [.. shown]),
            new Figure(
                $"The VSWR that a meter may show for a load of {Formats.Fixed(load, 2)}, against frequency",
                () => Plot(rows, load, alarm, SubjectOf(record))
            )
            {
                Wide = true,
            },
            header[..rows[0].Length],
            rows
        );
    }

    /// <summary>A picture that is saved goes about without the report, so it carries the run's marks itself.</summary>
    private static string SubjectOf(RunRecord record)
    {
        var run = record.Run;
        if (run.Unit is null && record.Detail.Sources is [var file])
        {
            return PlainText.Printable(Path.GetFileName(file.Name)) + (run.Simulated ? " (SIMULATED)" : "");
        }

        string?[] marks = [$"run {run.ShortId}", run.Simulated ? "SIMULATED" : null, .. StandingText.Marks(run)];
        return $"{RunReport.Subject(run)} ({string.Join(", ", marks.OfType<string>())})";
    }

    private static PlotModel Plot(List<double[]> rows, double load, double? alarm, string subject)
    {
        double[] axisHz = [.. rows.Select(row => row[0])];
        var (unit, scale) = axisHz[^1] >= 2e9 ? ("GHz", 1e9) : ("MHz", 1e6);

        // A range without an end is cut off, and not allowed to flatten the rest.
        double top = Math.Min(rows.Max(row => row[2..].Max()), 3 * Math.Max(load, alarm ?? 1));
        var model = PlotStyle.Model(
            $"{subject}, with a load of VSWR {Formats.Fixed(load, 2)}",
            new LinearAxis
            {
                Title = $"Frequency ({unit})",
                MinimumPadding = 0,
                MaximumPadding = 0,
            },
            new LinearAxis
            {
                Title = "VSWR",
                Minimum = 1,
                Maximum = 1 + (1.08 * (Math.Max(top, alarm ?? load) - 1)) + 0.01,
            }
        );
        foreach (var (index, (fromHz, toHz)) in Gaps.In(axisHz).Stretches(axisHz[0], axisHz[^1]).Index())
        {
            List<DataPoint> Points(int column) =>
                [
                    .. rows.Where(row => row[0] >= fromHz && row[0] <= toHz)
                        .Select(row => new DataPoint(row[0] / scale, Math.Min(row[column], 2 * top))),
                ];
            string? Once(string title) => index == 0 ? title : null;

            var band = new AreaSeries
            {
                Fill = OxyColor.FromAColor(45, PlotStyle.Colour(0)),
                Color = OxyColors.Transparent,
                Color2 = OxyColors.Transparent,
            };
            band.Points.AddRange(Points(2));
            band.Points2.AddRange(Points(3));
            model.Series.Add(band);
            model.Series.Add(PlotStyle.Line(Once("It may show"), Points(2), PlotStyle.Colour(0)));
            model.Series.Add(PlotStyle.Line(null, Points(3), PlotStyle.Colour(0)));
            if (alarm is not null)
            {
                model.Series.Add(PlotStyle.Line(Once("Antennas can trip it from"), Points(4), PlotStyle.Colour(1)));
                model.Series.Add(PlotStyle.Line(Once("and escape it up to"), Points(5), PlotStyle.Colour(2)));
            }
        }

        model.Series.Add(
            PlotStyle.Level("The load", axisHz[0] / scale, axisHz[^1] / scale, load, PlotStyle.Ink, LineStyle.Dot)
        );
        if (alarm is { } level)
        {
            model.Series.Add(
                PlotStyle.Level("The alarm", axisHz[0] / scale, axisHz[^1] / scale, level, PlotStyle.LimitColour)
            );
        }

        return model;
    }
}
