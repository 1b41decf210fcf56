using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>
/// First-order errors of each measured path on a described bench. docs/method.md gives the equations.
/// </summary>
/// <param name="sweeps">
/// The sweeps behind the matrix, whose shared readings show how well the contacts repeated.
/// </param>
internal sealed class UncertaintyModel(CouplerMatrix matrix, BenchAccuracy bench, IReadOnlyList<Sweep>? sweeps = null)
{
    // A change of contact below this is lost in the bench's repeatability.
    private const double LeastContactChange = 1e-3;
    private const double CoverageFactor = 2;

    private readonly Dictionary<SignalPath, List<Term>?> _terms = [];
    private readonly Dictionary<Residual, double[]?> _residuals = [];
    private readonly Dictionary<Port, double[]?> _contacts = [];
    private readonly PathMagnitudes _magnitudes = new(matrix);
    private readonly FixtureLosses _fixtures = new(sweeps ?? [], matrix.FrequencyHz);
    private readonly SortedSet<string> _missing = new(StringComparer.Ordinal);
    private readonly int _points = matrix.FrequencyHz.Length;

    /// <summary>Otherwise a load that the sweeps show to be worse counts as they show it.</summary>
    public bool TrustsStatedLoads { get; init; }

    /// <summary>The bench file's keys that an interval needed and did not find.</summary>
    public IReadOnlyCollection<string> Missing => _missing;

    public IReadOnlyCollection<Assumption> Assumptions => _magnitudes.Assumptions;

    /// <summary>
    /// Half the 95 % interval of <see cref="PathFormula.Amplitude"/>, or null if a figure is missing.
    /// </summary>
    public double[]? HalfWidth(SignalPath[] paths, Quantity quantity)
    {
        if (Terms(paths, quantity) is not { } terms)
        {
            return null;
        }

        var variance = new double[_points];
        var randomVariance = new double[_points];
        var bound = new double[_points];
        foreach (var (term, sensitivity) in terms)
        {
            double weight = 1 / (term.Divisor * term.Divisor);
            bool random = term.Distribution == Distribution.Normal;
            for (int i = 0; i < _points; i++)
            {
                double size = term.Values[i] * sensitivity[i];
                variance[i] += size * size * weight;
                randomVariance[i] += random ? size * size * weight : 0;
                bound[i] += random ? 0 : size;
            }
        }

        // With one dominant bounded term, k = 2 would reach past anything that can happen.
        for (int i = 0; i < _points; i++)
        {
            bound[i] = Math.Min(
                CoverageFactor * Math.Sqrt(variance[i]),
                bound[i] + (CoverageFactor * Math.Sqrt(randomVariance[i]))
            );
        }

        return bound;
    }

    /// <summary>Each term of each path, with how much of it reaches the ratio.</summary>
    public List<(Term Term, double[] Sensitivity)>? Terms(SignalPath[] paths, Quantity quantity)
    {
        var perPath = Array.ConvertAll(paths, path =>
            _terms.TryGetValue(path, out var known) ? known : _terms[path] = TermsOf(path)
        );
        if (perPath.Contains(null))
        {
            return null;
        }

        var formula = new PathFormula(matrix, paths, quantity);
        var all = new List<(Term, double[])>();
        foreach (var (path, terms) in paths.Zip(perPath))
        {
            double[] sensitivity = formula.Sensitivity(path);
            all.AddRange(
                terms!
                    .Concat(new Channel(quantity, null).NeedsPhase ? CableTerms(path) : [])
                    .Select(term => (term, sensitivity))
            );
        }

        return all;
    }

    /// <summary>A cable that was moved since the calibration turns a path, and leaves its size alone.</summary>
    private IEnumerable<Term> CableTerms(SignalPath path) =>
        bench.CablePhase(matrix.FrequencyHz) is { } turn
            ? [Term.UShaped($"{path} cable's phase", Each(i => matrix[path]!.Magnitude[i] * turn[i]))]
            : [];

