using System.Numerics;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Hookups;

/// <summary>
/// Doubts about one sweep's transmissions: a passive part gives a signal, no gain, and the same both ways.
/// </summary>
internal sealed class SignalDoubts(IReadOnlyList<Sweep> sweeps, BenchTolerance bench, PortNames names)
{
    // No analyzer reads this far below its source, whatever the bench file says.
    private const double BeyondAnyAnalyzerDb = 160;

    public static Doubt NoiseDoubt(Reading reading, int index, PortNames names) =>
        new(
            FindingCode.OnlyNoise,
            $"{names.Say(reading.Path)} is only noise, at {Formats.Fixed(Quantile.Loss(reading.Values), 0)} dB. "
                + $"Check the cables on {names.Say(reading.Path.From)} and {names.Say(reading.Path.To)}, and that "
                + $"the source is on; "
                + "or lower the IF bandwidth.",
            [reading.Path.From, reading.Path.To],
            index
        );

    public Doubt? OnlyNoise(int index) =>
        MustCarrySignal(sweeps[index]).FirstOrDefault(reading => IsNoise(sweeps[index], reading)) is { } silent
            ? NoiseDoubt(silent, index, names)
            : null;

    public IEnumerable<SignalPath> Undecided(int index) =>
        MustCarrySignal(sweeps[index])
            .Where(reading => SecondReading(sweeps[index], reading) is null && TraceNoise.IsRough(reading))
            .Select(reading => reading.Path);

    /// <summary>Nothing shows that any signal passes this port.</summary>
    public bool IsSilent(Sweep sweep, Port port) =>
        sweep
            .Transmissions.Where(reading => reading.Path.From == port || reading.Path.To == port)
            .Select(reading =>
                IsNoise(sweep, reading) || (SecondReading(sweep, reading) is null && TraceNoise.IsRough(reading))
            )
            .DefaultIfEmpty(false)
            .All(silent => silent);

    public Doubt? Gain(int index)
    {
        var sweep = sweeps[index];
        double tolerance = RelativeTolerance(sweep);
        foreach (var driven in sweep.Transmissions.GroupBy(reading => reading.Path.From))
        {
            var outputs = sweep.Readings.Where(reading => reading.Path.From == driven.Key).ToList();
            var strongest = driven.MinBy(reading => Quantile.Loss(reading.Values))!;
            double Output(int i)
            {
                double power = 0;
                foreach (var reading in outputs)
                {
                    power += Decibel.Power(reading.Values[i]);
                }

                return Math.Sqrt(power);
            }

            // The sum of several readings carries the errors of them all.
            int points = strongest.Values.Length;
            var (one, all) = (
                Quantile.Of(points, i => Decibel.Abs(strongest.Values[i]), 0.9),
                Quantile.Of(points, Output, 0.9)
            );
            if (one > 1 + tolerance || all > 1 + tolerance + ReflectionsShare(sweep, driven.Key))
            {
                string what =
                    one > 1 + tolerance
                        ? $"{names.Say(strongest.Path)} shows"
                        : $"The outputs of {names.Say(driven.Key)} together show";
                return new Doubt(
                    FindingCode.Gain,
                    $"{what} {Formats.Fixed(-Decibel.Loss(one > 1 + tolerance ? one : all), 2)} dB of gain, "
                        + "which no coupler has. "
                        + "Check that the cables and adapters are those of the calibration, and that no offset is on.",
                    [strongest.Path.From, strongest.Path.To],
                    index
                );
            }
        }

        return null;
    }

    public Doubt? NotReciprocal(int index)
    {
        var sweep = sweeps[index];
        double tolerance = RelativeTolerance(sweep);
        foreach (var reading in MustCarrySignal(sweep))
        {
            if (
                SecondReading(sweep, reading) is { } reverse
                && Differ(reading, reverse, tolerance + ByOtherPorts(sweep, reading))
            )
            {
                return new Doubt(
                    FindingCode.NotReciprocal,
                    $"{names.Say(reading.Path)} reads {Formats.Fixed(Quantile.Loss(reading.Values), 2)} dB, "
                        + $"but {names.Say(reverse.Path)} reads "
                        + $"{Formats.Fixed(Quantile.Loss(reverse.Values), 2)} dB, and a coupler is the same both ways. "
                        + $"Check the connectors on {names.Say(reading.Path.From)} and {names.Say(reading.Path.To)}, "
                        + $"and the calibration.",
                    [reading.Path.From, reading.Path.To],
                    index
                );
            }
        }

        return null;
    }

