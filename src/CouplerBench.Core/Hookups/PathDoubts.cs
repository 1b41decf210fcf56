using System.Numerics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Hookups;

/// <summary>Doubts that a reading is of another path than its step says.</summary>
internal sealed class PathDoubts(IReadOnlyList<Sweep> sweeps, ExpectedPart part, PortNames names)
{
    // Where the sequence does not say how strongly the part couples, it is taken to leave the main line a third.
    private const double StrongestCouplingDb = 1.7;

    // A main line loses no more than this, unless the part is a hybrid or a bridge.
    private const double LossyMainLineDb = 2.5;

    public Doubt? MainLine(int index)
    {
        double Least(Port arm) =>
            part.LeastCouplingDb(arm) is { } db ? Math.Min(LossyMainLineDb, db / 2) : StrongestCouplingDb;

        return
            sweeps[index]
                .Readings.FirstOrDefault(reading =>
                    reading.Path.IsCoupling && Quantile.Loss(reading.Values) < Least(reading.Path.Arm)
                )
                is { } strong
            ? new Doubt(
                FindingCode.MainLine,
                $"The coupling {names.Say(strong.Path)} looks like the main line: "
                    + $"it loses only {Formats.Fixed(Quantile.Loss(strong.Values), 1)} dB. "
                    + $"Check that the cables are on {names.Say(strong.Path.From)} and {names.Say(strong.Path.To)}.",
                [strong.Path.From, strong.Path.To],
                index
            )
            : null;
    }

    public Doubt? NotMoved(int index)
    {
        var now = sweeps[index];
        foreach (var (before, earlier) in sweeps.Take(index).Index().Reverse())
        {
            var moved = now
                .Hookup.Ports.Where(port => earlier.Hookup.AnalyzerPort(port) != now.Hookup.AnalyzerPort(port))
                .ToList();
            var pairs = now.Readings.SelectMany(reading => SameParameter(earlier, now.Hookup, reading)).ToList();
            var others = pairs.FindAll(pair => !pair.Now.Path.IsReflection && pair.Then.Path != pair.Now.Path);

            // Isolation differs from every other path. The outputs of a hybrid or a bridge may be alike, and then
            // only readings that are the same in everything, the reflections too, show that nothing was touched.
            bool unreversed = others.Exists(pair =>
                pair.Now.Path.IsIsolation != pair.Then.Path.IsIsolation && Relative(pair) < 0.1
            );
            bool untouched =
                others.Count > 0
                && pairs.Exists(pair => pair.Now.Path.IsReflection)
                && pairs.TrueForAll(DifferOnlyByNoise)
                && pairs.Exists(pair => Relative(pair) > 0);
            if (moved.Count > 0 && (unreversed || untouched))
            {
                string what =
                    moved.Contains(Port.P1) && moved.Contains(Port.P2)
                        ? "The coupler looks not reversed"
                        : "The cables look not moved";
                return new Doubt(
                    FindingCode.NotMoved,
                    $"{what}: {names.Say(others[0].Now.Path)} reads the same as {names.Say(others[0].Then.Path)} did. "
                        + $"Check {names.Say(moved, "and")}.",
                    moved,
                    index
                )
                {
                    Earlier = before,
                };
            }
        }

        return null;
    }

    /// <summary>
    /// Isolation that is stronger than its own arm's coupling means that their hook-ups changed places.
    /// </summary>
    public Doubt? Crossed(int index)
    {
        var all = sweeps
            .Take(index + 1)
            .SelectMany((sweep, at) => sweep.Transmissions.Select(reading => (Reading: reading, At: at)))
            .ToList();
        bool Belong(SignalPath isolation, SignalPath coupling) =>
            isolation.Arm == coupling.Arm
            || (part.Definition == DirectivityDefinition.SidePorts && isolation.From == coupling.From);

        var crossed =
            from isolation in all
            from coupling in all
            where isolation.Reading.Path.IsIsolation && coupling.Reading.Path.IsCoupling
            where Math.Max(coupling.At, isolation.At) == index && Belong(isolation.Reading.Path, coupling.Reading.Path)
            let lead = Quantile.Of(coupling.Reading.Values.Length, i =>
                Decibel.Loss(Decibel.Abs(coupling.Reading.Values[i]) / Decibel.Abs(isolation.Reading.Values[i]))
            )
            where lead > 1
            let cause = coupling.At == isolation.At ? "cables look crossed" : "hook-ups look done in the wrong order"
            select new Doubt(
                FindingCode.Crossed,
                $"The {cause}: the isolation {names.Say(isolation.Reading.Path)} is {Formats.Fixed(lead, 1)} dB "
                    + $"stronger "
                    + $"than the coupling {names.Say(coupling.Reading.Path)}. Check which end is "
                    + $"{names.Say(Port.P1)} and which {names.Say(Port.P2)}.",
                [Port.P1, Port.P2],
                Math.Min(coupling.At, isolation.At)
            );
        return crossed.FirstOrDefault();
    }

    /// <summary>The earlier reading between the same two analyzer ports, if there is one.</summary>
    private static IEnumerable<(Reading Now, Reading Then)> SameParameter(Sweep earlier, Hookup hookup, Reading now) =>
        earlier
            .Readings.Where(then =>
                earlier.Hookup.End(then.Path.From) == hookup.End(now.Path.From)
                && earlier.Hookup.End(then.Path.To) == hookup.End(now.Path.To)
            )
            .Select(then => (now, then));

    private static double Relative((Reading Now, Reading Then) pair) =>
        Quantile.Of(pair.Now.Values.Length, i =>
            Decibel.Abs(pair.Now.Values[i] - pair.Then.Values[i]) / Decibel.Abs(pair.Now.Values[i])
        );

    /// <summary>The difference is no more than drift, or else is small and as rough as noise.</summary>
    private static bool DifferOnlyByNoise((Reading Now, Reading Then) pair)
    {
        const double Drift = 1e-3;
        double relative = Relative(pair);
        return relative < Drift
            || (relative < 0.02 && !TraceNoise.IsSmooth([.. pair.Now.Values.Zip(pair.Then.Values, Complex.Subtract)]));
    }
}
