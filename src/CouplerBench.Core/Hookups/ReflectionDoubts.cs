using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Hookups;

/// <summary>Doubts that come from the ports' reflections: an open cable, a missing load, or a poor contact.</summary>
internal sealed class ReflectionDoubts(
    Measurement measurement,
    BenchTolerance bench,
    ExpectedPart part,
    SignalDoubts signal,
    PortNames names
)
{
    // An open cable returns everything, which not even a port that is unmatched by design does.
    private const double OpenCable = 0.91;

    // A line to an open end returns at least this share of what a lossless one would: it has 2.5 dB of loss each way.
    private const double OpenEndShare = 0.56;

    // A reflection that changes by this much has moved the transmission by about a decibel.
    private const double GrossChange = 0.1;

    private const double WeakestCouplingDb = 85;
    private const double Vswr2 = 1.0 / 3;

    // Without a limit on insertion loss, a main line is taken to absorb no more than a quarter of the power.
    private const double LeastMainLinePower = 0.75;

    private IReadOnlyList<Sweep> Sweeps => measurement.Sweeps;

    public Doubt? OpenPort(int index)
    {
        var sweep = Sweeps[index];
        var reflective = Reflections(index).Where(seen => seen.Size > OpenEndShare && !Allowed(seen)).ToList();

        bool CouldBeALoad(SeenReflection seen) =>
            sweep.Hookup.LoadedPorts.Contains(SignalPath.FarEnd(seen.Port))
            && sweep.Transmissions.Select(reading => Quantile.Loss(reading.Values)).DefaultIfEmpty().Min()
                < WeakestCouplingDb;

        // An open cable carries nothing. A port that still transmits may be seeing an open end through the coupler.
        var open = reflective.Find(seen => signal.IsSilent(sweep, seen.Port))
            ?? reflective.Find(seen => seen.Size > OpenCable && !CouldBeALoad(seen));
        return open is null
            ? null
            : new Doubt(
                FindingCode.OpenPort,
                $"{names.Say(open.Port)} looks unconnected: {Describe(open)}. Check that cable.",
                [open.Port],
                index
            );
    }

    public Doubt? MissingLoad(int index)
    {
        // What is coupled off does not reach the far end, on the way there or back.
        double coupled = Sweeps[index]
            .Transmissions.Where(reading => !reading.Path.IsThrough)
            .Select(Size)
            .DefaultIfEmpty()
            .Max();
        double openEnd = Math.Max(Vswr2, OpenEndShare * (1 - (coupled * coupled)));
        var seen = Enumerable
            .Range(0, index + 1)
            .SelectMany(Reflections)
            .FirstOrDefault(each => each.Size > openEnd && !Allowed(each) && SeesOpenEnd(each, index));
        if (seen is null)
        {
            return null;
        }

        var loaded = Sweeps[seen.Sweep].Hookup.LoadedPorts.ToList();
        var farEnd = SignalPath.FarEnd(seen.Port);
        List<Port> suspects = coupled * coupled < Vswr2 && loaded.Contains(farEnd) ? [farEnd] : loaded;
        return new Doubt(
            FindingCode.MissingLoad,
            $"The load on {names.Say(suspects, "or")} looks missing: {Describe(seen)} at {names.Say(seen.Port)}. "
                + $"Check that load and the cable on {names.Say(seen.Port)}.",
            suspects,
            seen.Sweep
        );
    }

    /// <summary>A port that is read in two hook-ups must reflect alike in both.</summary>
    public Doubt? ChangedContact(int index) =>
        ContactChanges(index, GrossChange).Select(change => change.Doubt).FirstOrDefault();

    /// <summary>
    /// Changes that exceed what the bench file allows and are yet common on real benches, each with the most that it
    /// can have moved a transmission.
    /// </summary>
    public IEnumerable<(Doubt Doubt, double Db)> SlightContactChanges(int index) => ContactChanges(index, least: 0);

    /// <summary>
    /// Passivity lets the two ends of a line reflect a and b only if it passes no more than (1 − a)(1 + b) of the
    /// power. A limit on a port's match says what the part is like, and judges that port by itself.
    /// </summary>
    public Doubt? UnevenMainLine(int index)
    {
        var all = Enumerable.Range(0, index + 1).SelectMany(Reflections).ToList();
        if (
            all.FindLast(seen => seen.Port == Port.P1) is not { } input
            || all.FindLast(seen => seen.Port == Port.P2) is not { } output
        )
        {
            return null;
        }

        var (worse, better) = input.Size > output.Size ? (input, output) : (output, input);
        double leastPower = Math.Min(LeastMainLinePower, Decibel.Magnitude(2 * (part.MostInsertionLossDb ?? 0)));
        double load = bench.Termination(Sweeps[worse.Sweep].Hookup, better.Port, usualDb: 32);
        bool impossible = (1 - worse.Size + load) * (1 + better.Size) < leastPower;
        return
            impossible
            && !Sweeps[worse.Sweep].Insisted
            && Math.Max(input.Sweep, output.Sweep) == index
            && part.MostReflection(worse.Port) is null
            ? new Doubt(
                FindingCode.PoorContact,
                $"{names.Say(worse.Port)} reads {ReturnLoss(worse.Size)} of return loss, "
                    + $"and {names.Say(better.Port)} at the other end of the "
                    + $"main line reads {ReturnLoss(better.Size)}. Tighten the connectors on both. "
                    + $"If the part is made so, give the sequence a limit on the return loss of "
                    + $"{names.Say(worse.Port)}.",
                [worse.Port],
                worse.Sweep
            )
            {
                Earlier = better.Sweep,
            }
            : null;
    }

    private static double Size(Reading reading) => Decibel.Magnitude(Quantile.Loss(reading.Values));

    private static string ReturnLoss(double size) => $"{Formats.Fixed(Decibel.Loss(size), 1)} dB";

    private IEnumerable<(Doubt Doubt, double Db)> ContactChanges(int index, double least)
    {
        PathMagnitudes? magnitudes = null;
        foreach (var shared in SharedReflection.Of(Sweeps, index).Where(each => !each.Earlier.Insisted))
        {
            magnitudes ??= new PathMagnitudes(
                CouplerMatrix.Uncorrected(measurement with { Sweeps = [.. Sweeps.Take(index + 1)] })
            );
            var (unexplained, allowance) = (shared.Unexplained(bench, magnitudes), shared.Allowance(bench, magnitudes));
            double[] excess = [.. unexplained.Zip(allowance, (seen, allowed) => seen / Math.Max(least, allowed))];
            if (Quantile.Of(excess.Length, i => excess[i], quantile: 0.75) > 1 || excess.Max() > 3)
            {
                double db = Decibel.Loss(1 - (unexplained.Max() / (1 - Size(shared.After))));
                yield return (ContactDoubt(shared, Array.IndexOf(excess, excess.Max()), index), db);
            }
        }
    }

    private Doubt ContactDoubt(SharedReflection shared, int point, int index)
    {
        var (then, now) = (Decibel.Abs(shared.Before.Values[point]), Decibel.Abs(shared.After.Values[point]));
        int earlier = Enumerable.Range(0, index).First(sweep => ReferenceEquals(Sweeps[sweep], shared.Earlier));
        string change = Math.Abs(Decibel.Loss(now / then)) < 1 ? ", at another phase" : "";
        return new Doubt(
            FindingCode.PoorContact,
            $"{names.Say(shared.Port)} reads {ReturnLoss(now)} of return loss in sweep {index + 1}, "
                + $"and read {ReturnLoss(then)} in "
                + $"sweep {earlier + 1}{change} ({Formats.Hertz(Math.Round(measurement.FrequencyHz[point]))}). "
                + $"Tighten the connector on {names.Say(shared.Port)}, and the loads.",
            [shared.Port],
            // Unless this sweep is plainly the bad one, the earlier one cannot be trusted either.
            now > 2 * then ? index : earlier
        )
        {
            Earlier = earlier,
        };
    }

    /// <summary>
    /// A coupled port may be unmatched by design. An open end behind it also sends the coupled wave back, so that
    /// isolation reads like coupling, and only both signs together make a doubt.
    /// </summary>
    private bool SeesOpenEnd(SeenReflection seen, int index)
    {
        var sweep = Sweeps[seen.Sweep];
        if (seen.Port is Port.P1 or Port.P2)
        {
            return seen.Sweep == index && sweep.Hookup.LoadedPorts.Any();
        }

        int coupledAt = Enumerable
            .Range(0, index + 1)
            .LastOrDefault(at => Sweeps[at].Find(SignalPath.Coupling(seen.Port)) is not null, -1);
        double? coupling =
            coupledAt >= 0 ? Size(Sweeps[coupledAt].Find(SignalPath.Coupling(seen.Port))!)
            : part.LeastCouplingDb(seen.Port) is { } db ? Decibel.Magnitude(db)
            : null;
        bool leaks = sweep.Find(SignalPath.Isolation(seen.Port)) is { } isolation && Size(isolation) > coupling / 2;
        return sweep.Hookup.LoadedPorts.Contains(SignalPath.FarEnd(seen.Port))
            && !sweep.Insisted
            && ((leaks && Math.Max(seen.Sweep, coupledAt) == index) || (seen.Size > OpenCable && seen.Sweep == index));
    }

    private bool Allowed(SeenReflection seen) => seen.Size <= part.MostReflection(seen.Port);

    private IEnumerable<SeenReflection> Reflections(int index) =>
        Sweeps[index]
            .Readings.Where(reading => reading.Path.IsReflection)
            .Select(reading => new SeenReflection(reading.Path.From, index, Size(reading)))
            .OrderByDescending(seen => seen.Size);

    private string Describe(SeenReflection seen) =>
        $"{Sweeps[seen.Sweep].Hookup.Describe(seen.Port)} sees {ReturnLoss(seen.Size)} of return loss";

    /// <param name="Size">The median over the band.</param>
    private sealed record SeenReflection(Port Port, int Sweep, double Size);
}
