using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Exports;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Units;
using OxyPlot;
using OxyPlot.Axes;

namespace CouplerBench.Reports.Calculator;

/// <summary>
/// A chart of the calculator: as a table to read, as numbers, and as a plot.
/// </summary>
public sealed record Chart(Table Table, Figure Figure, string[] CsvHeader, IReadOnlyList<double[]> CsvRows)
{
    private static readonly double[] UsualDirectivities = [20, 25, 30, 35, 40];

    public static Chart Directivity(Func<string, string?> option)
    {
        var loads = Loads(option, [1.05, 1.1, 1.2, 1.3, 1.5, 2, 3]);
        var directivities = option("directivity") is { Length: > 0 } typed
            ? TypedNumbers.List("directivity", typed, Dimension.Decibels, 0, 200)
            : [.. UsualDirectivities];
        var meters = loads.SelectMany(rho => directivities.Select(db => new ErrorRanges(db, rho))).ToList();
        static string Range(Indication value, int decimals) =>
            $"{Formats.Fixed(value.Min, decimals)} to {Formats.Fixed(value.Max, decimals)}";
        string[] titles =
        [
            "True VSWR",
            "Return loss, dB",
            "Directivity",
            "Shown VSWR",
            "Shown return loss, dB",
            "Reflected error",
            "Forward error",
        ];
        var rows = meters.Select(
            (meter, i) =>
                new Row(
                    [
                        i % directivities.Count == 0 ? Formats.Fixed(meter.Vswr.Actual, 2) : "",
                        i % directivities.Count == 0 ? Formats.Fixed(meter.ReturnLossDb.Actual, 1) : "",
                        CalculatorReport.Directivity(meter),
                        Range(meter.Vswr, 2),
                        Range(meter.ReturnLossDb, 1),
                        CalculatorReport.Percentages(meter.ReflectedW),
                        CalculatorReport.Percentages(meter.ForwardW),
                    ]
                )
        );
        return new Chart(
            new Table([.. titles.Select(Column.Number)], [.. rows]),
            new Figure(
                "The VSWR that a meter may show against the true VSWR, for each directivity",
                () => ShownAgainstTrue(loads, directivities)
            ),
            [
                "vswr",
                "return_loss_db",
                "directivity_db",
                "vswr_min",
                "vswr_max",
                "return_loss_min_db",
                "return_loss_max_db",
                "reflected_error_min_percent",
                "reflected_error_max_percent",
                "forward_error_min_percent",
                "forward_error_max_percent",
            ],
            meters.ConvertAll(meter =>
                new[]
                {
                    Math.Round(meter.Vswr.Actual, 10),
                    meter.ReturnLossDb.Actual,
                    meter.DirectivityDb,
                    meter.Vswr.Min,
                    meter.Vswr.Max,
                    meter.ReturnLossDb.Min,
                    meter.ReturnLossDb.Max,
                    meter.ReflectedW.MinErrorPercent,
                    meter.ReflectedW.MaxErrorPercent,
                    meter.ForwardW.MinErrorPercent,
                    meter.ForwardW.MaxErrorPercent,
                }
            )
        );
    }

    public static Chart Vswr(Func<string, string?> option)
    {
        var loads = Loads(option, [1, 1.02, 1.05, 1.1, 1.15, 1.2, 1.25, 1.3, 1.4, 1.5, 1.75, 2, 2.5, 3, 4, 5, 10]);
        double power = Calculation
            .Parse(name =>
                name switch
                {
                    "power" => option(name),
                    "directivity" => "0",
                    _ => null,
                }
            )
            .Meters[0]
            .PowerW;
        var rows = loads.ConvertAll(rho =>
            new[]
            {
                Math.Round(Decibel.Vswr(rho), 10),
                -Decibel.Loss(rho),
                rho,
                100 * rho * rho,
                100 * (1 - (rho * rho)),
                power * rho * rho,
                power * (1 - (rho * rho)),
            }
        );
        string[] titles = ["VSWR", "Return loss, dB", "Rho", "Reflected, %", "Delivered, %", "Reflected", "Delivered"];
        int[] decimals = [2, 2, 3, 3, 3];
        return new Chart(
            new Table(
                [.. titles.Select(Column.Number)],
                rows.ConvertAll(row => new Row(
                    [
                        .. row.Select(
                            (value, i) => i < 5 ? Formats.Fixed(value, decimals[i]) : Formats.Watts(value, power)
                        ),
                    ]
                ))
            ),
            new Figure("Return loss and reflected power against VSWR", () => AgainstVswr(loads)),
            ["vswr", "return_loss_db", "rho", "reflected_percent", "delivered_percent", "reflected_w", "delivered_w"],
            rows
        );
    }

