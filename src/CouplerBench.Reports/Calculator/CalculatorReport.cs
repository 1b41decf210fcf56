using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Calculator;

/// <summary>The calculator's answers.</summary>
public static class CalculatorReport
{
    private const string NotesModel =
        "What a meter may show goes by each arm's isolation less its coupling, and takes the main line as lossless and "
        + "matched. Only the answer from two power readings allows for the line's loss and match.";

    public static IEnumerable<Block> Of(Calculation calculation, bool steps)
    {
        var meters = calculation.Meters;
        List<Block> blocks = [];
        if (calculation.WantsRanges)
        {
            blocks.AddRange(
                [
                    new Paragraph($"What a meter may show for {Load(meters[0])}:"),
                    Ranges(calculation.WithUncertainty is { } low ? [meters[0], low, .. meters.Skip(1)] : meters),
                    .. meters.SelectMany(meter => ForwardArm(meter, calculation.Unit?.Record.Run.PortNames)),
                ]
            );
        }

        blocks.AddRange(
            calculation
                .Readings.Zip(meters)
                .SelectMany(each => each.First.Blocks($"{Directivity(each.Second)} of directivity"))
        );

        if (calculation is { CouplingDb: { } coupling, Meters: [var first, ..], Readings: [] })
        {
            string Coupled(Indication power) => Formats.Watts(power.Actual / ErrorRanges.PowerRatio(coupling));
            blocks.Add(
                new Paragraph(
                    $"At {Formats.Short(coupling)} dB of coupling, "
                        + $"P3 gives {Coupled(first.ForwardW)} (forward) and P4 gives "
                        + $"{Coupled(first.ReflectedW)} (reflected)."
                )
            );
        }

        blocks.AddRange(
            meters.SelectMany(meter => Questions(calculation, meter)).Select(answer => new Paragraph(answer))
        );
        if (
            calculation.WithUncertainty is { } uncertain
            && (calculation.WantsRanges || calculation.Readings.Count == 0 || calculation.AlarmVswr is not null)
        )
        {
            blocks.AddRange(Questions(calculation, uncertain).Select(answer => new Paragraph(answer)));
            blocks.Add(
                new Paragraph(
                    $"{Directivity(uncertain)} is the low end of the directivity's 95 % interval, so its ranges allow "
                        + $"for the uncertainty.",
                    Tone.Quiet
                )
            );
        }

        if (
            calculation.Unit is { IsWorst: false }
            && (calculation.Readings.Count == 0 || calculation.WantsRanges || calculation.AlarmVswr is not null)
        )
        {
            blocks.Add(new Paragraph(NotesModel, Tone.Quiet));
        }

        if (calculation.WithinPercent is { } percent)
        {
            blocks.Add(new Paragraph(DirectivityNeeded(percent, calculation.LoadRho)));
        }

        var working = calculation is { Readings.Count: > 0, WantsRanges: false }
            ? []
            : meters.SelectMany(WorkedSteps.Of);
        return steps ? [.. blocks, .. working, .. calculation.Readings.SelectMany(answer => answer.Working())] : blocks;
    }

    /// <summary>Which unit and which frequency the answers are of, and what speaks against that run.</summary>
    public static IEnumerable<Paragraph> Subject(UnitInUse unit)
    {
        var run = unit.Record.Run;
        string name =
            run.Unit is null && unit.Record.Detail.Sources is [var file]
                ? PlainText.Printable(file.Name)
                : $"Run {run.ShortId}";
        string port = run.PortNames.Say(unit.Ranges.Port);
        string where = unit.IsWorst
            ? $"directivity at {port} is worst at {ReportText.Hertz(unit.Spot.Hz)}."
            : $"directivity at {port} is {Formats.Fixed(unit.Ranges.DirectivityDb, 2)} dB at "
                + $"{ReportText.Hertz(unit.Spot.Hz)}"
                + (unit.Spot.IsInterpolated ? ", interpolated between two points of the sweep." : ".");
        var doubts = RunReport.Warnings(
            unit.Record with
            {
                Findings =
                [
                    .. unit.Record.Findings.Where(each =>
                        each.Effect > Effect.Note || each.Is(FindingCode.PortsGuessed)
                    ),
                ],
            }
        );
        return
        [
            new Paragraph($"{name}{(run.Simulated ? " (SIMULATED)" : "")}: {where}"),
            .. StandingText.Notes(run),
            .. doubts,
        ];
    }

    public static string Load(ErrorRanges meter) =>
        $"a load of VSWR {Formats.Fixed(meter.Vswr.Actual, 2)} at "
        + $"{Formats.Watts(meter.PowerW).Replace(".000", "", StringComparison.Ordinal)}";

