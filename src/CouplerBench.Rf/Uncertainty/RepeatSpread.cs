using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>How far a path's magnitude may move when the same unit is connected and measured again.</summary>
internal sealed class RepeatSpread
{
    private readonly CouplerMatrix _matrix;
    private readonly PathMagnitudes _sizes;
    private readonly FixtureLosses _fixtures;
    private readonly BenchTolerance _tolerance;
    private readonly BenchAccuracy _bench;
    private readonly double[] _floor;

    public RepeatSpread(CouplerMatrix matrix, IReadOnlyList<Sweep> sweeps, BenchAccuracy bench, double usualFloorDb)
    {
        double[] axis = matrix.FrequencyHz;
        (_matrix, _sizes, _fixtures) = (matrix, new PathMagnitudes(matrix), new FixtureLosses(sweeps, axis));
        _bench = bench;
        _tolerance = new BenchTolerance(bench, axis) { LeastPassed = _fixtures.Least };
        _floor = bench.Residuals.GetValueOrDefault(Residual.NoiseFloor)?.Linear(axis, Decibel.Magnitude)
            ?? BandedFigure.Flat(usualFloorDb).Linear(axis, Decibel.Magnitude)!;
    }

    /// <summary>
    /// A standard deviation. A contact that changes a transmission by some share changes its own reflection by as much,
    /// and that reaches every path through its port.
    /// </summary>
    public double[] Random(SignalPath path)
    {
        var entry = _matrix[path]!;
        double[] noise = _fixtures.Amplified(entry, entry.NoiseScale.Apply(_floor, _matrix.FrequencyHz));
        double contact = _tolerance.Repeatability;
        var idle = Idle(path, entry.Hookup.Ports);
        return
        [
            .. _sizes[path]
                .Select(
                    (size, i) =>
                        Math.Sqrt(
                            (noise[i] * noise[i] / 2)
                                + (
                                    contact
                                    * contact
                                    * (
                                        (size * size)
                                        + (path.IsReflection ? 1 : 0)
                                        + idle.Sum(each => each[i] * each[i])
                                    )
                                )
                        )
                ),
        ];
    }

    /// <summary>
    /// The most that one calibration's residuals put into it.
    /// </summary>
    public double[] Systematic(SignalPath path)
    {
        var (source, load, tracking, directivity) = (
            _tolerance.SourceMatch,
            _tolerance.LoadMatch,
            _tolerance.Tracking,
            _tolerance.Directivity
        );
        var (input, output) = (_sizes[SignalPath.Reflection(path.From)], _sizes[SignalPath.Reflection(path.To)]);
        var idle = Idle(path, _matrix[path]!.Hookup.AnalyzerPorts);
        return
        [
            .. _sizes[path]
                .Select(
                    (size, i) =>
                        (size * (tracking + (source * input[i])))
                        + (path.IsReflection ? directivity : size * load * output[i])
                        + (load * idle.Sum(each => each[i]))
                ),
        ];
    }

    /// <summary>
    /// The most that it changes when like loads change places. A characterised load is one piece, and has its place.
    /// </summary>
    public double[] OfLoads(SignalPath path)
    {
        var (entry, axis) = (_matrix[path]!, _matrix.FrequencyHz);
        var change = new double[axis.Length];
        foreach (var port in entry.Hookups.SelectMany(hookup => hookup.LoadedPorts).Distinct())
        {
            var bounds = entry
                .Hookups.Select(hookup => _bench.Loads.GetValueOrDefault(hookup.End(port)))
                .Where(load => load is { Data: null })
                .Select(load => entry.CorrectedPorts.Contains(port) ? load!.Residual : load!.ReturnLoss);
            double[]? most = bounds
                .Select(bound => bound?.Linear(axis, Decibel.Magnitude))
                .MaxBy(bound => bound?.Max());
            double[] reach = Idle(path, [port])[0];
            change = [.. change.Select((sum, i) => sum + (2 * reach[i] * (most?[i] ?? 0)))];
        }

        return change;
    }

    /// <summary>For each other port, how much of its termination's reflection arrives in this path.</summary>
    private List<double[]> Idle(SignalPath path, IEnumerable<Port> ports) =>
        [
            .. ports
                .Except([path.From, path.To])
                .Select(port =>
                    _sizes[new(path.From, port)]
                        .Zip(_sizes[new(port, path.To)], (outward, back) => outward * back)
                        .ToArray()
                ),
        ];
}
