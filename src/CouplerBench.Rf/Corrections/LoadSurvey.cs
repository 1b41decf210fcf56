using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>
/// Decides what the sweeps show of each load, and which loads may be taken out. That takes two estimates that agree:
/// from a load's file, from one end of its line, or from the other.
/// </summary>
internal sealed class LoadSurvey
{
    // No two hook-ups of a real bench agree better than this.
    private const double Floor = 0.001;

    // Most of what is seen must fit a contact before a contact is blamed.
    private const double GoodFit = 0.8;

    private readonly Measurement _pieces;
    private readonly BenchAccuracy _bench;
    private readonly List<LoadEstimate> _estimates;
    private readonly Dictionary<string, Complex[]> _data;
    private readonly List<string> _seenTwice;
    private readonly CouplerMatrix _matrix;
    private readonly SumErrors _errors;
    private readonly LoadSolver.Solution _solution;

    private LoadSurvey(Measurement pieces, List<LoadEstimate> estimates, BenchAccuracy bench)
    {
        (_pieces, _estimates, _bench) = (pieces, estimates, bench);
        var counts = estimates.CountBy(estimate => estimate.Load).ToDictionary();
        _data = counts
            .Keys.Where(HasData)
            .ToDictionary(load => load, load => bench.Reflection(load, pieces.FrequencyHz));
        _seenTwice = [.. counts.Keys.Where(load => counts[load] > 1 || _data.ContainsKey(load))];
        _matrix = CouplerMatrix.Uncorrected(pieces);
        _errors = new SumErrors(pieces, _matrix, bench);
        _solution = Solve(_seenTwice);
        Loads = [.. counts.Keys.Select(Find)];
    }

    public IReadOnlyList<FoundLoad> Loads { get; }

    private int Count => _pieces.FrequencyHz.Length;

    /// <summary>Null if the sweeps show no load.</summary>
    /// <param name="measurement">Only sweeps that no other correction combines.</param>
    public static LoadSurvey? Of(Measurement measurement, BenchAccuracy bench)
    {
        var pieces = measurement with
        {
            Sweeps =
            [
                .. measurement.Sweeps.Select(sweep => sweep with { Hookup = LoadPieces.Of(sweep.Hookup, bench) }),
            ],
        };
        return LoadEstimate.All(pieces) is { Count: > 0 } estimates ? new LoadSurvey(pieces, estimates, bench) : null;
    }

    /// <summary>Null if no load is confirmed.</summary>
    public LoadRemoval? Removal()
    {
        var confirmed = Loads.Where(load => load.State == LoadState.Confirmed).ToList();
        if (confirmed.Count == 0)
        {
            return null;
        }

        var solution =
            confirmed.Count == _seenTwice.Count ? _solution : Solve(confirmed.ConvertAll(load => load.Piece));
        return new LoadRemoval(confirmed, solution.Sweeps, _matrix);
    }

    private bool HasData(string load) =>
        _bench.Loads.GetValueOrDefault(load)?.Data is { } data
        && Band.Of(data.FrequencyHz).Covers(Band.Of(_pieces.FrequencyHz));

    private LoadSolver.Solution Solve(List<string> loads) =>
        LoadSolver.Solve(
            _pieces,
            _data.Where(load => loads.Contains(load.Key)).ToDictionary(),
            _estimates,
            loads.Except(_data.Keys)
        );

    private FoundLoad Find(string piece)
    {
        var estimates = _estimates.FindAll(estimate => estimate.Load == piece);
        var load = new FoundLoad(piece, LoadState.SeenOnce, _solution.Estimates[estimates[0]], [])
        {
            Sweeps =
            [
                .. estimates.SelectMany(estimate => estimate.Sum.Terms).Select(term => term.Sweep).Distinct().Order(),
            ],
            Ports = [.. estimates.SelectMany(PortsOf).Distinct().Order()],
            Worse = estimates.Select(WorseBy).MaxBy(worse => worse?.Most),
        };
        return _seenTwice.Contains(piece) ? Compared(load, estimates) : load;
    }

    /// <summary>Where the load stood while an estimate saw it best.</summary>
    private IEnumerable<Port> PortsOf(LoadEstimate estimate) =>
        estimate
            .Sum.Terms.Select(term => _pieces.Sweeps[term.Sweep].Hookup)
            .SelectMany(hookup => hookup.LoadedPorts.Where(port => hookup.End(port) == estimate.Load))
            .OrderBy(port =>
                _matrix.RoundTrip(estimate.SeenFrom, port) is { } trip ? Quantile.Loss(trip) : double.MaxValue
            )
            .Take(1);

    private FoundLoad Compared(FoundLoad load, List<LoadEstimate> estimates)
    {
        var reflection = _solution.Loads[load.Piece];
        bool hasData = _data.ContainsKey(load.Piece);
        var mean = hasData
            ? ReflectionSum.None
            : estimates.Select(estimate => Weighted(estimate, estimates)).Aggregate((sum, next) => sum.Plus(next));
        double[] ofFile = hasData ? ResidualOfFile(load.Piece) : new double[Count];
        var deviations = estimates.ConvertAll(estimate => DeviationOf(estimate, mean, reflection, ofFile));
        var worst = deviations.MaxBy(deviation => deviation.Excess)!;
        var contacts = ContactFit.All(worst.Sum, worst.Values, worst.Sound, _pieces.Sweeps, _matrix);

        // What the estimates differ by, beyond a sound bench's share, may be a contact that went into their mean.
        double[] sound = _errors.Of(mean, _seenTwice).Rms;
        double[] hidden = HiddenContact(mean, contacts);
        double[] residual = Points.Each(
            Count,
            i =>
            {
                double ofContact = Math.Max(
                    (hidden[i] * hidden[i]) - (2 * sound[i] * sound[i]),
                    deviations.Max(each => each.Unexplained[i])
                );
                return Math.Sqrt((sound[i] * sound[i]) + (ofFile[i] * ofFile[i]) + ofContact);
            }
        );
        bool isGood =
            !hasData
            && load.Worse is null
            && StatedFor(load.Piece) is { } stated
            && Quantile.Of(Count, i => stated[i] / sound[i]) < 1;
        return load with
        {
            State =
                !(worst.Excess <= 1) ? LoadState.Disputed
                : isGood ? LoadState.Good
                : LoadState.Confirmed,
            Reflection = reflection,
            Residual = residual,
            IsOnShortLine = !hasData && IsShort(load.Ports[0]),
            Contacts = [.. contacts.OrderByDescending(contact => contact.Explains)],
        };
    }

