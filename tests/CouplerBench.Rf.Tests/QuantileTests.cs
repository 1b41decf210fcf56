using CouplerBench.Rf.Files;
using CouplerBench.Rf.Measurements;
using CsCheck;

namespace CouplerBench.Rf.Tests;

/// <summary>What was written for speed gives exactly what the plain way gives.</summary>
public class ShortcutTests
{
    [Fact]
    public void No_other_byte_among_eight_decimals_is_taken_for_a_digit()
    {
        foreach (int other in Enumerable.Range(0, 256).Where(code => !"0123456789eE".Contains((char)code)))
        {
            for (int at = 2; at < 10; at++)
            {
                byte[] text = [.. "0.123456789"u8];
                text[at] = (byte)other;

                Assert.Equal(at, NumberRow.ReadOne(text, out _));
            }
        }
    }

    [Fact]
    public void A_quantile_is_that_of_the_sorted_values() =>
        Gen.Select(Gen.Int[-20, 20].Select(Level).Array[1, 64], Gen.Double[0, 1])
            .Holds(
                2000,
                sample =>
                {
                    var (values, quantile) = sample;

                    Assert.Equal(
                        values.Order().ElementAt((int)(quantile * (values.Length - 1))),
                        Quantile.Of(values.Length, i => values[i], quantile)
                    );
                }
            );

    private static double Level(int step) =>
        step switch
        {
            < -17 => double.NaN,
            > 17 => double.PositiveInfinity,
            _ => step / 4.0,
        };
}
