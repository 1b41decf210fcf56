using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Benches;

/// <summary>
/// Chooses the IF bandwidths that a sequence leaves to the program. It goes by the sequence and the bench alone and
/// never by a unit's readings, so it cannot become testing until the unit passes.
/// </summary>
public static class BandwidthChoice
{
    /// <summary>The most by which one sweep's noise may widen the interval of a limit.</summary>
    public const double MostWidening = 0.03;

    // Trace noise grows with the bandwidth too, and the bench's repeatability was stated near the floor's own.
    private const double MostAboveStated = 30;

    // Every family has these bandwidths.
    private static readonly double[] BandwidthsHz = [100e3, 30e3, 10e3, 3e3, 1e3, 300, 100, 30, 10];
    private static readonly int[] AverageCounts = [1, 2, 4, 8, 16, 32, 64];

    public static bool IsNeeded(Sequence sequence) =>
        Sweeps(sequence).Any(step => IsOpen(step.Settings(sequence.Sweep)));

    /// <exception cref="InputException">The bench file does not tell enough.</exception>
    public static Sequence For(Sequence sequence, Bench bench)
    {
        if (!IsNeeded(sequence))
        {
            return sequence;
        }

        var nominal = new NominalCoupler(sequence);
        var limits = Sweeps(sequence).SelectMany(step => LimitsOf(step, sequence, nominal));
        var accuracy = WithoutCrosstalk(AccuracyFor(bench));
        MeasureStep Chosen(MeasureStep step) => step with { Chosen = Choose(step, sequence, nominal, accuracy) };
        List<string> missing = [.. nominal.Missing(accuracy, limits)];
        if (missing.Count > 0)
        {
            throw new InputException(
                $"{Phrase.File(sequence.Source.Name)}: `if-bandwidth: auto` goes by the bench's uncertainty, "
                    + $"and the bench file lacks {PlainText.List(missing)}."
            );
        }

        return sequence with
        {
            Steps =
            [
                .. sequence.Steps.Select(step =>
                    step switch
                    {
                        MeasureStep measure => Chosen(measure),
                        AdjustStep adjust => adjust with { Sweep = Chosen(adjust.Sweep) },
                        _ => step,
                    }
                ),
            ],
        };
    }

    /// <summary>What a run must say of a choice that rests on an assumption.</summary>
    public static IEnumerable<Finding> Findings(Sequence chosen, Bench bench) =>
        FindingCode.NoiseAssumed.FoundIf(
            bench.Accuracy.NoiseStatedAt is null && Sweeps(chosen).Any(step => step.Chosen is not null)
                ? "`if-bandwidth: auto` took the bench's noise floor to hold at 1 kHz. "
                    + "State it with `residuals.noise-floor-at`."
                : null
        );

    internal static BenchAccuracy AccuracyFor(Bench bench) =>
        bench.Accuracy with
        {
            NoiseStatedAt = bench.Accuracy.NoiseStatedAt ?? new NoiseConditions(1e3, PowerDbm: null, Averages: 1),
        };

    /// <summary>What each sweep will use, and about how long a unit's sweeps take.</summary>
    public static IEnumerable<string> Advice(Sequence chosen)
    {
        var sweeps = chosen
            .Steps.OfType<MeasureStep>()
            .Select(step => (step.Line, Settings: step.Settings(chosen.Sweep)))
            .ToList();
        foreach (var (line, settings) in sweeps.Distinct())
        {
            var bandwidths = settings.Parts().Select(part =>
                part.IfBandwidthHz is { } hz ? Formats.Hertz(hz) : "the analyzer's own"
            );
            yield return $"The sweep on line {line} has an IF bandwidth of {PlainText.List(bandwidths)}"
                + (settings.Averages > 1 ? $", with {settings.Averages} averages." : ".");
        }

        double seconds = sweeps
            .SelectMany(sweep => sweep.Settings.Parts())
            .Sum(part => part.Points * part.Averages / (part.IfBandwidthHz ?? double.NaN));
        if (double.IsFinite(seconds))
        {
            yield return $"A unit's sweeps take about {Formats.Fixed(seconds, seconds < 1 ? 3 : 1)} s for each port "
                + "that the analyzer drives.";
        }
    }

    /// <summary>
    /// A narrower bandwidth lowers whatever of the floor is noise, even where the interval cannot show it.
    /// </summary>
    private static BenchAccuracy WithoutCrosstalk(BenchAccuracy bench) =>
        bench with
        {
            Residuals = bench
                .Residuals.Append(new(Residual.Crosstalk, BandedFigure.Flat(300)))
                .DistinctBy(each => each.Key)
                .ToDictionary(),
        };

    private static IEnumerable<MeasureStep> Sweeps(Sequence sequence) =>
        sequence.Steps.Select(step => step is AdjustStep adjust ? adjust.Sweep : step).OfType<MeasureStep>();

    private static bool IsOpen(SweepSettings settings) =>
        settings.Parts().Any(part => part.IfBandwidthHz == SweepSettings.Auto);

    private static List<Limit> LimitsOf(MeasureStep step, Sequence sequence, NominalCoupler nominal)
    {
        var specification = sequence.Specification;
        var limits = specification
            .Limits.Where(limit => limit.Channel.Paths(specification.Definition).Intersect(step.Paths).Any())
            .ToList();
        return limits.Count > 0
            ? limits
            :
            [
                .. step
                    .Paths.Select(nominal.UsualLimit)
                    .Where(limit => limit.Channel.Paths(specification.Definition).All(specification.Paths!.Contains)),
            ];
    }

    private static SweepSettings Choose(
        MeasureStep step,
        Sequence sequence,
        NominalCoupler nominal,
        BenchAccuracy bench
    )
    {
        var settings = step.Settings(sequence.Sweep);
        var limits = LimitsOf(step, sequence, nominal);
        bool IsQuiet(SweepSettings part) =>
            limits.TrueForAll(limit =>
                new Band(Math.Max(limit.FromHz, part.StartHz), Math.Min(limit.ToHz, part.StopHz)) is var band
                    && band.FromHz > band.ToHz
                || nominal.Widening(limit, band, bench, step, part.NoiseOn(bench)) <= MostWidening
            );

        // Averaging costs as much time as a narrower bandwidth, so it begins only where the bandwidths end.
        var open = settings.Parts().Where(part => part.IfBandwidthHz == SweepSettings.Auto).ToList();
        int averages =
            settings.Averages > 1
                ? settings.Averages
                : AverageCounts.FirstOrDefault(
                    count =>
                        open.TrueForAll(part =>
                            IsQuiet(part with { IfBandwidthHz = BandwidthsHz[^1], Averages = count })
                        ),
                    AverageCounts[^1]
                );
        double? Widest(SweepSettings part) =>
            part.IfBandwidthHz != SweepSettings.Auto
                ? part.IfBandwidthHz
                : BandwidthsHz.FirstOrDefault(
                    hz =>
                        hz <= MostAboveStated * bench.NoiseStatedAt!.IfBandwidthHz
                        && IsQuiet(part with { IfBandwidthHz = hz, Averages = averages }),
                    BandwidthsHz[^1]
                );

        return settings with
        {
            Averages = averages,
            IfBandwidthHz = settings.Segments is null ? Widest(settings) : null,
            Segments = settings
                .Segments?.Zip(settings.Parts(), (segment, part) => segment with { IfBandwidthHz = Widest(part) })
                .ToList(),
        };
    }
}
