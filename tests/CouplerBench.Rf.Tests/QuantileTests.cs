using CouplerBench.Rf.Measurements;
using CsCheck;

namespace CouplerBench.Rf.Tests;

public class QuantileTests
{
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
