using System.Numerics;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Tests;

/// <summary>Plain values for the rules to decide on.</summary>
internal static class Given
{
    public static DateTimeOffset Noon { get; } = new(2030, 1, 15, 12, 0, 0, TimeSpan.Zero);

    public static double[] Axis { get; } = [.. Enumerable.Range(1, 10).Select(i => i * 1e8)];

    public static Calibration FullCalibration { get; } = new(CorrectionState.On, null, null, null) { Confirmed = true };

    public static Sequence Sequence(string text) => SequenceFile.Parse(new SourceText("test.yaml", text));

    public static Sequence TwoPort(string limit = "min: 25 dB", string more = "") =>
        Sequence(Samples.TwoPort(limit, more, "start: 100 MHz, stop: 1 GHz, points: 10, if-bandwidth: 1 kHz"));

    public static Bench Bench(string text = Samples.Bench) => BenchFile.Parse(new SourceText("bench.yaml", text));

    /// <summary>The run that a station stored in this place, a minute after the one before it.</summary>
    public static Run Run(int position, Verdict verdict = Verdict.Pass, RunKind kind = RunKind.Measured) =>
        new($"{position:D8}", kind, "A1", "s1", Noon.AddMinutes(position))
        {
            Verdict = verdict,
            Position = position,
            Part = "C30",
            Finished = Noon.AddMinutes(position),
            Standing = Standing.NotStored,
        };

    /// <summary>
    /// The two hook-ups of the note on a 30 dB coupler. Each loss is in dB, and the same at all points.
    /// </summary>
    public static Observations Unit(
        double isolation = 60,
        double coupling = 30,
        double returnLossOfP1 = 30,
        double? reverseOfCoupling = null,
        double? laterReturnLossOfP4 = null
    )
    {
        Sweep[] sweeps =
        [
            new(
                new Hookup("vna1", "load", "load", "vna2"),
                [
                    Reading(Port.P1, Port.P4, isolation),
                    Reading(Port.P4, Port.P1, isolation + 1e-6) with { Witness = true },
                    Reading(Port.P1, Port.P1, returnLossOfP1),
                    Reading(Port.P4, Port.P4, 28),
                ]
            ),
            new(
                new Hookup("load", "vna1", "load", "vna2"),
                [
                    Reading(Port.P2, Port.P4, coupling),
                    Reading(Port.P4, Port.P2, reverseOfCoupling ?? coupling + 1e-6) with { Witness = true },
                    Reading(Port.P2, Port.P2, 32),
                    Reading(Port.P4, Port.P4, laterReturnLossOfP4 ?? 28),
                ]
            ),
        ];
        return new Observations(new RunDetail { Calibration = FullCalibration })
        {
            Measurement = new Measurement(Axis, sweeps, 50),
        };
    }

    private static Reading Reading(Port from, Port to, double lossDb) =>
        new(
            new SignalPath(from, to),
            Array.ConvertAll(Axis, hz => Complex.FromPolarCoordinates(Samples.Size(lossDb), -hz / 1e9))
        )
        {
            Witness = from == to,
        };
}
