using System.Numerics;
using System.Text.Json.Nodes;

namespace CouplerBench.Files.Json;

/// <summary>Reads back what <see cref="JsonWriting"/> wrote.</summary>
internal static class JsonReading
{
    public static double[]? Numbers(JsonNode json, string name, double missing = double.NaN) =>
        json[name]?.AsArray().Select(value => (double?)value ?? missing).ToArray();

    /// <exception cref="FormatException">It has another length.</exception>
    public static Complex[] Waves(JsonNode json, int points)
    {
        var (real, imaginary) = (Numbers(json, "re")!, Numbers(json, "im")!);
        if (real.Length != points || imaginary.Length != points)
        {
            throw new FormatException("a trace has the wrong length.");
        }

        return [.. real.Zip(imaginary, (re, im) => new Complex(re, im))];
    }
}
