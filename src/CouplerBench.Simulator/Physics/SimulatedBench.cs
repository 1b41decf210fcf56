using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Simulator.Physics;

/// <summary>How the coupler is really cabled, which may not be what was asked for.</summary>
/// <param name="Open">A coupler port with nothing on it. If an analyzer cable belonged there, that is open too.</param>
/// <param name="SlideDegrees">How far the reflection of the load on <paramref name="Slid"/> has been turned.</param>
internal sealed record Wiring(Hookup Hookup, Port? Open = null, Port? Slid = null, double SlideDegrees = 0)
{
    /// <summary>This standard stands in the coupler's place.</summary>
    public AttachedStandard? Standard { get; init; }

    /// <summary>The resistance in series with P1 to P4.</summary>
    public (double, double, double, double) ContactOhm { get; init; }

    /// <summary>What a port's contact reflects. It passes the rest.</summary>
    public double ContactReflection(Port port)
    {
        var (p1, p2, p3, p4) = ContactOhm;
        double ohm = new[] { p1, p2, p3, p4 }[(int)port - 1];
        return ohm / (ohm + 100);
    }
}

/// <summary>
/// Cables, loads and the analyzer's residual errors around the coupler. Sizes are fixed; the seed sets the phases.
/// </summary>
internal sealed class SimulatedBench(SimulatorOptions options)
{
    public const double DirectivityDb = 46;
    public const double SourceMatchDb = 40;
    public const double LoadMatchDb = 46;
    public const double TrackingDb = 0.03;

    private const double UsualLoadDb = 46;
    private const double OpenLossDb = 0.2;
    private const double KitLoadDb = 55;
    private const double OrdinaryLoadDb = 34;

    // Even an ideal analyzer shows something; exact zeros mean that nothing was measured.
    private const double Floor = 1e-9;

    private readonly Dictionary<string, double> _loadDb = [];
    private readonly Dictionary<string, (double[] Hz, Complex[] Values)> _loadData = [];
    private readonly Dictionary<(Wiring, int Source, bool Raw), Complex[][]> _solved = [];
    private readonly Dictionary<int, SampledMatrix> _fixtures = [];
    private double[] _axisHz = [];
    private Complex[,][]? _coupler;
    private string _serial = "";
    private double _trimmed;
    private (List<ModelledLosses> Steps, double? PhaseDegrees) _part = ([ModelledLosses.Usual], null);

    public void SetLoad(string name, double returnLossDb)
    {
        _loadDb[name] = returnLossDb;
        _solved.Clear();
    }

    public void SetLoad(string name, double[] frequencyHz, Complex[] reflection)
    {
        _loadData[name] = (frequencyHz, reflection);
        _solved.Clear();
    }

    public void SetPart(List<ModelledLosses> steps, double? phaseDegrees) =>
        (_part, _coupler) = ((steps, phaseDegrees), null);

    public void SetUnit(string serial)
    {
        _serial = serial;
        _coupler = options.SpreadDb > 0 ? null : _coupler;
        Trim(0);
    }

    /// <param name="share">Of the way to the best that the unit can do.</param>
    public void Trim(double share) =>
        (_coupler, _trimmed) = (options.TrimDb != 0 && share != _trimmed ? null : _coupler, share);

    public void SetFixture(int port, SampledMatrix? fixture)
    {
        _fixtures.Remove(port);
        if (fixture is not null && options.PlaysTheBench)
        {
            _fixtures[port] = fixture;
        }

        _solved.Clear();
    }

    /// <summary>What the source's switch reflects at a port that does not drive.</summary>
    public Complex[] SwitchTerm(int port, double[] axisHz) => Reflection($"switch {port}", 18, axisHz);

    /// <summary>What a noiseless receiver reads. The array is shared.</summary>
    public Complex[] Read(Wiring wiring, SParameter parameter, double[] axisHz, bool raw)
    {
        if (_coupler is null || !_axisHz.AsSpan().SequenceEqual(axisHz))
        {
            _axisHz = axisHz;
            _coupler = options.Dut is { } dut ? SimulatedCoupler.FromFile(dut, options.Ports, axisHz) : Modelled();
            _solved.Clear();
        }

        if (!_solved.TryGetValue((wiring, parameter.Source, raw), out var receivers))
        {
            receivers = _solved[(wiring, parameter.Source, raw)] = Drive(wiring, parameter.Source, raw);
        }

        return receivers[parameter.Receiver - 1];
    }

    private Complex[,][] Modelled()
    {
        var random = RandomFor($"unit {_serial}");
        var (couplingOffset, directivityOffset) = (
            options.SpreadDb * 0.1 * Noise.Gaussian(random).Real,
            options.SpreadDb * Noise.Gaussian(random).Real
        );
        var steps = _part.Steps.ConvertAll(step =>
            step with
            {
                CouplingDb = (options.CouplingDb ?? step.CouplingDb) + couplingOffset,
                DirectivityDb = Math.Max(
                    0,
                    (options.DirectivityDb ?? step.DirectivityDb) + directivityOffset + (_trimmed * options.TrimDb)
                ),
            }
        );
        return SimulatedCoupler.Modelled(steps, _part.PhaseDegrees, _axisHz);
    }

