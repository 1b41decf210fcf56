using System.Numerics;
using CouplerBench.Campaigns.Plant;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Campaigns.Intervals;

/// <summary>What a bench file states. The rig's errors are as large as that allows, or down to half as large.</summary>
internal sealed record Bounds
{
    public double ResidualDb { get; init; } = 46;

    public double LoadDb { get; init; } = 20;

    /// <summary>A connection changes a transmission by this much, and reflects as much. This is 60 dB.</summary>
    public double RepeatabilityDb { get; init; } = 0.0087;

    public double TrackingDb { get; init; } = 0.03;

    public double DegreesPerGhz { get; init; } = 0.05;

    public double CrosstalkDb { get; init; } = 130;

    /// <summary>The least share of its bound that a residual error has.</summary>
    public double LeastShare { get; init; } = 0.5;

    public string BenchFile =>
        $$"""
            loads: { load: { return-loss: {{LoadDb}} dB } }
            residuals:
              directivity: {{ResidualDb}} dB
              source-match: {{ResidualDb}} dB
              load-match: {{ResidualDb}} dB
              reflection-tracking: {{TrackingDb}} dB
              transmission-tracking: {{TrackingDb}} dB
              noise-floor: {{BoundedRig.NoiseDb}} dB
              crosstalk: {{CrosstalkDb}} dB
              repeatability: {{RepeatabilityDb}} dB
              phase-stability: {{DegreesPerGhz}} deg/GHz
            """;
}

/// <summary>A resistance in one connector of one hook-up.</summary>
internal sealed record PoorContact(int Hookup, int Port, double Ohm);

/// <summary>A calibrated two-port analyzer and two loads, on the simulated plant's physics.</summary>
internal sealed class BoundedRig(Dice dice, Bounds bounds)
{
    public const double NoiseDb = 135;

    private readonly Dictionary<string, Func<double, Complex>> _errors = [];

    // On half of the benches, no error turns with frequency, so none averages out over a band.
    private readonly bool _turns = dice.OneIn(2);

    public Sweep Sweep(TrueCoupler unit, Hookup hookup, double[] axisHz, double[] contactOhm)
    {
        string[] ends = [hookup.P1, hookup.P2, hookup.P3, hookup.P4 ?? "matched"];
        int[] onAnalyzer =
        [
            .. Enumerable.Range(0, 4).Where(port => ends[port].StartsWith("vna", StringComparison.Ordinal)),
        ];
        var connectors = contactOhm.Select(ohm => Mating().Then(TwoPort.InSeries(ohm))).ToArray();
        double[] bends =
        [
            .. ends.Select(_ => double.DegreesToRadians(bounds.DegreesPerGhz) * dice.Between(-1, 1) * 1e-9),
        ];

        Complex Read(int source, int receiver, double hz)
        {
            Arm ArmOf(int port)
            {
                if (!onAnalyzer.Contains(port))
                {
                    // Like loads go on in the order of the ports, as the prompts ask.
                    int piece = Enumerable.Range(0, port).Count(other => ends[other] == ends[port]);
                    return ends[port] == "matched"
                        ? new(TwoPort.Flush, 0)
                        : new(connectors[port], Error($"load {piece}", bounds.LoadDb, leastShare: 1)(hz));
                }

                var match = Residual($"{(port == source ? "source" : "load")} match {ends[port]}", hz);
                return new(new TwoPort(0, 1, match).Then(TwoPort.Line(0, bends[port] * hz)).Then(connectors[port]), 0);
            }

            var wave = Scattering.Between(unit.At(hz), [.. Enumerable.Range(0, 4).Select(ArmOf)], source, receiver);
            double trackingDb = -20 * Math.Log10(Math.Pow(10, bounds.TrackingDb / 20) - 1);
            var tracking = 1 + Error($"tracking {ends[source]} {ends[receiver]}", trackingDb, bounds.LeastShare)(hz);
            var leak =
                source == receiver
                    ? Residual($"directivity {ends[source]}", hz)
                    : Error("crosstalk", bounds.CrosstalkDb, bounds.LeastShare)(hz);
            return (wave * tracking) + leak + TwoPort.Wave(NoiseDb, dice.Angle());
        }

        var readings =
            from source in onAnalyzer
            from receiver in onAnalyzer
            select new Reading(
                new((Port)(source + 1), (Port)(receiver + 1)),
                Array.ConvertAll(axisHz, hz => Read(source, receiver, hz))
            );
        return new Sweep(hookup, [.. readings]);
    }

    private Complex Residual(string what, double hz) => Error(what, bounds.ResidualDb, bounds.LeastShare)(hz);

    private Func<double, Complex> Error(string what, double db, double leastShare)
    {
        if (!_errors.TryGetValue(what, out var error))
        {
            var (share, angle, delay) = (
                dice.Between(leastShare, 1),
                dice.Angle(),
                _turns ? dice.Between(0.2e-9, 2e-9) : 0
            );
            _errors[what] = error = hz => share * TwoPort.Wave(db, angle - (2 * Math.PI * hz * delay));
        }

        return error;
    }

    /// <summary>A small impedance in series, of any phase. The calibration took out the mean of all matings.</summary>
    private TwoPort Mating() =>
        TwoPort.InSeries(100 * (Math.Pow(10, bounds.RepeatabilityDb / 20) - 1) * TwoPort.Wave(0, dice.Angle()));
}
