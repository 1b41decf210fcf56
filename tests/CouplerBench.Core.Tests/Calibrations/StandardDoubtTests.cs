using System.Numerics;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Tests.Calibrations;

public class StandardDoubtTests
{
    [Theory]
    [InlineData(1.0, false)]
    [InlineData(-0.999, true)]
    public void An_open_that_reads_like_the_short_cannot_be_insisted_on(double reading, bool doubted)
    {
        static Network Flat(double value) =>
            Network.Of(Given.Axis, 50, [(new(1, 1), Array.ConvertAll(Given.Axis, _ => (Complex)value))]);
        RawSweep[] sweeps = [new("short", Flat(-1)), new("open", Flat(reading))];

        var doubts = StandardDoubts.OfReflection(sweeps, 1, Flat(1), previous: null);

        Assert.Equal(doubted ? [false] : [], doubts.Select(doubt => doubt.MayInsist));
    }

    [Fact]
    public void One_path_sweeps_each_hook_up_both_ways_round() =>
        Assert.Equal(
            [
                "P1 vna1, P2 load, P3 load, P4 vna2",
                "P1 vna2, P2 load, P3 load, P4 vna1",
                "P1 load, P2 vna1, P3 load, P4 vna2",
                "P1 load, P2 vna2, P3 load, P4 vna1",
            ],
            OnePath.Unfold(Given.TwoPort()).Hookups.Select(hookup => $"{hookup}")
        );
}
