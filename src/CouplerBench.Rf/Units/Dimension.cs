using System.Globalization;
using System.Text.RegularExpressions;
using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Units;

/// <summary>A kind of value that people type with a unit, such as <c>0.03GHz</c> or <c>1,5 db</c>.</summary>
internal sealed partial class Dimension
{
    private readonly string _name;
    private readonly string _example;
    private readonly Dictionary<string, Func<double, double>> _units;

    // An empty unit means that the number may stand alone.
    private Dimension(string name, string example, Dictionary<string, Func<double, double>> units)
    {
        _name = name;
        _example = example;
        _units = new(units, StringComparer.OrdinalIgnoreCase);
    }

    public static Dimension Frequency { get; } =
        new(
            "frequency",
            "30 MHz",
            new()
            {
                ["Hz"] = Times(1),
                ["kHz"] = Times(1e3m),
                ["MHz"] = Times(1e6m),
                ["GHz"] = Times(1e9m),
            }
        );

    public static Dimension Seconds { get; } =
        new(
            "time",
            "20 ms",
            new()
            {
                ["us"] = Times(1e-6m),
                ["µs"] = Times(1e-6m),
                ["ms"] = Times(1e-3m),
                ["s"] = Times(1),
                ["sec"] = Times(1),
                ["min"] = Times(60),
                ["h"] = Times(3600),
                ["d"] = Times(86400),
                ["day"] = Times(86400),
                ["days"] = Times(86400),
                ["ns"] = Times(1e-9m),
                ["ps"] = Times(1e-12m),
            }
        );

    public static Dimension Watts { get; } =
        new(
            "power",
            "100 W",
            new()
            {
                [""] = Times(1),
                ["W"] = Times(1),
                ["mW"] = Times(1e-3m),
                ["uW"] = Times(1e-6m),
                ["µW"] = Times(1e-6m),
                ["kW"] = Times(1e3m),
                ["dBm"] = dbm => Math.Pow(10, (dbm - 30) / 10),
            }
        );

    public static Dimension Dbm { get; } =
        new("source power", "0 dBm", new() { ["dBm"] = Times(1), ["mW"] = mw => 10 * Math.Log10(mw) });

    public static Dimension Millimetres { get; } =
        new(
            "length",
            "50 mm",
            new()
            {
                ["mm"] = Times(1),
                ["cm"] = Times(10),
                ["in"] = Times(25.4m),
            }
        );

    /// <summary>A standard's offset, as a time or as the length of an air line.</summary>
    public static Dimension Delay { get; } =
        new("delay", "29.243 ps or 8.767 mm", new(Seconds._units) { ["mm"] = mm => mm / 1000 / 299_792_458 });

    public static Dimension SkinLoss { get; } =
        new(
            "loss",
            "2.2 Gohm/s or 0.0038 dB/sqrt(GHz)",
            new()
            {
                ["dB/sqrt(GHz)"] = Times(1),
                ["dB/sqrtGHz"] = Times(1),
                ["dB/√GHz"] = Times(1),
                ["dB/√(GHz)"] = Times(1),
            }
        );

    public static Dimension OffsetLoss { get; } =
        new(
            "loss",
            "2.2 Gohm/s or 0.0038 dB/sqrt(GHz)",
            new()
            {
                ["Gohm/s"] = Times(1e9m),
                ["G\u03A9/s"] = Times(1e9m),
                ["G\u2126/s"] = Times(1e9m),
                ["Mohm/s"] = Times(1e6m),
                ["ohm/s"] = Times(1),
            }
        );

    public static Dimension Decibels { get; } = Plain("level", "25 dB", "dB");

    public static Dimension Degrees { get; } = Plain("phase", "90 deg", "deg", "degree", "degrees", "°", "º");

    public static Dimension DegreesPerGhz { get; } =
        Plain("phase stability", "0.1 deg/GHz", "deg/GHz", "degrees/GHz", "°/GHz", "º/GHz");

    public static Dimension Ohms { get; } = Plain("impedance", "50 ohm", "ohm", "ohms", "\u03A9", "\u2126");

    public static Dimension Percent { get; } = Plain("percentage", "10%", "%", "%RH", "% RH");

    public static Dimension Celsius { get; } = Plain("temperature", "23 °C", "°C", "C", "degC");

    public static Dimension Vswr { get; } = Plain("VSWR", "1.5", ":1", ": 1", ":1.0");

    public static Dimension Number { get; } = Plain("number", "1.5");

    /// <summary>The value in this dimension's base unit.</summary>
    public double Parse(string text)
    {
        var match = NumberAndUnit().Match(text.Replace('\u2212', '-'));
        if (!match.Success)
        {
            throw new InputException($"{PlainText.Quote(text)} is not a number. Write a {_name} like {_example}.");
        }

        string number = match.Groups[1].Value;
        string unit = match.Groups[2].Value;
        if (ThousandsOrDecimals().IsMatch(number))
        {
            throw new InputException(
                $"the comma in {PlainText.Quote(text)} is ambiguous. "
                    + $"Write {number.Replace(',', '.')} or {number.Replace(",", "", StringComparison.Ordinal)}."
            );
        }

        if (unit == "MW")
        {
            throw new InputException($"{PlainText.Quote(text)} could be megawatts or milliwatts. Write mW, W or kW.");
        }

        if (!_units.TryGetValue(unit, out var convert))
        {
            string cause = unit.Length == 0 ? "has no unit" : $"is not a {_name}";
            throw new InputException($"{PlainText.Quote(text)} {cause}. Write it like {_example}.");
        }

        double value = convert(
            double.Parse(number.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture)
        );
        if (!double.IsFinite(value))
        {
            throw new InputException($"{PlainText.Quote(text)} is out of range for a {_name}.");
        }

        return value;
    }

    /// <summary>The factor of a unit such as MHz, or null if it is not one of this dimension.</summary>
    public double? Factor(string unit) => _units.TryGetValue(unit, out var convert) ? convert(1) : null;

    private static Dimension Plain(string name, string example, params string[] units) =>
        new(
            name,
            example,
            units.Append("").Distinct(StringComparer.OrdinalIgnoreCase).ToDictionary(unit => unit, _ => Times(1))
        );

    // Decimal arithmetic makes 0.03 GHz exactly 30 MHz.
    private static Func<double, double> Times(decimal factor) =>
        value =>
            factor != 1 && Math.Abs(value) is > 1e-12 and < 1e15
                ? (double)((decimal)value * factor)
                : value * (double)factor;

    [GeneratedRegex(@"^\s*([+-]?(?:[0-9]+(?:[.,][0-9]*)?|[.,][0-9]+)(?:[eE][+-]?[0-9]+)?)\s*(.*?)\s*$")]
    private static partial Regex NumberAndUnit();

    [GeneratedRegex("^[+-]?[1-9][0-9]{0,2},[0-9]{3}$")]
    private static partial Regex ThousandsOrDecimals();
}