    /// <summary>The meters side by side. They share one load.</summary>
    public static Table Ranges(IReadOnlyList<ErrorRanges> meters)
    {
        Row Line(
            string name,
            Func<ErrorRanges, Indication> pick,
            Func<double, string> show,
            Func<Indication, string> error
        ) =>
            new(
                [
                    name,
                    show(pick(meters[0]).Actual),
                    .. meters
                        .Select(pick)
                        .SelectMany(value => new[] { Range(show(value.Min), show(value.Max)), error(value) }),
                ]
            );
        Row Power(string name, Func<ErrorRanges, Indication> pick) =>
            Line(
                name,
                pick,
                watts => Formats.Watts(watts, Math.Max(pick(meters[0]).Actual, pick(meters[0]).Max / 2)),
                Percentages
            );
        return new Table(
            [
                "Quantity",
                Column.Number("Actual"),
                .. meters.SelectMany(meter =>
                    new[] { Column.Number($"Shown with {Directivity(meter)}"), Column.Number("Error") }
                ),
            ],
            [
                Power("Forward power", meter => meter.ForwardW),
                Power("Reflected power", meter => meter.ReflectedW),
                Line("Rho", meter => meter.Rho, rho => Formats.Fixed(rho, 3), value => Differences(value, 3, "")),
                Line("VSWR", meter => meter.Vswr, vswr => Formats.Fixed(vswr, 2), value => Differences(value, 2, "")),
                Line(
                    "Return loss",
                    meter => meter.ReturnLossDb,
                    db => $"{Formats.Fixed(db, 1)} dB",
                    value => Differences(value, 1, " dB")
                ),
            ]
        );
    }

    /// <summary>The table is headed by the reflected arm's directivity, so another forward one must be named.</summary>
    internal static IEnumerable<Paragraph> ForwardArm(ErrorRanges meter, PortNames? names = null) =>
        meter.ForwardDirectivityDb == meter.DirectivityDb
            ? []
            :
            [
                new Paragraph(
                    $"Forward power follows the directivity at {(names ?? PortNames.None).Say(Port.P3)}, "
                        + $"which is {Formats.Fixed(meter.ForwardDirectivityDb, 2)} dB there.",
                    Tone.Quiet
                ),
            ];

    internal static string Directivity(ErrorRanges meter) => $"{Formats.Short(Math.Round(meter.DirectivityDb, 2))} dB";

    internal static string Percentages(Indication value) =>
        double.IsNaN(value.MinErrorPercent)
            ? "no percentage"
            : $"{Formats.Signed(value.MinErrorPercent, 1)} to {Formats.Signed(value.MaxErrorPercent, 1)} %";

    private static string Range(string min, string max) => $"{min.Split(' ')[0]} to {max}";

    private static string Differences(Indication value, int decimals, string unit) =>
        double.IsFinite(value.Actual)
            ? $"{Formats.Signed(value.Min - value.Actual, decimals)} to "
                + $"{Formats.Signed(value.Max - value.Actual, decimals)}{unit}"
            : "unbounded";

    private static IEnumerable<string> Questions(Calculation calculation, ErrorRanges meter)
    {
        static string Vswr(double value) => Formats.Fixed(value, 2);
        if (calculation.ReadingVswr is { } reading)
        {
            var (least, most) = Calculation.TrueVswr(meter, reading);
            yield return $"With {Directivity(meter)}, a reading of {Vswr(reading)} means a true VSWR from "
                + $"{Vswr(least)} to {Vswr(most)}.";
        }

        if (calculation.AlarmVswr is { } alarm)
        {
            var (least, most) = Calculation.TrueVswr(meter, alarm);
            yield return $"With {Directivity(meter)}, an alarm at {Vswr(alarm)} can be tripped by a good antenna from "
                + $"VSWR {Vswr(least)} up, "
                + $"and a bad one up to VSWR {Vswr(most)} can escape it.";
        }
    }

    private static string DirectivityNeeded(double percent, double loadRho)
    {
        if (loadRho == 0)
        {
            return "A perfect load reflects nothing, so no directivity gives its reflected power to a percentage.";
        }

        double directivity = Math.Max(0, MeterQuestions.DirectivityFor(percent, loadRho));
        return $"Reflected power stays within {Formats.Short(percent)} % "
            + $"for a load of VSWR {Formats.Fixed(Decibel.Vswr(loadRho), 2)} "
            + $"with a directivity of {Formats.Fixed(directivity, 2)} dB or more.";
    }
}
