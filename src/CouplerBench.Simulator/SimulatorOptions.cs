using System.Globalization;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Files;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Simulator;

internal enum Model
{
    KeysightPna,
    KeysightEna,
    KeysightFieldfox,
    RohdeSchwarz,
    CopperMountain,
    Anritsu,
    SiglentSna,
    Librevna,
    BirdBna,
    Hp8753,
    KeysightPnaE5080,
    RohdeSchwarzZva,
}

internal enum SimulatedLink
{
    Socket,
    Vxi11,
    Hislip,
    HislipOverlapped,
}

/// <summary>The bench to simulate, from <c>--sim KEY=VALUE</c>.</summary>
public sealed record SimulatorOptions
{
    private enum Key
    {
        Dut,
        Ports,
        Coupling,
        Directivity,
        Spread,
        Model,
        VnaPorts,
        Link,
        Load,
        Seed,
        Fault,
        Contact,
        Gain,
        Drift,
        Trim,
        OnePath,
        Ideal,
        SweepTime,
        Delay,
    }

    public static string Keys => string.Join(", ", Keyword.All<Key>());

    internal Network? Dut { get; init; }

    internal PortMap? Ports { get; init; }

    /// <summary>Null leaves it to the part that the simulator was told of; the same goes for directivity.</summary>
    internal double? CouplingDb { get; init; }

    internal double? DirectivityDb { get; init; }

    /// <summary>The standard deviation of directivity from serial to serial.</summary>
    internal double SpreadDb { get; init; }

    internal Model Model { get; init; }

    internal int? VnaPorts { get; init; }

    internal SimulatedLink Link { get; init; }

    internal double? LoadDb { get; init; }

    internal int Seed { get; init; } = 1;

    /// <summary>Each fault, and the one hook-up that it is limited to, counted from the simulator's start.</summary>
    internal IReadOnlyList<(Fault Fault, int? Hookup)> Faults { get; init; } = [];

    /// <summary>Each poor contact as a series resistance, and the one hook-up that it is limited to.</summary>
    internal IReadOnlyList<(Port Port, double Ohm, int? Hookup)> Contacts { get; init; } = [];

    /// <summary>Added to every transmission, as by a cable that is shorter than the calibrated one.</summary>
    internal double GainDb { get; init; }

    /// <summary>What every transmission loses in addition with each hook-up.</summary>
    internal double DriftDb { get; init; }

    /// <summary>The directivity that an adjustment gains.</summary>
    internal double TrimDb { get; init; }

    /// <summary>Only port 1 drives.</summary>
    internal bool OnePath { get; init; }

    /// <summary>Nothing was said of the part, so it is the sequence's, behind the bench's fixtures.</summary>
    internal bool PlaysTheBench => this is { Dut: null, CouplingDb: null, DirectivityDb: null };

    internal bool Ideal { get; init; }

    internal double? SweepSeconds { get; init; }

    /// <summary>Added to each reply, as a slow link would.</summary>
    internal TimeSpan Delay { get; init; }

    public static SimulatorOptions Parse(IEnumerable<string> settings)
    {
        var options = new SimulatorOptions();
        foreach (string setting in settings)
        {
            try
            {
                if (setting.Split('=', 2) is not [var key, var value])
                {
                    throw new InputException("write it as KEY=VALUE.");
                }

                options = options.With(Keyword.Parse<Key>(key, "key"), value.Trim());
            }
            catch (InputException error)
            {
                throw new InputException($"--sim {PlainText.Printable(setting)}: {error.Message}");
            }
        }

        if (options.Dut is { } dut && (dut.Ports < 3 || options.Ports?.FilePorts.Max() > dut.Ports))
        {
            throw new InputException(
                $"--sim dut: the file has {PlainText.Count(dut.Ports, "port")}. "
                    + "It needs three or four, and all that ports= names."
            );
        }

        return options;
    }

    private static bool Flag(string text)
    {
        if (!bool.TryParse(text, out bool flag))
        {
            throw new InputException("give true or false.");
        }

        return flag;
    }

    private static int Whole(string text, int least, int most)
    {
        if (!int.TryParse(text, CultureInfo.InvariantCulture, out int value) || value < least || value > most)
        {
            throw new InputException($"give a whole number from {least} to {most}.");
        }

        return value;
    }

    private static double Within(Dimension dimension, string text, double least, double most)
    {
        double value = dimension.Parse(text);
        if (!(value >= least && value <= most))
        {
            throw new InputException($"give a value from {least} to {most}.");
        }

        return value;
    }

    private static (Fault, int?) ParseFault(string text) =>
        text.Split('@', 2) is [var name, var hookup]
            ? (Keyword.Parse<Fault>(name, "fault"), Whole(hookup, 1, int.MaxValue))
            : (Keyword.Parse<Fault>(text, "fault"), null);

    private static (Port, double, int?) ParseContact(string text)
    {
        if (text.Split(':', '@') is not [var port, var ohm, .. var hookup] || hookup.Length >= 2)
        {
            throw new InputException("write it like P4:100ohm, or P4:100ohm@1.");
        }

        return (
            Keyword.Parse<Port>(port, "port"),
            Within(Dimension.Ohms, ohm, 0, 1e9),
            hookup is [var number] ? Whole(number, 1, int.MaxValue) : null
        );
    }

    private SimulatorOptions With(Key key, string value) =>
        key switch
        {
            Key.Dut => this with { Dut = DataFile.Read(value) },
            Key.Ports => this with { Ports = PortMap.Parse(value) },
            Key.Coupling => this with { CouplingDb = Within(Dimension.Decibels, value, 1, 80) },
            Key.Directivity => this with { DirectivityDb = Within(Dimension.Decibels, value, 0, 100) },
            Key.Spread => this with { SpreadDb = Within(Dimension.Decibels, value, 0, 20) },
            Key.Model => this with { Model = Keyword.Parse<Model>(value, "model") },
            Key.VnaPorts => this with { VnaPorts = Whole(value, 2, 4) },
            Key.Link => this with { Link = Keyword.Parse<SimulatedLink>(value, "link") },
            Key.Load => this with { LoadDb = Within(Dimension.Decibels, value, 0, 200) },
            Key.Seed => this with { Seed = Whole(value, 0, int.MaxValue) },
            Key.Fault => this with { Faults = [.. Faults, ParseFault(value)] },
            Key.Contact => this with { Contacts = [.. Contacts, ParseContact(value)] },
            Key.Gain => this with { GainDb = Within(Dimension.Decibels, value, -60, 10) },
            Key.Drift => this with { DriftDb = Within(Dimension.Decibels, value, -1, 1) },
            Key.Trim => this with { TrimDb = Within(Dimension.Decibels, value, -40, 40) },
            Key.OnePath => this with { OnePath = Flag(value) },
            Key.Ideal => this with { Ideal = Flag(value) },
            Key.SweepTime => this with { SweepSeconds = Within(Dimension.Seconds, value, 0, 3600) },
            _ => this with { Delay = TimeSpan.FromSeconds(Within(Dimension.Seconds, value, 0, 60)) },
        };
}