    private List<Term>? TermsOf(SignalPath path)
    {
        var entry = matrix[path]!;
        var idle = entry
            .Hookup.Ports.Where(port => port != path.From && port != path.To)
            .Select(port => (Port: port, Reflection: WorstTermination(entry, port)))
            .ToList();
        var tracking = Figure(path.IsReflection ? Residual.ReflectionTracking : Residual.TransmissionTracking);
        var sourceMatch = Figure(Residual.SourceMatch);
        var other = Figure(path.IsReflection ? Residual.Directivity : Residual.LoadMatch);
        var noise = Figure(Residual.NoiseFloor);
        var repeatability = Figure(Residual.Repeatability);
        if (
            tracking is null
            || sourceMatch is null
            || other is null
            || noise is null
            || repeatability is null
            || idle.Exists(port => port.Reflection is null)
        )
        {
            return null;
        }

        double[] m = entry.Magnitude;
        List<Term> terms = [.. idle.SelectMany(port => IdlePort(entry, port.Port, port.Reflection!, repeatability))];
        if (idle is [var first, var second] && BetweenIdlePorts(entry, first!, second!) is { } between)
        {
            terms.Add(between);
        }

        if (path.IsReflection)
        {
            terms.Add(Term.UShaped($"{path} analyzer directivity", other));
            terms.Add(Term.Vector($"{path} connector on {path.From}", repeatability));
            double contact = entry.Contacts.GetValueOrDefault(path.From);
            terms.AddRange(
                contact > LeastContactChange ? [Term.UShaped($"{path} contact at {path.From}", Each(_ => contact))] : []
            );
            terms.Add(Term.UShaped($"{path} mismatch", Each(i => sourceMatch[i] * m[i] * m[i])));
        }
        else
        {
            double[] input = _magnitudes[SignalPath.Reflection(path.From)];
            double[] output = _magnitudes[SignalPath.Reflection(path.To)];
            terms.Add(
                Term.UShaped(
                    $"{path} mismatch",
                    Each(i =>
                        m[i]
                        * (
                            (sourceMatch[i] * input[i])
                            + (other[i] * output[i])
                            + (sourceMatch[i] * other[i] * m[i] * m[i])
                        )
                    )
                )
            );
        }

        foreach (var port in path.IsReflection ? [] : new[] { path.From, path.To })
        {
            if (ContactChange(entry, port) is { } change)
            {
                terms.Add(Term.UShaped($"{path} contact at {port}", Each(i => m[i] * change[i])));
            }
        }

        foreach (var port in new[] { path.From, path.To }.Distinct())
        {
            if (_fixtures.Transmission(entry, port) is { } passed)
            {
                // A fixture is known as well as this bench measures, and the analyzer's errors grow by its loss.
                double[] match = _magnitudes[SignalPath.Reflection(port)];
                double[] leakage = Figure(Residual.Directivity) ?? other;
                terms.Add(
                    Term.Rectangular(
                        $"{path} fixture on {port}",
                        Each(i =>
                            path.IsReflection
                                ? (2 * m[i] * tracking[i]) + (leakage[i] * ((2 / (passed[i] * passed[i])) - 1))
                                : m[i] * (tracking[i] + (leakage[i] * match[i]))
                        )
                    )
                );
            }
        }

        terms.Add(Term.UShaped($"{path} tracking", Each(i => m[i] * tracking[i])));

        terms.AddRange(FloorTerms(entry, noise));
        terms.Add(new Term($"{path} repeatability", Distribution.Normal, 1, Each(i => m[i] * repeatability[i])));
        return terms;
    }

