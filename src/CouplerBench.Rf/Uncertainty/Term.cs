namespace CouplerBench.Rf.Uncertainty;

internal enum Distribution
{
    /// <summary>A vector of known size and unknown phase.</summary>
    UShaped,

    Rectangular,

    Normal,
}

/// <summary>One source of error, as an amplitude at each frequency.</summary>
internal sealed record Term(string Source, Distribution Distribution, double Divisor, double[] Values)
{
    public static Term UShaped(string source, double[] values) =>
        new(source, Distribution.UShaped, Math.Sqrt(2), values);

    /// <summary>A random vector, given by its rms. Only the part that lies along the signal changes its size.</summary>
    public static Term Vector(string source, double[] values) => new(source, Distribution.Normal, Math.Sqrt(2), values);

    public static Term Rectangular(string source, double[] values) =>
        new(source, Distribution.Rectangular, Math.Sqrt(3), values);
}
