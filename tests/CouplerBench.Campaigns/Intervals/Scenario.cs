using CouplerBench.Campaigns.Plant;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Campaigns.Intervals;

/// <summary>A kind of part on a kind of bench.</summary>
/// <param name="Pairs">The ports on the analyzer's first and second port in each hook-up, like "13 12 32".</param>
internal sealed record Scenario(string Name, string Pairs, double CouplingDb, bool CorrectsLoads, Bounds Bounds)
{
    private const string SixPairs = "14 13 12 32 34 24";

    public static Scenario OrdinaryLoad { get; } =
        new("Three-port, 20 dB load, corrected", "13 12 32", 20, true, new());

    public static Scenario[] All { get; } =
    [
        OrdinaryLoad,
        new("Three-port, 20 dB load", "13 12 32", 20, false, new()),
        new("Three-port, 46 dB load", "13 12 32", 20, false, new() { LoadDb = 46 }),
        new("Three-port, 46 dB load, corrected", "13 12 32", 20, true, new() { LoadDb = 46 }),
        new(
            "Three-port, 52 dB load, connections of 0.02 dB",
            "13 12 32",
            20,
            false,
            new() { LoadDb = 52, RepeatabilityDb = 0.02 }
        ),
        new("Three-port, residuals at their bounds", "13 12 32", 20, false, new() { LoadDb = 46, LeastShare = 1 }),
        new("Three-port, residuals at their bounds, corrected", "13 12 32", 20, true, new() { LeastShare = 1 }),
        new("Three-port of 6 dB, corrected", "13 12 32", 6, true, new()),
        new(
            "Three-port of 60 dB, crosstalk of 105 dB",
            "13 12 32",
            60,
            false,
            new() { LoadDb = 46, CrosstalkDb = 105 }
        ),
        new("Four-port, 46 dB loads", SixPairs, 20, false, new() { LoadDb = 46 }),
        new("Four-port, 20 dB loads, corrected", SixPairs, 20, true, new()),
        new("Separate arms, 40 dB loads", SixPairs, 30, false, new() { LoadDb = 40 }) { SeparateArms = true },
        new("Separate arms, 20 dB loads, corrected", SixPairs, 30, true, new()) { SeparateArms = true },
        new(
            "Hybrid, cables that turn by 0.5° at 3 GHz",
            SixPairs,
            3.2,
            false,
            new() { LoadDb = 46, DegreesPerGhz = 0.167 }
        ),
        new("Hybrid, 20 dB loads, corrected", SixPairs, 3.2, true, new()),
    ];

    public bool SeparateArms { get; init; }

    public int Ports => Pairs.Contains('4') ? 4 : 3;

    public Sequence Sequence => field ??= SequenceFile.Parse(new SourceText("part.yaml", SequenceText()));

    private Bench Bench => field ??= BenchFile.Parse(new SourceText("bench.yaml", Bounds.BenchFile));

    /// <summary>Its line is from 2 mm to 30 cm long, and loses up to a third of a decibel.</summary>
    public TrueCoupler Unit(Dice dice) =>
        TrueCoupler.Good(dice, CouplingDb) with
        {
            DirectivityDb = 30,
            DelaySeconds = Math.Pow(10, dice.Between(-11.2, -9)),
            Passes = dice.Between(0.96, 0.995),
            SeparateArms = SeparateArms,
        };

    public RunResult Test(TrueCoupler unit, Dice dice, PoorContact? contact = null)
    {
        var (rig, axisHz) = (new BoundedRig(dice, Bounds), Sequence.Sweep.CreateAxis());
        double[] ContactsIn(int hookup) =>
            [
                .. Enumerable
                    .Range(0, 4)
                    .Select(port => (hookup, port) == (contact?.Hookup, contact?.Port) ? contact!.Ohm : 0),
            ];

        var sweeps = Sequence.Hookups.Select((hookup, index) => rig.Sweep(unit, hookup, axisHz, ContactsIn(index)));
        return Judge(new Measurement(axisHz, [.. sweeps], 50));
    }

    public RunResult Judge(Measurement measurement) =>
        Evaluation.Evaluate(
            new Observations(new RunDetail()) { Measurement = measurement },
            Sequence.Specification,
            Bench
        );

    private string SequenceText()
    {
        string further =
            (Ports == 4 ? ", cross-coupling" : ", source-match")
            + (CouplingDb < 4 ? ", phase-difference, amplitude-balance" : "");
        var steps = Pairs
            .Split(' ')
            .Select(pair =>
                $$"""
                  - connect: { P{{pair[0]}}: vna1, P{{pair[1]}}: vna2 }
                  - measure: [coupling, isolation, insertion-loss, vswr{{further}}]
                """
            );
        return $$"""
            sweep: { start: 1 GHz, stop: 3 GHz, points: 21 }
            decision-rule: guarded
            load-correction: {{(CorrectsLoads ? "auto" : "off")}}
            steps:
            {{string.Join('\n', steps)}}
            limits: [{ quantity: directivity, min: 25 dB }]
            """;
    }
}