    /// <summary>
    /// A floor that is not split may be all crosstalk, so no setting may make it lower than it is stated.
    /// </summary>
    private IEnumerable<Term> FloorTerms(MatrixEntry entry, double[] floor)
    {
        var (path, noise) = (entry.Reading.Path, entry.NoiseScale.Apply(floor, matrix.FrequencyHz));
        if (
            bench.Residuals.GetValueOrDefault(Residual.Crosstalk)?.Linear(matrix.FrequencyHz, Decibel.Magnitude)
            is not { } crosstalk
        )
        {
            return
            [
                Term.Vector(
                    $"{path} noise and crosstalk",
                    _fixtures.Amplified(entry, Each(i => Math.Max(noise[i], floor[i])))
                ),
            ];
        }

        var ofNoise = Term.Vector($"{path} noise", _fixtures.Amplified(entry, noise));
        return path.IsReflection
            ? [ofNoise]
            : [ofNoise, Term.UShaped($"{path} crosstalk", _fixtures.Amplified(entry, crosstalk))];
    }

    /// <summary>
    /// A poor load hides a contact from the reflections, so the estimates of that load are asked too.
    /// </summary>
    private double[]? ContactChange(MatrixEntry entry, Port port)
    {
        var change = ContactChange(port);
        double fitted = entry.Contacts.GetValueOrDefault(port);
        return fitted > LeastContactChange ? Each(i => Math.Max(fitted, change?[i] ?? 0)) : change;
    }

    /// <summary>
    /// The relative change of transmission that a port's contact may have made, going by how its reflection changed
    /// between hook-ups. This covers what is too small or too narrow to raise a doubt.
    /// </summary>
    private double[]? ContactChange(Port port)
    {
        if (sweeps is null || _contacts.TryGetValue(port, out var change))
        {
            return _contacts.GetValueOrDefault(port);
        }

        var (tolerance, magnitudes) = (
            new BenchTolerance(matrix.WithLoadsAsSeen(bench), matrix.FrequencyHz),
            new PathMagnitudes(matrix)
        );
        foreach (
            var shared in sweeps
                .SelectMany((_, index) => SharedReflection.Of(sweeps, index))
                .Where(each => each.Port == port)
        )
        {
            var (unexplained, reflection, most) = (
                shared.Unexplained(tolerance, magnitudes),
                shared.After.Values,
                change
            );
            change = Each(i => Math.Max(most?[i] ?? 0, unexplained[i] / Math.Max(0.2, 1 - Decibel.Abs(reflection[i]))));
        }

        return _contacts[port] = change?.Max() > LeastContactChange ? change : null;
    }

    /// <summary>The wave that goes out to an idle port, is reflected there, and comes back to the receiver.</summary>
    private IEnumerable<Term> IdlePort(MatrixEntry entry, Port port, double[] reflection, double[] repeatability)
    {
        var path = entry.Reading.Path;
        double[] outward = _magnitudes[new(path.From, port)];
        double[] back = _magnitudes[new(port, path.To)];
        double[] match = _magnitudes[SignalPath.Reflection(port)];
        double[] returned = Each(i =>
            outward[i] * back[i] * reflection[i] / Math.Max(0.01, 1 - (match[i] * reflection[i]))
        );
        string end =
            entry.Hookups.All(hookup => hookup.AnalyzerPort(port) is not null) ? "load match"
            : entry.CorrectedPorts.Contains(port) || entry.TakenOut.ContainsKey(port) ? "load's residual"
            : "load";
        string source = $"{path} {end} on {port}";
        if (entry.TakenOut.ContainsKey(port))
        {
            // The load was measured through its connector.
            return [Term.Vector(source, returned)];
        }

        // A contact that changes a transmission by some share reflects as much.
        var connector = Term.Vector($"{path} connector on {port}", Each(i => outward[i] * back[i] * repeatability[i]));
        return [Term.UShaped(source, returned), connector];
    }

