using System.Text.Json;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Files.Json;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Calculator;

/// <summary>What someone asked the calculator, from the command line or from its page.</summary>
/// <param name="Meters">One for each directivity.</param>
public sealed record Calculation(IReadOnlyList<ErrorRanges> Meters, double LoadRho, bool LoadGiven)
{
    private static readonly string[] LoadOptions = ["vswr", "return-loss", "rho", "reflected"];

    /// <summary>The measured unit that is the first of the meters, if there is one.</summary>
    public UnitInUse? Unit { get; init; }

    /// <summary>That unit at the low end of its directivity's interval.</summary>
    public ErrorRanges? WithUncertainty { get; init; }

    public double? CouplingDb { get; init; }

    public double? ReadingVswr { get; init; }

    public double? AlarmVswr { get; init; }

    public double? WithinPercent { get; init; }

    /// <summary>A question about a reading or an alarm needs no load, and then gets no ranges for one.</summary>
    public bool WantsRanges =>
        Meters.Count > 0 && (LoadGiven || (ReadingVswr is null && AlarmVswr is null && Readings.Count == 0));

    /// <summary>One for each meter, or none.</summary>
    internal IReadOnlyList<ReadingAnswer> Readings { get; init; } = [];

    /// <param name="measured">Gives its directivity, and its load as the default.</param>
    public static Calculation Parse(Func<string, string?> option, RunRecord? measured = null)
    {
        if (measured is null && !string.IsNullOrWhiteSpace(option("at")))
        {
            throw new InputException("A frequency needs a run or a file to look it up in.");
        }

        var unit = measured is null ? null : UnitInUse.Of(measured, option("at"));
        var run = unit?.Ranges;
        string? Given(string name) => option(name) is { } text && !string.IsNullOrWhiteSpace(text) ? text : null;
        double? Number(string name, Dimension dimension, double least, double most) =>
            Given(name) is { } text ? TypedNumbers.Within(name, text, dimension, least, most) : null;

        double power = Number("power", Dimension.Watts, 1e-18, 1e12) ?? run?.PowerW ?? MeterLoad.Usual.PowerW;
        double impedance = Number("impedance", Dimension.Ohms, 1e-3, 1e6) ?? run?.ImpedanceOhm ?? 50;
        double? coupling = Number("coupling", Dimension.Decibels, 0, 200);
        var loads = LoadOptions.Where(name => Given(name) is not null).ToList();
        if (loads.Count > 1)
        {
            throw new InputException($"Give the load once, not as {PlainText.List(loads)}.");
        }

        double rho = loads.FirstOrDefault() switch
        {
            "vswr" => Decibel.Rho(Number("vswr", Dimension.Vswr, 1, 1e9)!.Value),
            "return-loss" => Decibel.Magnitude(Math.Abs(Number("return-loss", Dimension.Decibels, -300, 300)!.Value)),
            "rho" => Number("rho", Dimension.Number, 0, 1)!.Value,
            "reflected" => Math.Sqrt(Number("reflected", Dimension.Watts, 0, power)!.Value / power),
            _ => run?.LoadRho ?? MeterLoad.Usual.Rho,
        };

        List<ErrorRanges> meters =
        [
            .. run is null
                ? []
                : new[] { new ErrorRanges(run.DirectivityDb, rho, power, impedance, run.ForwardDirectivityDb) },
            .. Directivities(
                    Given("directivity"),
                    Number("isolation", Dimension.Decibels, coupling ?? 0, 400),
                    coupling
                )
                .Select(db => new ErrorRanges(db, rho, power, impedance)),
        ];
        var calculation = new Calculation(meters, rho, loads.Count > 0)
        {
            Unit = unit,
            WithUncertainty = unit?.WithUncertainty is { } low
                ? new(low.DirectivityDb, rho, power, impedance, low.ForwardDirectivityDb)
                : null,
            CouplingDb = coupling,
            ReadingVswr = Number("reading", Dimension.Vswr, 1, 1e9),
            AlarmVswr = Number("alarm", Dimension.Vswr, 1, 1e9),
            WithinPercent = Number("within", Dimension.Percent, 1e-9, 1e6),
        };
        if (meters.Count == 0 && calculation is not { WithinPercent: not null, ReadingVswr: null, AlarmVswr: null })
        {
            throw new InputException("Give the directivity: as such, as isolation with coupling, or by a run.");
        }

        return calculation with { Readings = ReadingAnswer.Parse(Number, calculation) };
    }

    /// <summary>One line for each directivity.</summary>
    public void WriteJson(Stream output)
    {
        foreach (var (index, meter) in Meters.Cast<ErrorRanges?>().DefaultIfEmpty().Index())
        {
            JsonWriting.Line(output, json =>
            {
                WriteMembers(json, meter, Readings.ElementAtOrDefault(index)?.Ranges);
                if (index == 0 && Unit is { IsWorst: false })
                {
                    WriteUnit(json);
                }
            });
        }
    }

    internal static (double Min, double Max) TrueVswr(ErrorRanges meter, double shown) =>
        MeterQuestions.TrueVswr(shown, meter.DirectivityDb, meter.ForwardDirectivityDb);

    private static List<double> Directivities(string? typed, double? isolation, double? coupling)
    {
        if (typed is not null && isolation is not null)
        {
            throw new InputException("Give directivity or isolation, not both.");
        }

        return isolation is not null
            ?
            [
                isolation - coupling
                    ?? throw new InputException("Isolation needs the coupling too: directivity is their difference."),
            ]
            : TypedNumbers.List("directivity", typed ?? "", Dimension.Decibels, 0, 200);
    }

    private void WriteUnit(Utf8JsonWriter json)
    {
        json.Number("at_hz", Unit!.Spot.Hz);
        json.WriteBoolean("interpolated", Unit.Spot.IsInterpolated);
        json.Members(new { Assumed = Readings is [var first, ..] ? first.Assumed : [] });
        if (WithUncertainty is not null)
        {
            json.WriteStartObject("with_uncertainty");
            WriteMembers(json, WithUncertainty, Readings.ElementAtOrDefault(0)?.WithUncertainty);
            json.WriteEndObject();
        }
    }

    private void WriteMembers(Utf8JsonWriter json, ErrorRanges? meter, ReadingRanges? readings)
    {
        if (WithinPercent is { } percent)
        {
            json.Number("within_percent", percent);
            json.Number("required_directivity_db", MeterQuestions.DirectivityFor(percent, LoadRho));
        }

        if (meter is null)
        {
            return;
        }

        json.Members(new RangesJson(meter));
        if (CouplingDb is { } coupling)
        {
            json.Number("coupled_forward_w", meter.ForwardW.Actual / ErrorRanges.PowerRatio(coupling));
            json.Number("coupled_reflected_w", meter.ReflectedW.Actual / ErrorRanges.PowerRatio(coupling));
        }

        if (readings is not null)
        {
            ReadingAnswer.Write(json, readings);
        }

        if (ReadingVswr is { } reading)
        {
            var (least, most) = TrueVswr(meter, reading);
            json.Members(new { TrueVswr = new RangeJson(least, most) });
        }

        if (AlarmVswr is { } alarm)
        {
            json.Number("false_alarm_from_vswr", TrueVswr(meter, alarm).Min);
            json.Number("missed_alarm_up_to_vswr", TrueVswr(meter, alarm).Max);
        }
    }
}