    // Two separate arms have nothing between P3 and P4.
    private static IEnumerable<Reading> MustCarrySignal(Sweep sweep) =>
        sweep.Transmissions.Where(reading => !reading.Path.IsThrough || reading.Path.IsMainLine);

    /// <summary>The reverse path is a second reading, unless a file holds a copy or a constant in its place.</summary>
    private static Reading? SecondReading(Sweep sweep, Reading reading) =>
        sweep.Find(reading.Path.Reversed) is { } reverse
        && !reverse.Values.AsSpan().SequenceEqual(reading.Values)
        && (reverse.Values.Length == 1 || reverse.Values.AsSpan().ContainsAnyExcept(reverse.Values[0]))
        && (reading.Values.Length == 1 || reading.Values.AsSpan().ContainsAnyExcept(reading.Values[0]))
            ? reverse
            : null;

    /// <summary>
    /// The mean difference must exceed the tolerance by far more than the points' own scatter explains.
    /// </summary>
    private static bool Differ(Reading a, Reading b, double tolerance)
    {
        double[] relative =
        [
            .. a.Values.Zip(b.Values, (x, y) =>
                2 * (Decibel.Abs(x) - Decibel.Abs(y)) / (Decibel.Abs(x) + Decibel.Abs(y))
            ),
        ];
        double mean = relative.Average();
        double scatter = Math.Sqrt(relative.Average(each => (each - mean) * (each - mean)));
        double chance = relative.Length < 8 ? 0.3 : 8 * scatter / Math.Sqrt(relative.Length);
        return Math.Abs(mean) > tolerance + chance;
    }

    /// <summary>What the error of a port's own reflection adds to the sum of its outputs.</summary>
    private double ReflectionsShare(Sweep sweep, Port port)
    {
        double error = bench.Directivity + bench.LoadMatch;
        return sweep.Find(SignalPath.Reflection(port)) is { } own
            ? error * (Decibel.Magnitude(Quantile.Loss(own.Values, quantile: 0.1)) + (error / 2))
            : 0;
    }

    /// <summary>What a calibration leaves of an idle analyzer port's match depends on which port drives.</summary>
    private double ByOtherPorts(Sweep sweep, Reading reading)
    {
        double Size(Port from, Port to) =>
            (sweep.Find(new(from, to)) ?? sweep.Find(new(to, from))) is { } known
                ? Decibel.Magnitude(Quantile.Loss(known.Values))
            : new SignalPath(from, to).IsThrough ? 1
            : 0;

        var (source, receiver) = reading.Path;
        double reach = sweep
            .Hookup.AnalyzerPorts.Where(port => port != source && port != receiver)
            .Select(port => Size(source, port) * Size(port, receiver))
            .Where(double.IsFinite)
            .Sum();
        return 2 * bench.LoadMatch * reach / Size(source, receiver);
    }

    private bool IsNoise(Sweep sweep, Reading reading)
    {
        var values = reading.Values;

        // Crosstalk repeats as a signal does, so only the bench's own floor tells it from isolation.
        bool underFloor =
            bench.NoiseFloor(sweep) is { } floor
            && Quantile.Of(values.Length, i => Decibel.Abs(values[i]) / floor[i], 0.75) < 1;
        return underFloor
            || Quantile.Loss(values) > BeyondAnyAnalyzerDb
            || (
                SecondReading(sweep, reading) is { HasPhase: true } second
                && reading.HasPhase
                && TraceNoise.AreOnlyNoise(values, second.Values)
                && !IsTurned(values, second.Values)
            );
    }

    /// <summary>
    /// Two readings of one size and another phase are a signal, as when a file's reference planes differ.
    /// </summary>
    private static bool IsTurned(Complex[] a, Complex[] b) =>
        a.Length > 4
        && Quantile.Of(a.Length, i => Math.Abs(Decibel.Loss(Decibel.Abs(a[i]) / Decibel.Abs(b[i]))), 0.9) < 0.5;

    private double RelativeTolerance(Sweep sweep)
    {
        double reflection = sweep
            .Readings.Where(reading => reading.Path.IsReflection)
            .Select(reading => Decibel.Magnitude(Quantile.Loss(reading.Values, quantile: 0.1)))
            .DefaultIfEmpty(1.0 / 3)
            .Max();
        return (2 * bench.Tracking)
            + (4 * bench.Repeatability)
            + (2 * (bench.SourceMatch + bench.LoadMatch) * reflection);
    }
}
