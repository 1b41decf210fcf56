using System.Text.Json;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Calculator;

/// <summary>What two powers at the coupled ports say of the load.</summary>
internal sealed record ReadingAnswer(
    ReadingRanges Ranges,
    ReadingRanges? WithUncertainty,
    IReadOnlyList<string> Assumed
)
{
    /// <summary>One for each meter of the calculation; none if no readings were given.</summary>
    /// <param name="number">Reads an option within a range.</param>
    public static List<ReadingAnswer> Parse(
        Func<string, Dimension, double, double, double?> number,
        Calculation calculation
    )
    {
        var (forward, reflected) = (
            number("forward-reading", Dimension.Watts, 1e-18, 1e12),
            number("reflected-reading", Dimension.Watts, 0, 1e12)
        );
        double? accuracy = number("meter-accuracy", Dimension.Percent, 0, 90) / 100;
        if ((forward ?? reflected ?? accuracy) is null)
        {
            return [];
        }

        Problem? lack =
            forward is null || reflected is null ? "Give both powers: the forward reading and the reflected reading."
            : calculation.ReadingVswr is not null ? "Give the two powers, or the VSWR that a meter shows, not both."
            : calculation.Unit is { IsWorst: true }
                ? (Problem)$"The coupling changes with frequency, so give {Phrase.Field("at")} too."
            : calculation.CouplingDb is null && calculation.Meters.Count > (calculation.Unit is null ? 0 : 1)
                ? (Problem)"The readings need the coupling too."
            : null;
        if (lack is not null)
        {
            throw new InputException(lack);
        }

        ReadingRanges Through(MeterCoupler coupler) => new(coupler, forward!.Value, reflected!.Value, accuracy ?? 0);
        ReadingAnswer Of(ErrorRanges meter, int index)
        {
            if (index == 0 && calculation.Unit?.AsCoupler() is var (read, uncertain, assumed))
            {
                return new(Through(read), uncertain is null ? null : Through(uncertain), assumed);
            }

            var (coupling, leak) = (
                Decibel.Magnitude(calculation.CouplingDb!.Value),
                Decibel.Magnitude(meter.DirectivityDb)
            );
            return new(
                Through(MeterCoupler.Of(1, 0, coupling, coupling, leak, leak)),
                null,
                ["The main line is taken as lossless and matched."]
            );
        }

        var answers = calculation.Meters.Select(Of).ToList();
        return answers.Exists(answer => (answer.WithUncertainty ?? answer.Ranges).Rho.Min > 1)
            ? throw new InputException(
                "No passive load reflects so much of what it gets. Check that the two readings are not swapped."
            )
            : answers;
    }

    public static void Write(Utf8JsonWriter json, ReadingRanges ranges)
    {
        static RangeJson Range(Bounds bounds) => new(bounds.Min, bounds.Max);
        json.Members(
            new
            {
                TrueForwardW = Range(ranges.ForwardW),
                TrueReflectedW = Range(ranges.ReflectedW),
                TrueVswr = Range(ranges.Vswr),
            }
        );
    }

    public IEnumerable<Block> Blocks(string directivity)
    {
        ReadingRanges[] columns = WithUncertainty is null ? [Ranges] : [Ranges, WithUncertainty];
        Row Line(string name, Func<ReadingRanges, string> show) => new([name, .. columns.Select(show)]);
        string accuracy = Ranges.Accuracy > 0 ? $", each within {Formats.Short(100 * Ranges.Accuracy)} %" : "";
        return
        [
            new Paragraph(
                $"For readings of {Formats.Watts(Ranges.ForwardReadingW)} forward and "
                    + $"{Formats.Watts(Ranges.ReflectedReadingW)} reflected{accuracy}, with {directivity}:"
            ),
            new Table(
                ["At the load", .. columns.Zip(["True", "With the uncertainty"], (_, title) => Column.Number(title))],
                [
                    Line("Forward power", each => Watts(each.ForwardW)),
                    Line("Reflected power", each => Watts(each.ReflectedW)),
                    Line("VSWR", each => Span(each.Vswr, 2)),
                ]
            ),
            .. Assumed.Select(text => new Paragraph(text, Tone.Quiet)),
        ];
    }

    public IEnumerable<Block> Working()
    {
        var (ranges, coupler) = (Ranges, Ranges.Coupler);
        string[] lines =
        [
            "4a  Known values, as amplitudes",
            $"      couplings S31 {Span(coupler.Forward, 5)} and S42 {Span(coupler.Reverse, 5)}, leakage d "
                + $"{Span(coupler.Leak, 4)}",
            $"      main line T {Span(coupler.Through, 4)}, source match M {Span(coupler.Match, 4)}, loop N "
                + $"{Span(coupler.Loop, 4)}",
            "4b  Waves on the main line = √(reading) / coupling",
            $"      f = √({Formats.Watts(ranges.ForwardReadingW)}) / S31 = {Span(ranges.F, 3)} √W",
            $"      g = √({Formats.Watts(ranges.ReflectedReadingW)}) / S42 = {Span(ranges.G, 3)} √W",
            "4c  Forward power at the load = ((f × T ± g × M) / N)²",
            $"      ({Span(ranges.Toward, 3)} √W)² = {Watts(ranges.ForwardW)}",
            "4d  Reflected power at the load = ((g ± f × d) / N)²",
            $"      ({Span(ranges.Back, 3)} √W)² = {Watts(ranges.ReflectedW)}",
            "4e  Rho = (g ± f × d) / (f × T ± g × M), over the phases that can occur together",
            $"      rho {Span(ranges.Rho, 3)};  VSWR {Span(ranges.Vswr, 2)}",
        ];
        return [new Heading("Working from the readings"), new Listing(string.Join('\n', lines))];
    }

    private static string Span(Bounds bounds, int decimals) =>
        string.Join(" to ", new[] { bounds.Min, bounds.Max }.Select(end => Formats.Fixed(end, decimals)).Distinct());

    private static string Watts(Bounds watts) =>
        double.IsFinite(watts.Max)
            ? $"{Formats.Watts(watts.Min, watts.Max)} to {Formats.Watts(watts.Max)}"
            : $"at least {Formats.Watts(watts.Min)}";
}
