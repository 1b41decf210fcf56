using System.Numerics;
using CouplerBench.Core.Benches;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Sequences;

public enum Spacing
{
    Linear,
    Log,
}

/// <summary>One linear stretch of a segmented sweep.</summary>
public sealed record Segment(double StartHz, double StopHz, int Points, double? IfBandwidthHz);

/// <summary>
/// How to sweep, or how an analyzer did. Bandwidth and power stay as the analyzer has them where they are null.
/// </summary>
public sealed record SweepSettings(
    double StartHz,
    double StopHz,
    int Points,
    Spacing Spacing,
    double? IfBandwidthHz,
    double? PowerDbm,
    int Averages
)
{
    /// <summary>Stands for a bandwidth that is yet to be chosen for the bench.</summary>
    public const double Auto = 0;

    /// <summary>
    /// In ascending order; null for a plain sweep. The other members then give their ends and their total.
    /// </summary>
    public IReadOnlyList<Segment>? Segments { get; init; }

    /// <summary>Each segment as a plain sweep of its own.</summary>
    public IEnumerable<SweepSettings> Parts() =>
        Segments?.Select(each => new SweepSettings(
            each.StartHz,
            each.StopHz,
            each.Points,
            Spacing.Linear,
            each.IfBandwidthHz ?? IfBandwidthHz,
            PowerDbm,
            Averages
        )) ?? [this];

    /// <summary>The frequencies of a run. One at which two segments meet is there once.</summary>
    public double[] CreateAxis() => Segments is null ? SweptAxis() : [.. SweptAxis().Distinct()];

    public bool Equals(SweepSettings? other) =>
        other is not null
        && (StartHz, StopHz, Points, Spacing, IfBandwidthHz, PowerDbm, Averages)
            == (
                other.StartHz,
                other.StopHz,
                other.Points,
                other.Spacing,
                other.IfBandwidthHz,
                other.PowerDbm,
                other.Averages
            )
        && (Segments ?? []).SequenceEqual(other.Segments ?? []);

    public override int GetHashCode() => HashCode.Combine(StartHz, StopHz, Points, IfBandwidthHz, PowerDbm, Averages);

    /// <summary>The frequencies as the analyzer steps through them.</summary>
    public double[] SweptAxis() =>
        Segments is null
            ? FrequencyAxis.Create(StartHz, StopHz, Points, Spacing == Spacing.Log)
            : [.. Parts().SelectMany(part => part.SweptAxis())];

    /// <summary>
    /// Puts a swept trace on <see cref="CreateAxis"/>. Where two segments meet, the narrower bandwidth's reading stays.
    /// </summary>
    public Complex[] OnAxis(Complex[] swept)
    {
        if (Segments is null)
        {
            return swept;
        }

        var kept = new List<Complex>(swept.Length);
        int at = 0;
        foreach (var (index, segment) in Segments.Index())
        {
            bool meets = index > 0 && Segments[index - 1].StopHz == segment.StartHz;
            if (meets && segment.IfBandwidthHz < Segments[index - 1].IfBandwidthHz)
            {
                kept[^1] = swept[at];
            }

            kept.AddRange(swept.AsSpan(at, segment.Points)[(meets ? 1 : 0)..]);
            at += segment.Points;
        }

        return [.. kept];
    }

    /// <summary>A sweep that was taken with these settings, with the noise that they give on this bench.</summary>
    public Sweep WithNoise(Sweep sweep, Bench bench) => sweep with { NoiseScale = NoiseOn(bench.Accuracy) };

    internal NoiseScale NoiseOn(BenchAccuracy bench)
    {
        var parts = Parts().ToList();
        return new NoiseScale(
            [
                .. parts.Select(
                    (part, i) =>
                        (
                            new Band(
                                i == 0 ? 0 : Math.Min(part.StartHz, parts[i - 1].StopHz + 1),
                                i == parts.Count - 1 ? double.PositiveInfinity : part.StopHz + 1
                            ),
                            bench.NoiseFactor(new NoiseConditions(part.IfBandwidthHz, PowerDbm, Averages))
                        )
                ),
            ]
        );
    }

    public bool HasAxisOf(SweepSettings other) =>
        FrequencyAxis.Same(StartHz, other.StartHz)
        && FrequencyAxis.Same(StopHz, other.StopHz)
        && Points == other.Points;
}
