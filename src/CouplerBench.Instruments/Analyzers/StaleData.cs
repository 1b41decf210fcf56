using System.Numerics;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// Finds points that were not swept anew. Noise never lets a real reading repeat to its last digit for long.
/// </summary>
internal static class StaleData
{
    // Few digits and little noise may repeat one number by chance, but not so many together.
    private const int TooManyTogether = 3;

    // With 16 bits, most points of a quiet trace may repeat.
    private const int TooManyTogetherIfCoarse = 64;

    /// <summary>The first two traces that are the same at every point; null if there are none.</summary>
    public static (int First, int Second)? Twins(IReadOnlyList<Complex[]> traces)
    {
        for (int second = 1; second < traces.Count; second++)
        {
            for (int first = 0; first < second; first++)
            {
                if (traces[first].AsSpan().SequenceEqual(traces[second]))
                {
                    return (first, second);
                }
            }
        }

        return null;
    }

    /// <summary>The first point that repeats with its neighbours or in every trace; −1 if there is none.</summary>
    public static int FirstPoint(IReadOnlyList<(Complex[] Before, Complex[] Now)> traces, bool coarse = false)
    {
        int points = traces.Count == 0 ? 0 : traces[0].Now.Length;
        var repeating = new int[points];
        foreach (var (before, now) in traces)
        {
            for (int i = 0, together = 0; i < points; i++)
            {
                together = before[i] == now[i] ? together + 1 : 0;
                repeating[i] += Math.Min(1, together);
                if (together == Math.Min(points, coarse ? TooManyTogetherIfCoarse : TooManyTogether))
                {
                    return i + 1 - together;
                }
            }
        }

        return !coarse && traces.Count >= TooManyTogether ? Array.IndexOf(repeating, traces.Count) : -1;
    }
}
