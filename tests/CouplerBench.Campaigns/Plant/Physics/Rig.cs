using System.Numerics;
using CouplerBench.Simulator.Scpi;

namespace CouplerBench.Campaigns.Plant.Physics;

/// <summary>All that a calibration takes out of the readings, and that may be otherwise later.</summary>
/// <param name="WornPort">The analyzer port whose cable has the resistance <paramref name="WearOhm"/>.</param>
/// <param name="GainDb">What transmissions seem to have gained.</param>
internal sealed record Condition(int WornPort = 0, double WearOhm = 0, double GainDb = 0)
{
    public static Condition New { get; } = new();
}

/// <summary>
/// An analyzer's test set with its cables, connectors, loads and whatever is connected. It shares no code with the
/// program's simulator, its calibration or its uncertainty model.
/// </summary>
internal sealed class Rig(Dice dice, PlantClock clock)
{
    private const double CrosstalkDb = 125;
    private const double DriftDb = 0.004;

    private readonly double[] _phases = [.. Enumerable.Range(0, 20).Select(_ => dice.Angle())];
    private Func<double, Complex[,]> _device = _ => new Complex[0, 0];
    private End[] _ends = [];
    private string?[] _names = [];
    private readonly Dictionary<string, Complex> _lettered = [];

    public Condition Condition { get; set; } = Condition.New;

    /// <summary>What the analyzer's own calibration adds to transmissions. Another one adds another amount.</summary>
    public double OwnCalibrationDb { get; set; }

    /// <summary>How good the loads of each name are at least, in dB.</summary>
    public required IReadOnlyDictionary<string, double> Loads { get; init; }

    /// <param name="ends">For each of the unit's ports, `vna1` to `vna4`, a load's name, or null for nothing.</param>
    public void Connect(Func<TrueCoupler> unit, string?[] ends, IReadOnlyDictionary<int, Adapter> fixtures)
    {
        // A load is any one of a set of like loads, with a size and a phase of its own, unless a letter names it.
        Complex AnyOf(string set) => TwoPort.Wave(Loads[set] + dice.Between(1, 5), dice.Angle());
        Complex Lettered(string name, string set) =>
            _lettered.TryGetValue(name, out var load) ? load : _lettered[name] = AnyOf(set);
        End Put(string? name) =>
            name is null ? new End(0, Mating(), TwoPort.Wave(0.1, dice.Angle()))
            : name is ['v', 'n', 'a', var digit]
                ? new End(digit - '0', Mating(), 0) { Fixture = fixtures.GetValueOrDefault(digit - '0') }
            : new End(0, Mating(), name.Split(' ') is [var set, _] ? Lettered(name, set) : AnyOf(name));
        // What stays on its port is not touched.
        End Keep(string? name, int port) =>
            name is not null && name == _names.ElementAtOrDefault(port) && _ends[port].Port == 0
                ? _ends[port]
                : Put(name);
        (_device, _ends, _names) = (hz => unit().At(hz), [.. ends.Select(Keep)], ends);
    }

    public void TakeOffLoads() => _names = [];

    /// <param name="thruLossDb">A sound thru has none.</param>
    public void Attach(string standard, int[] ports, double thruLossDb)
    {
        var thru = TwoPort.Wave(thruLossDb, 0);
        Complex[,] matrix = standard switch
        {
            "thru" => new[,] { { 0, thru }, { thru, 0 } },
            "load" => new[,] { { TwoPort.Wave(56, _phases[0]) } },
            _ => new[,] { { TwoPort.Wave(0, standard == "short" ? Math.PI : 0) } },
        };
        (_device, _ends) = (_ => matrix, [.. ports.Select(port => new End(port, Mating(), 0))]);
    }

    /// <summary>What a receiver without noise reads.</summary>
    public Complex[] Read(Ratio ratio, double[] axisHz, bool raw) =>
        Array.ConvertAll(axisHz, hz => ratio.IsSwitchTerm ? Idle(ratio.Receiver, hz, raw: true) : Read(ratio, hz, raw));

    private Complex Read(Ratio ratio, double hz, bool raw)
    {
        Arm ArmOf(End end) =>
            end.Port == 0
                ? new Arm(end.Connector, end.Load)
                : new Arm(
                    Cable(end.Port, hz, raw).Then(end.Fixture?.At(hz) ?? TwoPort.Flush).Then(end.Connector),
                    end.Port == ratio.Source ? 0 : Idle(end.Port, hz, raw)
                );
        int source = Array.FindIndex(_ends, end => end.Port == ratio.Source);
        int receiver = Array.FindIndex(_ends, end => end.Port == ratio.Receiver);
        var wave = source >= 0 && receiver >= 0
            ? Scattering.Between(_device(hz), Array.ConvertAll(_ends, ArmOf), source, receiver)
            : 0;
        if (ratio.Source == ratio.Receiver)
        {
            return source >= 0 ? wave : Cable(ratio.Source, hz, raw).Then(new TwoPort(1, 0, 1)).Near;
        }

        double day = 2 * Math.PI * clock.TrueTime.TimeOfDay.TotalDays;
        double gainDb = (DriftDb * Math.Sin(day)) + (raw ? 0 : OwnCalibrationDb);
        return (wave * TwoPort.Wave(-gainDb, 0)) + TwoPort.Wave(CrosstalkDb, hz * 3e-8);
    }

    /// <summary>
    /// The analyzer's own calibration leaves a little of its test set, and knows nothing of later wear.
    /// </summary>
    private TwoPort Cable(int port, double hz, bool raw)
    {
        double turn = 2 * Math.PI * hz * 1e-9;
        var testSet = new TwoPort(
            TwoPort.Wave(raw ? 25 : 52, _phases[port] - (0.4 * turn)),
            raw ? TwoPort.Wave(1.5, -4 * turn) : TwoPort.Wave(0.006 * Math.Sin(_phases[4 + port]), 0),
            TwoPort.Wave(raw ? 20 : 50, _phases[8 + port] - (1.7 * turn))
        );
        return testSet.Then(TwoPort.InSeries(port == Condition.WornPort ? Condition.WearOhm : 0));
    }

    private Complex Idle(int port, double hz, bool raw) => raw ? TwoPort.Wave(19, _phases[12 + port] - (hz * 5e-9)) : 0;

    /// <summary>Each mating leaves its own contact, and its own bend in the cable.</summary>
    private TwoPort Mating() =>
        TwoPort.Line(0, dice.Between(-0.002, 0.002))
            .Then(TwoPort.InSeries(new(dice.Between(0, 0.03), dice.Between(-0.05, 0.05))));

    /// <param name="Port">The analyzer's, or 0 for a load.</param>
    private sealed record End(int Port, TwoPort Connector, Complex Load)
    {
        public Adapter? Fixture { get; init; }
    }
}
