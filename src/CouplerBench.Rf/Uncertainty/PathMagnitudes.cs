using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>The size of any path: as measured, by reciprocity, or else the most that the measured ones allow.</summary>
internal sealed class PathMagnitudes(CouplerMatrix matrix)
{
    private const double Vswr2 = 1.0 / 3;

    private readonly HashSet<Assumption> _assumptions = [];
    private readonly Dictionary<SignalPath, double[]> _known = [];

    public IReadOnlyCollection<Assumption> Assumptions =>
        [.. _assumptions.OrderBy(each => (each.Path.From, !each.Path.IsReflection, each.Path.To))];

    public double[] this[SignalPath path] =>
        _known.TryGetValue(path, out var values)
            ? values
            : _known[path] = Measured(path) ?? Assume(path.From <= path.To ? path : path.Reversed);

    // Between separate arms nothing passes, which a file writes as zero. That is no missing value here.
    private double[]? Measured(SignalPath path) =>
        (matrix[path] ?? matrix[path.Reversed])?.Magnitude is not { } values ? null
        : path is { IsThrough: true, IsMainLine: false } ? Each(i => double.IsNaN(values[i]) ? 0 : values[i])
        : values;

    private double[] Assume(SignalPath path)
    {
        var arm = Measured(SignalPath.Coupling(Port.P4)) is null ? Port.P3 : Port.P4;
        var coupling = Measured(SignalPath.Coupling(arm));
        var (values, words) = path switch
        {
            { IsReflection: true } => (Each(_ => Vswr2), "VSWR 2"),
            { IsThrough: true } => (LosslessLine(path, coupling), "lossless"),
            { IsIsolation: true } when coupling is not null && Measured(SignalPath.Isolation(arm)) is { } isolation => (
                OtherIsolation(arm, coupling, isolation),
                "as strong as the measured arm allows"
            ),
            _ when coupling is not null => (coupling, "as strong as the measured coupling"),
            _ => (Each(_ => Math.Sqrt(0.5)), "3 dB"),
        };
        _assumptions.Add(new Assumption(path, words));
        return values;
    }

    /// <summary>A passive line carries at most the power that is neither coupled off nor reflected.</summary>
    private double[] LosslessLine(SignalPath line, double[]? coupling)
    {
        var reflection = Measured(SignalPath.Reflection(line.From)) ?? Measured(SignalPath.Reflection(line.To));
        static double Power(double[]? values, int i) => values?[i] is > 0 and var value ? value * value : 0;

        // A few percent lie within the errors of the readings that they are worked out from.
        return Each(i =>
            Power(coupling, i) + Power(reflection, i) is > 0.05 and var lost ? Math.Sqrt(Math.Max(0, 1 - lost)) : 1
        );
    }

    /// <summary>
    /// The columns of a lossless matrix are orthogonal. So one arm's leakage exceeds the other's by no more than the
    /// coupling times the reflections at the two ends of the coupled path.
    /// </summary>
    private double[] OtherIsolation(Port arm, double[] coupling, double[] isolation)
    {
        double[] main = this[SignalPath.Reflection(SignalPath.Coupling(arm).From)];
        double[] coupled = this[SignalPath.Reflection(arm)];
        double[] line = this[new SignalPath(Port.P3, Port.P4)];
        return Each(i =>
            Math.Min(coupling[i], (isolation[i] + (coupling[i] * (main[i] + coupled[i]))) / Math.Max(0.1, line[i]))
        );
    }

    private double[] Each(Func<int, double> value) => Points.Each(matrix.FrequencyHz.Length, value);
}

/// <summary>A path that was not measured, and its assumed size in words.</summary>
internal sealed record Assumption(SignalPath Path, string Size);