    /// <summary>Over most of the band, a wave comes back along the line within 60° of the phase that it had.</summary>
    private bool IsShort(Port end) =>
        _matrix.RoundTrip(end, SignalPath.FarEnd(end)) is { } trip
        && Quantile.Of(Count, i => Math.Abs(trip[i].Phase), 0.75) < Math.PI / 3;

    private static ReflectionSum Weighted(LoadEstimate estimate, List<LoadEstimate> all)
    {
        double[] share = LoadSolver.ShareOf(estimate, all);
        return estimate.Sum.Times(i => share[i]);
    }

    /// <summary>A load is measured about as well as the analyzer's directivity allows.</summary>
    private double[] ResidualOfFile(string load)
    {
        double usual = new BenchTolerance(_bench, _pieces.FrequencyHz).Directivity;
        return _bench.Bound(load, corrected: true)?.Linear(_pieces.FrequencyHz, Decibel.Magnitude)
            ?? Points.Each(Count, _ => usual);
    }

    private Deviation DeviationOf(LoadEstimate estimate, ReflectionSum mean, Complex[] reflection, double[] ofFile)
    {
        var (sum, seen) = (estimate.Sum.Minus(mean), _solution.Estimates[estimate]);
        var (values, error) = (Points.Each(Count, i => seen[i] - reflection[i]), _errors.Of(sum, _seenTwice));
        double[] ratio = Points.Each(Count, i => Decibel.Abs(values[i]) / (error.Most[i] + ofFile[i] + Floor));

        // An estimate that is wrong moves the mean by its share. It may be right about a load whose file is not.
        double[] share = LoadSolver.ShareOf(estimate, _estimates);
        double Pull(int i) => mean.Terms.Count == 0 ? 1 : share[i] / (1 - share[i]);
        double[] unexplained = Points.Each(
            Count,
            i =>
                Pull(i)
                * Pull(i)
                * Math.Max(0, Decibel.Power(values[i]) - (error.Rms[i] * error.Rms[i]) - (ofFile[i] * ofFile[i]))
        );
        return new Deviation(
            sum,
            values,
            error.Rms,
            unexplained,
            Math.Max(Quantile.Of(Count, i => ratio[i], 0.75), ratio.Max() / 2)
        );
    }

    /// <summary>A contact in the hook-up that both estimates share moves their mean more than it parts them.</summary>
    private double[] HiddenContact(ReflectionSum mean, List<ContactFit> contacts)
    {
        var most = new double[Count];
        foreach (
            var contact in contacts.Where(each => each.Hookup.Reaches(new(each.Port, SignalPath.FarEnd(each.Port))))
        )
        {
            var pattern = ContactFit.Pattern(mean, contact.Sweep, contact.Port, _matrix);
            most = Points.Each(Count, i => Math.Max(most[i], contact.Reflection * Decibel.Abs(pattern[i])));
        }

        return most;
    }

    private double[]? StatedFor(string piece) =>
        _bench.Bound(LoadPieces.NameOf(piece), corrected: false)?.Linear(_pieces.FrequencyHz, Decibel.Magnitude);

    private WorseLoad? WorseBy(LoadEstimate estimate)
    {
        var seen = _solution.Estimates[estimate];
        if (
            StatedFor(estimate.Load) is not { } stated
            || Enumerable.Range(0, Count).All(i => Decibel.Abs(seen[i]) <= stated[i])
        )
        {
            return null;
        }

        var error = _errors.Of(estimate.Sum, [.. _seenTwice, estimate.Load]);
        double[] excess = Points.Each(Count, i => Decibel.Abs(seen[i]) - error.Most[i] - Floor - stated[i]);
        int at = Array.IndexOf(excess, excess.Max());
        if (!(excess[at] > 0))
        {
            return null;
        }

        bool mayBeContact = ContactFit
            .All(estimate.Sum, seen, error.Rms, _pieces.Sweeps, _matrix)
            .Exists(fit => fit.Explains > GoodFit && fit.Hookup.AnalyzerPort(fit.Port) is not null);
        double most = Enumerable
            .Range(0, Count)
            .Where(i => excess[i] > 0)
            .Max(i => Decibel.Abs(seen[i]) + error.Rms[i]);
        return new WorseLoad(
            Decibel.Abs(seen[at]),
            _pieces.FrequencyHz[at],
            stated[at],
            Math.Min(most, 1),
            mayBeContact
        );
    }

    /// <summary>How one estimate differs from the load's value.</summary>
    /// <param name="Unexplained">The power of that, less a sound bench's.</param>
    /// <param name="Excess">Above 1 where no sound bench would show it.</param>
    private sealed record Deviation(
        ReflectionSum Sum,
        Complex[] Values,
        double[] Sound,
        double[] Unexplained,
        double Excess
    );
}
