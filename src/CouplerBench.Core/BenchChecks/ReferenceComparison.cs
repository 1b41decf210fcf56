using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.BenchChecks;

/// <summary>Compares a measurement of the check standard with its reference. docs/method.md gives the rule.</summary>
/// <param name="Reference">Null if there is none that fits.</param>
/// <param name="Accepting">This measurement is to become the reference.</param>
public sealed record ReferenceComparison(RunRecord? Reference, bool Accepting)
{
    /// <summary>The most that a whole check of a sound bench fails by chance.</summary>
    public const double FalseAlarmRate = 1e-3;

    private const double UsualNoiseFloorDb = 90;

    /// <summary>Whether a sequence reads the same frequencies in the same hook-ups as the reference did.</summary>
    public static bool Fits(Sequence sequence, RunRecord reference) =>
        reference.Measurement is { } data
        && FrequencyAxis.Same(sequence.Sweep.CreateAxis(), data.FrequencyHz)
        && sequence.Deciding.Select(step => step.Hookup).SequenceEqual(data.Sweeps.Select(sweep => sweep.Hookup));

    internal Deviation Compare(Observations observed, Bench bench, IEnumerable<Finding> findings)
    {
        var checks = Reference is null ? [] : Distances(observed, Reference, bench);
        double worst = checks.Select(each => each.Worst).DefaultIfEmpty().Max();
        bool disagrees = Accepting && worst > 1;
        string[] lacking =
        [
            .. new[] { Residual.Repeatability, Residual.NoiseFloor }
                .Where(each => !bench.Accuracy.Residuals.ContainsKey(each))
                .Select(each => $"residuals.{each.Word()}"),
        ];
        List<Finding> all =
        [
            .. findings.Where(finding => !finding.Is(FindingCode.CloseToLimit)),
            .. FindingCode.CheckAssumed.FoundIf(
                Reference is not null && lacking.Length > 0
                    ? $"The bench file lacks {PlainText.List(lacking)}, "
                        + "so the comparison allows what a mediocre bench would need."
                    : null
            ),
            .. FindingCode.NewReference.FoundIf(
                disagrees
                    ? $"This measurement disagrees with the former reference: its En reaches {Formats.Fixed(worst, 1)}."
                    : null
            ),
        ];
        return new Deviation(disagrees ? [] : checks, all, Accepting);
    }

    private static List<Check> Distances(Observations check, RunRecord reference, Bench bench)
    {
        var accuracy = bench.Accuracy;
        var (now, then) = (
            CouplerMatrix.From(check.Measurement!, accuracy),
            CouplerMatrix.From(reference.Measurement!, accuracy)
        );
        double[] axis = now.FrequencyHz;
        var traces = (
            from quantity in new[]
            {
                Quantity.Coupling,
                Quantity.Isolation,
                Quantity.InsertionLoss,
                Quantity.ReturnLoss,
            }
            from channel in Channel.All(quantity, default)
            let path = channel.Paths(default)[0]
            where now[path] is not null && then[path] is not null
            select (Channel: channel, Path: path)
        ).ToList();

        // A normal deviation exceeds k with a chance below exp(−k²/2), and the chances of all points at most add up.
        double k = Math.Sqrt(2 * Math.Log(traces.Count * axis.Length / FalseAlarmRate));
        var spread = new RepeatSpread(now, check.Measurement!.Sweeps, accuracy, UsualNoiseFloorDb);
        bool sameCalibration =
            check.Detail.Calibration is { Date: not null } calibration && calibration == reference.Detail.Calibration;
        return traces.ConvertAll(trace =>
        {
            var (random, systematic, loads) = (
                spread.Random(trace.Path),
                spread.Systematic(trace.Path),
                spread.OfLoads(trace.Path)
            );
            var (value, expected) = (now[trace.Path]!.Reading.Values, then[trace.Path]!.Reading.Values);
            double[] en =
            [
                .. random.Select(
                    (sigma, i) =>
                        Math.Abs(value[i].Magnitude - expected[i].Magnitude)
                        / ((k * Math.Sqrt(2) * sigma) + loads[i] + (sameCalibration ? 0 : 2 * systematic[i]))
                ),
            ];
            int at = Array.IndexOf(en, en.Max());
            return new Check(
                new Limit(trace.Channel, Side.Max, 1, axis[0], axis[^1]) { OnDeviation = true },
                en[at],
                axis[at],
                null,
                null,
                en[at] <= 1 ? CheckVerdict.Pass : CheckVerdict.Fail
            );
        });
    }
}

/// <summary>How far a check standard read from its reference.</summary>
internal sealed record Deviation(List<Check> Checks, List<Finding> Findings, bool IsNewReference);
