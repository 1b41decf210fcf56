using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>What is left of the analyzer's errors after calibration. The names are the bench file's keys.</summary>
internal enum Residual
{
    Directivity,
    SourceMatch,
    LoadMatch,
    ReflectionTracking,
    TransmissionTracking,
    NoiseFloor,
    Repeatability,

    /// <summary>What leaks past the unit inside the analyzer. No bandwidth and no power makes it smaller.</summary>
    Crosstalk,

    /// <summary>Of a cable that is moved. It is in degrees for each GHz, and not in dB.</summary>
    PhaseStability,
}

/// <summary>A figure in dB that may differ from band to band.</summary>
internal sealed record BandedFigure(IReadOnlyList<(Band Band, double Db)> Bands)
{
    public static BandedFigure Flat(double db) => new([(Band.Everything, db)]);

    /// <summary>
    /// The linear figure at each frequency, or null if a point lies in no band. Where bands meet, the worse one counts.
    /// </summary>
    public double[]? Linear(double[] frequencyHz, Func<double, double> toLinear)
    {
        var values = new double[frequencyHz.Length];
        Array.Fill(values, -1);
        foreach (var (band, db) in Bands)
        {
            double linear = toLinear(db);
            var (start, end) = band.Points(frequencyHz);
            for (int i = start; i < end; i++)
            {
                values[i] = Math.Max(values[i], linear);
            }
        }

        return values.Contains(-1) ? null : values;
    }
}

/// <summary>How good a load is.</summary>
/// <param name="ReturnLoss">The bound on its reflection.</param>
/// <param name="Data">The load's measured reflection, if it is characterised.</param>
/// <param name="Residual">The bound on what a correction leaves of it.</param>
internal sealed record LoadAccuracy(BandedFigure? ReturnLoss, Network? Data = null, BandedFigure? Residual = null);

/// <summary>The settings of a sweep that its noise depends on. Null is a setting that is not known.</summary>
internal sealed record NoiseConditions(double? IfBandwidthHz, double? PowerDbm, int Averages);

/// <summary>Everything known about a bench that bears on uncertainty.</summary>
internal sealed record BenchAccuracy(
    IReadOnlyDictionary<Residual, BandedFigure> Residuals,
    IReadOnlyDictionary<string, LoadAccuracy> Loads
)
{
    public static BenchAccuracy None { get; } =
        new(new Dictionary<Residual, BandedFigure>(), new Dictionary<string, LoadAccuracy>());

    /// <summary>The settings at which the noise floor was stated; null if the bench does not say.</summary>
    public NoiseConditions? NoiseStatedAt { get; init; }

    /// <summary>Whether a switch matrix makes a hook-up, with cables and terminations of its own.</summary>
    public Predicate<Hookup> IsSwitched { get; init; } = _ => false;

    /// <summary>Otherwise the residuals do not hold for the sweeps at hand.</summary>
    public bool FullyCorrected { get; init; } = true;

    /// <summary>In radians; null if the bench does not say.</summary>
    public double[]? CablePhase(double[] frequencyHz) =>
        Residuals.GetValueOrDefault(Residual.PhaseStability)?.Linear(frequencyHz, double.DegreesToRadians) is { } perGhz
            ? Points.Each(perGhz.Length, i => perGhz[i] * frequencyHz[i] / 1e9)
            : null;

    /// <summary>By how much a sweep's noise, as an amplitude, exceeds the stated floor.</summary>
    public double NoiseFactor(NoiseConditions sweep) =>
        NoiseStatedAt is not { } stated
            ? 1
            : Math.Sqrt(((sweep.IfBandwidthHz / stated.IfBandwidthHz) ?? 1) * stated.Averages / sweep.Averages)
                * Decibel.Magnitude((sweep.PowerDbm - stated.PowerDbm) ?? 0);

    /// <summary>The most that a load reflects, by band; null if the bench does not say.</summary>
    public BandedFigure? Bound(string load, bool corrected)
    {
        var known = Loads.GetValueOrDefault(load);
        if (corrected || known?.ReturnLoss is not null || known?.Data is not { } data)
        {
            return corrected ? known?.Residual : known?.ReturnLoss;
        }

        double residual = known.Residual?.Bands.Max(band => Decibel.Magnitude(band.Db)) ?? 0;
        return BandedFigure.Flat(Decibel.Loss(data.Parameters[new(1, 1)].Max(Decibel.Abs) + residual));
    }

    /// <summary>A characterised load's complex reflection on an axis.</summary>
    public Complex[] Reflection(string load, double[] frequencyHz)
    {
        if (Loads.GetValueOrDefault(load)?.Data is not { } data)
        {
            throw new InputException(
                $"the load {PlainText.Quote(load)} is not characterised. Give it `data: FILE.s1p` in the bench file."
            );
        }

        if (!Band.Of(data.FrequencyHz).Covers(Band.Of(frequencyHz)))
        {
            throw new InputException(
                $"the data of the load {PlainText.Quote(load)} covers {Band.Of(data.FrequencyHz)}, "
                    + $"but the sweep is {Band.Of(frequencyHz)}."
            );
        }

        Coarseness.Require(data, $"the data of the load {PlainText.Quote(load)}", frequencyHz, FrequencyAxis.Resample);
        return FrequencyAxis.Resample(data.FrequencyHz, data.Parameters[new(1, 1)], frequencyHz);
    }
}
