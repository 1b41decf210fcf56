using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;
using MathNet.Numerics.Distributions;

namespace CouplerBench.Reports.Statistics;

/// <summary>A crossed ANOVA gauge R&amp;R. All spreads are standard deviations.</summary>
public sealed record GaugeStudy(
    int Parts,
    int Operators,
    int Trials,
    double Repeatability,
    double Reproducibility,
    double PartToPart,
    double InteractionP
)
{
    private const double Significance = 0.05;
    private const int UsualParts = 10;

    public double Gauge => double.Hypot(Repeatability, Reproducibility);

    public double Total => double.Hypot(Gauge, PartToPart);

    /// <summary>How many distinct categories of part the gauge can tell apart.</summary>
    public double Categories => HasRepeatability ? Math.Floor(1.41 * PartToPart / Gauge) : double.NaN;

    /// <summary>The width between two limits, or twice the distance from the mean to a single one.</summary>
    public double Tolerance { get; init; } = double.NaN;

    /// <summary>False if the trials of every cell read the same, but for rounding.</summary>
    public bool HasRepeatability { get; init; } = true;

    /// <summary>What is wrong with the study itself.</summary>
    public IEnumerable<string> Problems
    {
        get
        {
            if (!HasRepeatability)
            {
                yield return "Every repeat read exactly the same, "
                    + "so the study shows no repeatability and cannot grade the gauge. "
                    + "Measure each trial anew, and take the unit off and connect it again in between.";
            }
            else if (Categories < 2)
            {
                yield return "The serials hardly differ by more than the gauge scatters. "
                    + "Choose units that span the process, or go by the share of tolerance.";
            }

            if (Parts < UsualParts)
            {
                yield return $"With {Parts} serials, the spread from part to part is rough. "
                    + $"A usual study has {UsualParts}.";
            }
        }
    }

    public bool InteractionPooled => !(InteractionP <= Significance);

    public double OfTolerance(double sigma) => Tolerance > 0 ? 6 * sigma / Tolerance : double.NaN;

    /// <param name="cells">The trials, by part and then by operator.</param>
    public static GaugeStudy Of(double[][][] cells)
    {
        var (p, o, r) = (cells.Length, cells[0].Length, cells[0][0].Length);
        double mean = cells.SelectMany(part => part.SelectMany(cell => cell)).Average();
        double Squares(IEnumerable<double> values, double about) =>
            values.Sum(value => (value - about) * (value - about));
        double parts = o * r * Squares(cells.Select(part => part.Average(cell => cell.Average())), mean);
        double operators =
            p * r * Squares(Enumerable.Range(0, o).Select(j => cells.Average(part => part[j].Average())), mean);
        double error = cells.Sum(part => part.Sum(cell => Squares(cell, cell.Average())));
        double interaction = Math.Max(
            0,
            (r * Squares(cells.SelectMany(part => part.Select(cell => cell.Average())), mean)) - parts - operators
        );

        var (interactionFreedom, errorFreedom) = ((p - 1) * (o - 1), p * o * (r - 1));
        var (interactionSquare, errorSquare) = (interaction / interactionFreedom, error / errorFreedom);
        double chance =
            errorSquare > 0 ? 1 - FisherSnedecor.CDF(interactionFreedom, errorFreedom, interactionSquare / errorSquare)
            : interaction > 0 ? 0
            : 1;
        if (chance > Significance)
        {
            interactionSquare = errorSquare = (interaction + error) / (interactionFreedom + errorFreedom);
        }

        double byOperator = Math.Max(0, ((operators / (o - 1)) - interactionSquare) / (p * r));
        double byInteraction = Math.Max(0, (interactionSquare - errorSquare) / r);
        double byPart = Math.Max(0, ((parts / (p - 1)) - interactionSquare) / (o * r));
        return new GaugeStudy(
            p,
            o,
            r,
            Math.Sqrt(errorSquare),
            Math.Sqrt(byOperator + byInteraction),
            Math.Sqrt(byPart),
            chance
        )
        {
            HasRepeatability = Math.Sqrt(error / errorFreedom) > 1e-9 * Math.Max(1, Math.Abs(mean)),
        };
    }

    /// <summary>A study for each check, over serials and operators.</summary>
    /// <exception cref="InputException">
    /// The runs do not fill a crossed design; the message lists the missing cells.
    /// </exception>
    public static List<(CheckKey Key, GaugeStudy Study)> OfRuns(IEnumerable<Run> newestFirst, bool simulated)
    {
        var runs = newestFirst
            .Where(run => GaugePlan.IsTrial(run) && run.Operator is not null && run.Simulated == simulated)
            .Reverse()
            .ToList();
        var studies = CheckKey
            .Group(runs)
            .Where(check => check.Key.Limit.Question?.Expected is null)
            .Select(check =>
                (
                    check.Key,
                    Of(Cells([.. check.Select(entry => (entry.Run, entry.Check.Worst))])) with
                    {
                        Tolerance = ToleranceOf([.. check]),
                    }
                )
            )
            .ToList();
        if (studies.Count == 0)
        {
            throw TooFew(0, 0);
        }

        return studies;
    }

    private static double ToleranceOf(List<(Run Run, Check Check)> trials)
    {
        var limit = trials[0].Check.Limit;
        var opposite = trials[0]
            .Run.Checks.Select(check => check.Limit)
            .FirstOrDefault(other =>
                other.Side != limit.Side && other with { Side = limit.Side, Value = limit.Value } == limit
            );
        return opposite is not null
            ? Math.Abs(opposite.Value - limit.Value)
            : 2 * trials.Average(trial => trial.Check.Margin);
    }

    private static double[][][] Cells(List<(Run Run, double Value)> trials)
    {
        const int MostListed = 30;
        var serials = trials.Select(trial => trial.Run.Serial).Distinct().ToList();
        var operators = trials.Select(trial => trial.Run.Operator!).Distinct().ToList();
        if (serials.Count < 2 || operators.Count < 2)
        {
            throw TooFew(serials.Count, operators.Count);
        }

        // The design is as deep as most of its cells. A cell that has more uses its first trials.
        var cells = trials.ToLookup(trial => (trial.Run.Serial, trial.Run.Operator!), trial => trial.Value);
        int depth = Math.Max(2, cells.CountBy(cell => cell.Count()).MaxBy(size => (size.Value, size.Key)).Key);
        var missing = (
            from serial in serials
            from name in operators
            let count = cells[(serial, name)].Count()
            where count < depth
            select $"  serial {PlainText.Quote(serial)} by operator {PlainText.Quote(name)} has {count} of {depth} runs"
        ).ToList();
        if (missing.Count != 0)
        {
            throw new InputException([
                $"The gauge study is missing {PlainText.Count(missing.Count, "cell")}. "
                    + "Test these, or narrow the filter:",
                .. missing.Take(MostListed),
            ]);
        }

        return
        [
            .. serials.Select(serial =>
                operators.Select(name => cells[(serial, name)].Take(depth).ToArray()).ToArray()
            ),
        ];
    }

    private static InputException TooFew(int serials, int operators) =>
        new(
            $"A gauge study needs at least 2 serials, each tested twice by at least 2 operators "
                + $"({Phrase.Field("operator")}). "
                + $"These runs have {PlainText.Count(serials, "serial")} and "
                + $"{PlainText.Count(operators, "operator")}."
        );
}
