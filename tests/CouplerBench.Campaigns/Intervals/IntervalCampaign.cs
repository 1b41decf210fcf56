using CouplerBench.Campaigns.Plant;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Intervals;

/// <summary>Holds the stated intervals to the truth, on physics that owes nothing to the uncertainty model.</summary>
/// <param name="trials">For each scenario, and for each size of poor contact.</param>
public sealed class IntervalCampaign(int trials)
{
    private const double Coverage = 0.95;
    // About an ohm in the through of a short line cannot be told from the analyzer's errors or from the line's own
    // loss.
    private const double CoverageOfContacts = 0.9;
    private const double MostWidth = 1.5;

    private static readonly double[] ContactsOhm = [0.3, 1, 2, 5, 20, 100];

    private readonly Tally _tally = new();

    /// <param name="report">Takes a line for each result.</param>
    /// <param name="withContacts">They take five times as long as the rest.</param>
    public Tally Run(Action<string> report, bool withContacts = true)
    {
        report(OrdinaryLoad());
        foreach (var scenario in Scenario.All)
        {
            report(Coverages(scenario));
        }

        if (!withContacts)
        {
            return _tally;
        }

        foreach (
            var scenario in Scenario.All.Where(each =>
                each is { CorrectsLoads: true, Bounds: { LoadDb: 20, LeastShare: < 1 } }
            )
        )
        {
            report(
                $"{scenario.Name}, with a poor contact: "
                    + $"{string.Concat(ContactsOhm.Select(ohm => $"\n  {Contacts(scenario, ohm)}"))}"
            );
        }

        return _tally;
    }

    private static bool IsDoubted(RunResult result) => result.Findings.Any(finding => finding.Effect > Effect.Note);

    private static double Share<T>(IEnumerable<T> all, Func<T, bool> holds) =>
        all.Average(each => holds(each) ? 1.0 : 0);

    private static double AtCoverage(IEnumerable<double> values) =>
        values.Order().ToList() is var sorted ? sorted[(int)(Coverage * sorted.Count)] : 0;

    private List<(RunResult Result, List<Point> Points)> Trials(Scenario scenario, double? contactOhm = null) =>
        [
            .. Enumerable
                .Range(1, trials)
                .Select(seed =>
                {
                    var dice = new Dice(seed);
                    var unit = scenario.Unit(dice);
                    int hookups = scenario.Sequence.Hookups.Count();
                    var contact = contactOhm is { } ohm
                        ? new PoorContact(seed % hookups, seed / hookups % scenario.Ports, ohm)
                        : null;
                    var result = scenario.Test(unit, dice, contact);
                    return (result, TrueValues.Points(result, unit).ToList());
                }),
        ];

    private string OrdinaryLoad()
    {
        var runs = Trials(Scenario.OrdinaryLoad);
        var points = runs.SelectMany(run => run.Points).Where(point => point.Quantity == Quantity.Directivity);
        double errorDb = AtCoverage(points.Select(point => Math.Abs(point.Read - point.True)));
        double proven = Share(runs, run => run.Result.Verdict == Verdict.Pass);
        string line =
            $"With a 20 dB load, 30 dB reads within {errorDb:F2} dB at 95 % of its points, and {proven:P1} of the "
                + $"units prove 25 dB";
        _tally.Require(errorDb <= 1.5 && proven >= Coverage, line);
        return line;
    }

    private string Coverages(Scenario scenario)
    {
        var runs = Trials(scenario);
        var points = runs.SelectMany(run => run.Points).ToLookup(point => point.Quantity);
        var held = points.Select(alike => (alike.Key, Share: Share(alike, point => point.IsHeld))).ToList();
        var least = held.MinBy(each => each.Share);
        double width = 1 / AtCoverage(points[Quantity.Directivity].Select(point => point.ShareOfWidth));
        double doubted = Share(runs, run => IsDoubted(run.Result));
        string line =
            $"{scenario.Name}: directivity held {Share(points[Quantity.Directivity], point => point.IsHeld):P1} and is "
                + $"{width:F2} times as wide as it need be; "
            + $"{least.Key.Word()} held least, {least.Share:P1}; {doubted:P1} doubted";
        _tally.Require(
            least.Share >= Coverage
                && width <= MostWidth
                && doubted <= 0.01,
            line
        );
        return line;
    }

    /// <summary>A point of a run that is doubted needs no interval.</summary>
    private string Contacts(Scenario scenario, double ohm)
    {
        var runs = Trials(scenario, ohm);
        var safe = runs.SelectMany(run =>
                run.Points.Select(point => (point.Quantity, IsSafe: point.IsHeld || IsDoubted(run.Result)))
            )
            .GroupBy(
                point => point.Quantity,
                (quantity, alike) => (Quantity: quantity, Share: Share(alike, point => point.IsSafe))
            )
            .ToList();
        var least = safe.MinBy(each => each.Share);
        string line =
            $"{ohm} Ω is doubted in {Share(runs, run => IsDoubted(run.Result)):P0} of the runs, and else allowed for "
                + $"at {least.Share:P1} of the points or more ({least.Quantity.Word()})";
        _tally.Require(least.Share >= CoverageOfContacts, $"{scenario.Name}, with a contact of {line}");
        return line;
    }
}
