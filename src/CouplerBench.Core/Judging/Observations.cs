using System.Numerics;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Judging;

/// <summary>All that was seen of a unit, before anything is made of it. It may come from a bench or a file.</summary>
public sealed record Observations(RunDetail Detail)
{
    /// <summary>The raw data, as far as the run got.</summary>
    public Measurement? Measurement { get; init; }

    /// <summary>What was read before an adjustment; null if there was none.</summary>
    public Measurement? AsFound { get; init; }

    public IReadOnlyList<RawSweep> RawSweeps { get; init; } = [];

    /// <summary>What was noticed while the data was taken.</summary>
    public IReadOnlyList<Finding> Findings { get; init; } = [];

    /// <summary>What the analyzer or the file said for itself.</summary>
    public IReadOnlyList<Evidence> Claims { get; init; } = [];

    /// <summary>The unit's deciding runs in the stages that limits compare it with, by stage.</summary>
    public IReadOnlyDictionary<string, RunRecord> EarlierStages { get; init; } = new Dictionary<string, RunRecord>();

    public bool Simulated { get; init; }

    /// <summary>What a stored run saw, without what was made of it.</summary>
    public static Observations Of(RunRecord record) =>
        new(record.Detail)
        {
            Measurement = record.Measurement,
            AsFound = record.AsFound?.Measurement,
            Findings = [.. record.Findings.Where(finding => finding.StaysWithData)],
            Claims = record.Evidence,
            Simulated = record.Run.Simulated,
        };

    /// <summary>
    /// A unit that has been trimmed cannot be measured as found again, so a retest keeps the first readings.
    /// </summary>
    public Observations WithAsFoundOf(RunRecord? brokenOff)
    {
        if (brokenOff is not { AsFound: { } found, Run: var run })
        {
            string? doubt = brokenOff is null
                ? null
                : $"Run {brokenOff.Run.ShortId} was interrupted and left no readings, so the unit may have been "
                    + $"adjusted before it was measured as found.";
            return this with { Findings = [.. Findings, .. FindingCode.AsFoundEarlier.FoundIf(doubt)] };
        }

        var note = FindingCode.AsFoundEarlier.Found(
            $"The readings as found are carried on from run {run.ShortId}, which {run.Ending}."
        );
        return this with
        {
            AsFound = found.Measurement,
            Detail = Detail with { SettingsAsFound = brokenOff.Detail.SettingsAsFound },
            Findings = [.. Findings, note],
        };
    }

    /// <summary>The bench's accuracy, with the loads that an imported file states.</summary>
    internal BenchAccuracy AccuracyOn(Bench bench)
    {
        var loads = bench.Accuracy.Loads.ToDictionary();
        foreach (var load in (Detail.StatedLoads ?? []).GroupBy(band => band.Name))
        {
            var bands = load.Select(band =>
                (new Band(band.FromHz, band.ToHz ?? double.PositiveInfinity), band.ReturnLossDb)
            );
            var known = loads.GetValueOrDefault(load.Key) ?? new LoadAccuracy(null);
            loads[load.Key] = known with { ReturnLoss = new BandedFigure([.. bands]) };
        }

        var accuracy = Findings.Any(finding => finding.Is(FindingCode.NoiseAssumed))
            ? BandwidthChoice.AccuracyFor(bench)
            : bench.Accuracy;
        return accuracy with { Loads = loads, FullyCorrected = CorrectionRule.MayBeFull(Detail.Calibration) };
    }

    /// <summary>
    /// Gives the sweeps the noise and the fixtures that they were taken with, which no stored trace holds.
    /// </summary>
    internal Measurement AsTaken(Measurement measurement, IReadOnlyList<SweepSettings>? settings, Bench bench)
    {
        Sweep Described(Sweep sweep, int index)
        {
            sweep = settings?.Count == measurement.Sweeps.Count ? settings[index].WithNoise(sweep, bench) : sweep;
            if (Detail.StatedFixtures?.Where(fixture => fixture.Sweep == index).ToList() is { Count: > 0 } stated)
            {
                return sweep with
                {
                    Fixtures = stated.ToDictionary(each => each.Port, each => LineOf(each, measurement)),
                };
            }

            return Detail.Fixtures is null ? sweep : sweep.Behind(bench.FixturesPassedIn(sweep.Hookup));
        }

        return measurement with { Sweeps = [.. measurement.Sweeps.Select(Described)] };
    }

    private static Fixture LineOf(StatedFixture stated, Measurement measurement)
    {
        var passed = Array.ConvertAll(stated.Passed, share => new Complex(share, 0));
        var data = Network.Of(
            measurement.FrequencyHz,
            measurement.ImpedanceOhm,
            [(new(2, 1), passed), (new(1, 2), passed)]
        );
        return new Fixture($"on {stated.Port}", data);
    }
}
