namespace CouplerBench.Rf.Couplers;

/// <summary>One quantity over frequency. A missing value is NaN.</summary>
/// <param name="Channel">What it is.</param>
/// <param name="Values">One value per frequency.</param>
/// <param name="Low">The lower end of the 95 % interval, where the bench is described.</param>
/// <param name="High">The interval's upper end; infinite where there is none.</param>
public sealed record Trace(Channel Channel, double[] Values, double[]? Low = null, double[]? High = null)
{
    /// <summary>Where the value is lowest or highest between two indexes; −1 if no value is there.</summary>
    internal int IndexOfExtreme(bool lowest, int start = 0, int? end = null)
    {
        var values = Values.AsSpan(start..(end ?? Values.Length));
        double sign = lowest ? 1 : -1;
        var (at, best) = (-1, double.NaN);
        for (int i = 0; i < values.Length; i++)
        {
            double value = sign * values[i];
            if (value < best || (at < 0 && !double.IsNaN(value)))
            {
                (at, best) = (start + i, value);
            }
        }

        return at;
    }
}
