using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Rf.Uncertainty;

/// <summary>The size of any path: as measured, by reciprocity, or else the worst that is plausible.</summary>
internal sealed class PathMagnitudes(CouplerMatrix matrix)
{
    private readonly SortedSet<string> _assumptions = new(StringComparer.Ordinal);

    public IReadOnlyCollection<string> Assumptions => _assumptions;

    public double[] this[SignalPath path] => Measured(path) ?? Assume(path.From <= path.To ? path : path.Reversed);

    private double[]? Measured(SignalPath path) => (matrix[path] ?? matrix[path.Reversed])?.Magnitude;

    private double[] Assume(SignalPath path)
    {
        var coupling = Measured(SignalPath.Coupling(Port.P4)) ?? Measured(SignalPath.Coupling(Port.P3));
        var (values, words) = path switch
        {
            { IsReflection: true } => (Flat(1.0 / 3), "VSWR 2"),
            { IsThrough: true } => (Flat(1), "lossless"),
            _ when coupling is not null => (coupling, "as strong as the measured coupling"),
            _ => (Flat(Math.Sqrt(0.5)), "3 dB"),
        };
        _assumptions.Add($"{(path.IsReflection ? path.From.ToString() : path.ToString())} {words}");
        return values;
    }

    private double[] Flat(double value)
    {
        var values = new double[matrix.FrequencyHz.Length];
        Array.Fill(values, value);
        return values;
    }
}