    public void WriteCsv(Stream output) =>
        Csv.Write(output, CsvHeader, CsvRows.Select(row => row.Cast<object?>().ToArray()));

    private static List<double> Loads(Func<string, string?> option, double[] usual) =>
        (option("vswr"), option("return-loss")) switch
        {
            ({ Length: > 0 }, { Length: > 0 }) => throw new InputException(
                "Give the rows once: as vswr or as return-loss."
            ),
            (_, { Length: > 0 } typed) => TypedNumbers
                .List("return-loss", typed, Dimension.Decibels, -300, 300)
                .ConvertAll(db => Decibel.Magnitude(Math.Abs(db))),
            ({ Length: > 0 } typed, _) => TypedNumbers
                .List("vswr", typed, Dimension.Vswr, 1, 1e9)
                .ConvertAll(Decibel.Rho),
            _ => [.. usual.Select(Decibel.Rho)],
        };

    /// <summary>Even steps of VSWR up to the worst load.</summary>
    private static double[] Curve(List<double> loads) =>
        [
            .. Enumerable
                .Range(0, 201)
                .Select(step =>
                    1 + (step / 200.0 * (Math.Clamp(Decibel.Vswr(loads.DefaultIfEmpty().Max()), 1.1, 20) - 1))
                ),
        ];

    private static PlotModel ShownAgainstTrue(List<double> loads, List<double> directivities)
    {
        double[] curve = Curve(loads);
        var model = PlotStyle.Model(
            "Error of the VSWR that a meter shows",
            new LinearAxis
            {
                Title = "True VSWR",
                MinimumPadding = 0,
                MaximumPadding = 0,
            },
            new LinearAxis
            {
                Title = "Shown less true VSWR",
                MinimumPadding = 0.05,
                MaximumPadding = 0.05,
            }
        );
        foreach (var (index, db) in directivities.Index())
        {
            var shown = Array.ConvertAll(curve, vswr => new ErrorRanges(db, Decibel.Rho(vswr)).Vswr);
            IEnumerable<DataPoint> Errors(Func<Indication, double> end) =>
                shown
                    .Where(vswr => end(vswr) < 3 * curve[^1])
                    .Select(vswr => new DataPoint(vswr.Actual, end(vswr) - vswr.Actual));
            model.Series.Add(
                PlotStyle.Line($"{Formats.Short(db)} dB", Errors(vswr => vswr.Max), PlotStyle.Colour(index))
            );
            model.Series.Add(PlotStyle.Line(null, Errors(vswr => vswr.Min), PlotStyle.Colour(index)));
        }

        return model;
    }

    private static PlotModel AgainstVswr(List<double> loads)
    {
        double[] curve = Curve(loads);
        var model = PlotStyle.Model(
            "VSWR, return loss and power",
            new LinearAxis
            {
                Title = "VSWR",
                MinimumPadding = 0,
                MaximumPadding = 0,
            },
            new LinearAxis
            {
                Title = "Power, %",
                Minimum = 0,
                Maximum = 100,
            }
        );
        model.Axes.Add(
            new LinearAxis
            {
                Title = "Return loss, dB",
                Key = "db",
                Position = AxisPosition.Right,
                Minimum = -40,
                Maximum = 0,
                MajorStep = 8,
                TickStyle = TickStyle.None,
            }
        );
        IEnumerable<DataPoint> Points(Func<double, double> ofRho) =>
            curve.Select(vswr => new DataPoint(vswr, ofRho(Decibel.Rho(vswr))));
        model.Series.Add(PlotStyle.Line("Delivered", Points(rho => 100 * (1 - (rho * rho))), PlotStyle.Colour(0)));
        model.Series.Add(PlotStyle.Line("Reflected", Points(rho => 100 * rho * rho), PlotStyle.Colour(1)));
        var returnLoss = PlotStyle.Line(
            "Return loss (right)",
            Points(rho => Math.Max(-60, -Decibel.Loss(rho))),
            PlotStyle.Colour(2),
            LineStyle.Dash
        );
        returnLoss.YAxisKey = "db";
        model.Series.Add(returnLoss);
        return model;
    }
}
