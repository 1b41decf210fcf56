using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Yaml;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Files.Calibrations;

/// <summary>Reads a kit's standards, in the units that their makers print.</summary>
internal sealed class StandardReader(SourceText source, NamedFiles files)
{
    public const int AnyPort = 0;

    // 60 cm of air line, and 7.5 m for a thru, which may be a cable.
    private const double LongestReflection = 2e-9;
    private const double LongestThru = 25e-9;

    private static readonly string[] OffsetKeys = ["delay", "length", "loss", "impedance", "data"];

    public List<SourceText> Sources { get; } = [source];

    /// <summary>Numbers that must be in the wrong unit.</summary>
    public List<string> Slips { get; } = [];

    /// <summary>By port. One that is left out is ideal.</summary>
    public Dictionary<int, Standard> Reflections(YamlValue given)
    {
        var standards = new Dictionary<int, Standard>();
        foreach (var value in given.Items is { Count: > 0 } items ? items : [given])
        {
            var standard = Reflection(value, given.Name);
            if (!standards.TryAdd(value["port"].Whole(1, 99) ?? AnyPort, standard))
            {
                value.Problem($"two entries give the {given.Name} for one port. Give each its own `port`.");
            }
        }

        return standards;
    }

    public Standard Thru(YamlValue value) =>
        Measured(value.Section(OffsetKeys), "thru", ports: 2) ?? Standard.Thru(Offset(value, LongestThru));

    private static double[] Capacitance(YamlValue value) => Coefficients(value["c"], 1e-15, 1e-27, 1e-36, 1e-45);

    private static double[] Inductance(YamlValue value) => Coefficients(value["l"], 1e-12, 1e-24, 1e-33, 1e-42);

    /// <summary>
    /// A loss in decibels is that of the way there and back, as Rohde &amp; Schwarz and Anritsu print it.
    /// </summary>
    private static double OhmsPerSecond(YamlValue loss, double delay, double ohm)
    {
        if (loss.Scalar?.Contains("dB", StringComparison.OrdinalIgnoreCase) != true)
        {
            return loss.Number(Dimension.OffsetLoss, 0, 1e12) ?? 0;
        }

        double nepers = (loss.Number(Dimension.SkinLoss, 0, 10) ?? 0) * Math.Log(10) / 20;
        return delay == 0 ? 0 : nepers * ohm / delay;
    }

    private static double[] Coefficients(YamlValue value, params double[] units)
    {
        double[] given = [.. value.List().Select(each => each.Required().Number(Dimension.Number) ?? 0)];

        // Farads or henries, written out in full, would silently give an ideal standard.
        if (given.Length > units.Length || given.Any(each => each != 0 && Math.Abs(each) < 1e-10))
        {
            value.Problem(
                $"{value.Name} takes up to four numbers, in units of {PlainText.List(units.Select(Formats.Exact))}."
            );
        }

        return [.. given.Zip(units, (number, unit) => number * unit)];
    }

    private Standard Reflection(YamlValue value, string name)
    {
        string[] own = name switch
        {
            "open" => ["c"],
            "short" => ["l"],
            _ => ["resistance", "l", "c"],
        };
        if (Measured(value.Section([.. OffsetKeys, .. own, "port"]), name, ports: 1) is { } measured)
        {
            return measured;
        }

        var line = Offset(value, LongestReflection);
        return name switch
        {
            "open" => Standard.Open(line, Capacitance(value)),
            "short" => Standard.Shorted(line, Inductance(value)),
            _ => Standard.Load(
                line,
                value["resistance"].Number(Dimension.Ohms, 1, 1000),
                Inductance(value),
                Capacitance(value)
            ),
        };
    }

    /// <summary>A reflection that was saved as a two-port is its S11.</summary>
    private Standard? Measured(YamlValue value, string name, int ports)
    {
        if (files.Data(value["data"], source) is not { } data)
        {
            return null;
        }

        if (value.Entries!.Any(entry => entry.Key is not ("data" or "port")) || data.Ports < ports || data.Ports > 2)
        {
            value.Problem($"`data` stands alone, and names the {name}'s .s{ports}p file.");
        }

        Sources.Add(files.Text(NamedFiles.Within(source, value["data"].Scalar!)));
        var own = data with
        {
            Ports = ports,
            Parameters = data
                .Parameters.Where(each => Math.Max(each.Key.Source, each.Key.Receiver) <= ports)
                .ToDictionary(),
        };
        return Standard.Measured(own, $"The data of the kit's {name}");
    }

    private OffsetLine Offset(YamlValue value, double longest)
    {
        if (value["delay"].Exists && value["length"].Exists)
        {
            value.Problem("give `delay` or `length`, not both.");
        }

        var given = value["length"].Exists ? value["length"] : value["delay"];
        double delay = given.Number(Dimension.Delay, -1e-6, 1e-6) ?? 0;
        if (Math.Abs(delay) > longest)
        {
            Slips.Add(
                $"{source.Name}:{given.Line}: a delay of {PlainText.Quote(given.Scalar!)} is "
                    + $"{Formats.Fixed(Math.Abs(delay) * 3e8, 1)} m of line, "
                    + "which no standard has. Kits give their delays in ps."
            );
        }

        double? ohm = value["impedance"].Number(Dimension.Ohms, 1, 1000);
        return new OffsetLine(delay, OhmsPerSecond(value["loss"], delay, ohm ?? Calibrator.UsualOhm), ohm);
    }
}