    /// <summary>The wave that both idle ports reflect in turn. Null where it is nothing beside the reading.</summary>
    private Term? BetweenIdlePorts(
        MatrixEntry entry,
        (Port Port, double[] Reflection) one,
        (Port Port, double[] Reflection) other
    )
    {
        if (entry.TakenOut.Count == 2)
        {
            return null;
        }

        // A load that was taken out still sends on what the other one returns.
        double[] Whole(Port port, double[] left) =>
            entry.TakenOut.TryGetValue(port, out var load)
                ? Each(i => Decibel.Abs(load.Reflection[i]) + left[i])
                : left;

        var path = entry.Reading.Path;
        var (a, b, across) = (
            Whole(one.Port, one.Reflection),
            Whole(other.Port, other.Reflection),
            _magnitudes[new(one.Port, other.Port)]
        );
        var (toOne, fromOne) = (_magnitudes[new(path.From, one.Port)], _magnitudes[new(one.Port, path.To)]);
        var (toOther, fromOther) = (_magnitudes[new(path.From, other.Port)], _magnitudes[new(other.Port, path.To)]);
        double[] values = Each(i => a[i] * across[i] * b[i] * ((toOne[i] * fromOther[i]) + (toOther[i] * fromOne[i])));
        return Quantile.Of(_points, i => values[i] / entry.Magnitude[i], 0.9) > LeastContactChange
            ? Term.UShaped($"{path} between the ends on {one.Port} and {other.Port}", values)
            : null;
    }

    private double[]? WorstTermination(MatrixEntry entry, Port port)
    {
        var worst = entry
            .Hookups.Select(hookup =>
                hookup.AnalyzerPort(port) is null && entry.TakenOut.TryGetValue(port, out var found)
                    ? found.Residual
                    : AtLeastAsSeen(
                        hookup.End(port),
                        Termination(hookup, port, entry.CorrectedPorts.Contains(port)),
                        entry.CorrectedPorts.Contains(port)
                    )
            )
            .Aggregate((a, b) => a is null || b is null ? null : Each(i => Math.Max(a[i], b[i])));

        // A fixture's own match is known only as well as a reflection is measured.
        return worst is not null && _fixtures.Transmission(entry, port) is not null
            ? (Figure(Residual.Directivity) is { } leakage ? Each(i => worst[i] + leakage[i]) : null)
            : worst;
    }

    private double[]? AtLeastAsSeen(string load, double[]? stated, bool corrected) =>
        stated is not null
        && !corrected
        && !TrustsStatedLoads
        && matrix.Loads.Where(found => found.Name == load).Max(found => found.Worse?.Most) is { } seen
            ? Each(i => Math.Max(stated[i], seen))
            : stated;

    private double[]? Termination(Hookup hookup, Port port, bool corrected)
    {
        if (hookup.AnalyzerPort(port) is not null)
        {
            return Figure(Residual.LoadMatch);
        }

        string name = hookup.End(port);
        var load = bench.Loads.GetValueOrDefault(name);
        if (!corrected && (load?.Data is null || load.ReturnLoss is not null))
        {
            return Require(load?.ReturnLoss, Decibel.Magnitude, $"loads.{name}.return-loss");
        }

        var residual = Require(load?.Residual, Decibel.Magnitude, $"loads.{name}.residual");
        if (corrected || residual is null)
        {
            return residual;
        }

        var known = bench.Reflection(name, matrix.FrequencyHz);
        return Each(i => known[i].Magnitude + residual[i]);
    }

    private double[]? Figure(Residual residual)
    {
        if (!_residuals.TryGetValue(residual, out var values))
        {
            bool relative =
                residual is Residual.ReflectionTracking or Residual.TransmissionTracking or Residual.Repeatability;
            values = Require(
                bench.Residuals.GetValueOrDefault(residual),
                relative ? Decibel.RelativeError : Decibel.Magnitude,
                $"residuals.{residual.Word()}"
            );
            _residuals[residual] = values;
        }

        return values;
    }

    private double[]? Require(BandedFigure? figure, Func<double, double> toLinear, string key)
    {
        var values = figure?.Linear(matrix.FrequencyHz, toLinear);
        if (values is null)
        {
            _missing.Add(figure is null ? key : $"{key} over the whole sweep");
        }

        return values;
    }

    private double[] Each(Func<int, double> value) => Points.Each(_points, value);
}
