using System.Numerics;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Corrections;

/// <summary>How far a sound bench moves a sum of reflections.</summary>
/// <param name="Rms">Of the error's vector, with every bounded error at its bound.</param>
/// <param name="Most">What it hardly ever exceeds.</param>
internal sealed record SumError(double[] Rms, double[] Most);

/// <summary>
/// Carries a bench's errors into sums of reflections. An error that several readings share is added up with their
/// weights first, so one analyzer port's directivity cancels in the difference of two of its readings.
/// </summary>
internal sealed class SumErrors
{
    private const double UsualDegreesPerGhz = 0.1;
    private const double UsualLoadDb = 20;

    private readonly IReadOnlyList<Sweep> _sweeps;
    private readonly BenchAccuracy _bench;
    private readonly BenchTolerance _tolerance;
    private readonly CouplerMatrix _matrix;
    private readonly PathMagnitudes _magnitudes;
    private readonly double[] _axisHz;
    private readonly double[] _directivity;
    private readonly double[] _sourceMatch;
    private readonly double[] _loadMatch;
    private readonly double[] _scale;
    private readonly double[] _contact;

    /// <param name="matrix">The measurement's, uncorrected.</param>
    public SumErrors(Measurement measurement, CouplerMatrix matrix, BenchAccuracy bench)
    {
        (_sweeps, _matrix, _bench, _axisHz) = (measurement.Sweeps, matrix, bench, measurement.FrequencyHz);
        double passed = new FixtureLosses(_sweeps, _axisHz).Least;
        _tolerance = new BenchTolerance(bench, _axisHz) { LeastPassed = passed };
        _magnitudes = new PathMagnitudes(matrix);
        double[] Figure(Residual residual, double otherwise) =>
            (bench.FullyCorrected && passed == 1 ? bench.Residuals.GetValueOrDefault(residual) : null)?.Linear(
                _axisHz,
                Decibel.Magnitude
            ) ?? Each(_ => otherwise);

        // A fixture's own match is known only as well as a reflection is measured.
        double ofFixture = passed < 1 ? _tolerance.Directivity : 0;
        _directivity = Figure(Residual.Directivity, _tolerance.Directivity);
        _sourceMatch = Figure(Residual.SourceMatch, _tolerance.SourceMatch);
        _loadMatch = Figure(Residual.LoadMatch, _tolerance.LoadMatch + ofFixture);
        var phase =
            bench.CablePhase(_axisHz) ?? Each(i => double.DegreesToRadians(UsualDegreesPerGhz * _axisHz[i] / 1e9));
        var (tracking, repeatability) = (_tolerance.Tracking, _tolerance.Repeatability);
        _scale = Each(i => double.Hypot(tracking, 2 * phase[i]));
        _contact = Each(_ => repeatability);
    }

    /// <param name="accountedFor">The loads whose reflections are no error, wherever their way is known.</param>
    public SumError Of(ReflectionSum sum, IReadOnlyCollection<string> accountedFor)
    {
        var (power, bounded, random) = (
            new double[_axisHz.Length],
            new double[_axisHz.Length],
            new double[_axisHz.Length]
        );
        foreach (
            var shared in sum.Terms.SelectMany(term => SourcesOf(term, accountedFor)).GroupBy(source => source.Cause)
        )
        {
            var (sources, first) = (shared.ToArray(), shared.First());
            for (int i = 0; i < power.Length; i++)
            {
                var weight = Complex.Zero;
                foreach (var source in sources)
                {
                    weight += source.Reach is null ? source.Weight[i] : source.Weight[i] * source.Reach[i];
                }

                double square = Decibel.Power(weight) * first.Size[i] * first.Size[i];
                power[i] += square;
                random[i] += first.IsRandom ? square : 0;
                bounded[i] += first.IsRandom ? 0 : Math.Sqrt(square);
            }
        }

        return new SumError(Each(i => Math.Sqrt(power[i])), Each(i => bounded[i] + (3 * Math.Sqrt(random[i]))));
    }

    private IEnumerable<Source> SourcesOf(WeightedReflection term, IReadOnlyCollection<string> accountedFor)
    {
        var (sweep, port, weight) = (_sweeps[term.Sweep], term.Port, term.Weight);
        var (hookup, read) = (sweep.Hookup, sweep.Find(SignalPath.Reflection(port))!.Values);

        // Each route has cables of its own to an analyzer port.
        string Cable(Port on) => _bench.IsSwitched(hookup) ? $"{on} in {hookup}" : hookup.End(on);

        yield return new Source($"directivity of {Cable(port)}", _directivity, weight, null);
        yield return new Source($"tracking of {Cable(port)}", _scale, weight, read);
        yield return new Source(
            $"source match of {Cable(port)}",
            _sourceMatch,
            weight,
            Points.Each(read.Length, i => read[i] * read[i])
        );
        yield return new Source($"contact on {port} in {term.Sweep}", _contact, weight, null) { IsRandom = true };
        if (_tolerance.NoiseFloor(sweep) is { } noise)
        {
            yield return new Source($"noise of {port} in {term.Sweep}", noise, weight, null) { IsRandom = true };
        }

        foreach (var other in hookup.Ports.Where(other => other != port))
        {
            var known = _matrix.RoundTrip(port, other);
            double[]? assumed = known is null ? _magnitudes[new(port, other)] : null;
            var reach = known ?? Points.Each(read.Length, i => new Complex(assumed![i] * assumed[i], 0));
            string way = known is null ? $" by {port} and {other}" : "";
            yield return new Source($"contact on {other} in {term.Sweep}{way}", _contact, weight, reach)
            {
                IsRandom = true,
            };
            if (hookup.AnalyzerPort(other) is not null)
            {
                yield return new Source($"load match of {Cable(other)}{way}", _loadMatch, weight, reach);
            }
            else if (known is null || !accountedFor.Contains(hookup.End(other)))
            {
                yield return new Source(hookup.End(other) + way, BoundOf(hookup.End(other)), weight, reach);
            }
        }
    }

    private double[] BoundOf(string piece) =>
        _bench.Bound(LoadPieces.NameOf(piece), corrected: false)?.Linear(_axisHz, Decibel.Magnitude)
        ?? Each(_ => Decibel.Magnitude(UsualLoadDb));

    private double[] Each(Func<int, double> value) => Points.Each(_axisHz.Length, value);

    /// <param name="Cause">Sources with the same cause are one error.</param>
    /// <param name="Reach">How much of it is in the reading; null for all.</param>
    private sealed record Source(string Cause, double[] Size, Complex[] Weight, Complex[]? Reach)
    {
        public bool IsRandom { get; init; }
    }
}