    private Complex[][] Drive(Wiring wiring, int source, bool raw)
    {
        var ports = Enumerable
            .Range(1, 4)
            .Select(port => PortOf(port, raw, withFixture: wiring.Standard?.Values is null))
            .ToList();
        int? CouplerPort(int vna) =>
            wiring
                .Hookup.AnalyzerPorts.Where(port => wiring.Hookup.AnalyzerPort(port) == vna && port != wiring.Open)
                .Select(port => (int?)port - 1)
                .FirstOrDefault();
        var terminations = Array.ConvertAll(Enum.GetValues<Port>(), port => Termination(wiring, port, source, ports));
        double[] contacts = Array.ConvertAll(Enum.GetValues<Port>(), wiring.ContactReflection);
        var waves = CouplerPort(source) is { } driven
            ? Waves.Received(
                wiring.Standard is { } standard ? Matrix(standard) : _coupler!,
                terminations,
                contacts,
                driven
            )
            : null;

        Complex[] Receive(int receiver)
        {
            bool reflection = receiver == source;
            var wave =
                waves is not null && CouplerPort(receiver) is { } port ? waves[port]
                : reflection ? Reflection($"open cable {source}", OpenLossDb)
                : new Complex[_axisHz.Length];
            var (sent, own) = (ports[source - 1].Sent, ports[receiver - 1]);
            var received = reflection ? own.ReceivedDriving : own.ReceivedIdle;
            double tracking =
                options.Ideal || raw
                    ? 1
                    : Decibel.Magnitude(
                        TrackingDb * ((2 * RandomFor($"tracking {receiver}{source}").NextDouble()) - 1)
                    );
            return
            [
                .. wave.Select(
                        (value, i) => (value * sent[i] * received[i] * tracking) + (reflection ? own.Directivity[i] : 0)
                    )
                    .Select(value => Decibel.Abs(value) < Floor ? Floor : value),
            ];
        }

        return [.. Enumerable.Range(1, 4).Select(Receive)];
    }

    /// <summary>
    /// Raw, a port has the directivity, match and cable loss of a real test set, even on an ideal bench.
    /// </summary>
    private AnalyzerPort PortOf(int number, bool raw, bool withFixture)
    {
        var port = raw
            ? AnalyzerPort.Raw(
                new[,]
                {
                    { Reflection($"e00 {number}", 24), Reflection($"e01 {number}", 1.8) },
                    { Reflection($"e10 {number}", 1.2), Reflection($"e11 {number}", 17) },
                },
                SwitchTerm(number, _axisHz)
            )
            : AnalyzerPort.Corrected(
                Residual($"directivity {number}", DirectivityDb),
                Residual($"source match {number}", SourceMatchDb),
                Residual($"load match {number}", LoadMatchDb)
            );
        return withFixture && _fixtures.TryGetValue(number, out var fixture) ? port.Behind(fixture.On(_axisHz)) : port;
    }

    /// <summary>
    /// The analyzer's four cables as one network. Those without a standard are open, and a real kit's load is not
    /// perfect.
    /// </summary>
    private Complex[,][] Matrix(AttachedStandard standard)
    {
        var values = standard.Values?.On(_axisHz)
            ?? new[,]
            {
                { Reflection("ordinary load", OrdinaryLoadDb) },
            };
        var flaw = standard.Name == "load" ? Residual("kit's load", KitLoadDb) : new Complex[_axisHz.Length];
        int[] ends = [standard.First - 1, standard.Second - 1];
        var matrix = new Complex[4, 4][];
        for (int cell = 0; cell < 16; cell++)
        {
            var (row, column) = (Array.IndexOf(ends, cell / 4), Array.IndexOf(ends, cell % 4));
            matrix[cell / 4, cell % 4] =
                row >= 0 && column >= 0
                    ? [.. values[row, column].Select((value, i) => (standard.Mistaken ? -value : value) + flaw[i])]
                : cell / 4 == cell % 4 ? Reflection($"open cable {(cell / 4) + 1}", OpenLossDb)
                : new Complex[_axisHz.Length];
        }

        return matrix;
    }

    private Complex[] Termination(Wiring wiring, Port port, int source, List<AnalyzerPort> ports)
    {
        if (port == wiring.Open)
        {
            return Reflection($"open {port}", OpenLossDb);
        }

        if (wiring.Hookup.AnalyzerPort(port) is { } vna)
        {
            return vna > ports.Count ? new Complex[_axisHz.Length]
                : vna == source ? ports[vna - 1].SourceMatch
                : ports[vna - 1].LoadMatch;
        }

        // A lettered load is one piece. Any other is whichever of a set the operator puts on that port.
        string end = wiring.Hookup.End(port);
        string name = end.Split('@')[0];
        double? returnLoss = options.LoadDb ?? (options.Ideal ? null : _loadDb.GetValueOrDefault(name, UsualLoadDb));
        var reflection =
            _loadData.TryGetValue(name, out var data) ? FrequencyAxis.Resample(data.Hz, data.Values, _axisHz)
            : returnLoss is { } db && name.Length > 0 ? Reflection(end == name ? $"{name} on {port}" : end, db)
            : new Complex[_axisHz.Length];
        return port == wiring.Slid
            ? Array.ConvertAll(reflection, value => value * Decibel.Polar(1, wiring.SlideDegrees))
            : reflection;
    }

    private Complex[] Residual(string what, double db) =>
        options.Ideal ? new Complex[_axisHz.Length] : Reflection(what, db);

    private Complex[] Reflection(string what, double db, double[]? axisHz = null)
    {
        var random = RandomFor(what);
        double degrees = 360 * random.NextDouble();
        double delay = (0.3 + (2 * random.NextDouble())) * 1e-9;
        return Array.ConvertAll(axisHz ?? _axisHz, hz =>
            Decibel.Polar(Decibel.Magnitude(db), degrees - (360 * hz * delay))
        );
    }

    // string.GetHashCode differs from process to process, and near seeds give related first values.
    private Random RandomFor(string what)
    {
        uint hash = $"{options.Seed} {what}".Aggregate(2166136261u, (sum, c) => (sum ^ c) * 16777619);
        return new Random((int)((hash ^ (hash >> 15)) * 2246822519 >> 1));
    }
}
