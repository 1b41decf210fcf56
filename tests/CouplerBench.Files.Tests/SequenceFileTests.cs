using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;

namespace CouplerBench.Files.Tests;

public class SequenceFileTests
{
    [Theory]
    [InlineData("min: 1,5 dB", 1.5)]
    [InlineData("min: 25,25db, to: 1GHZ", 25.25)]
    [InlineData("MIN: 25\u00A0DB", 25)]
    public void Numbers_are_read_as_people_type_them(string limit, double expected) =>
        Assert.Equal(expected, Parse(Samples.TwoPort(limit)).Specification.Limits.Single().Value);

    [Theory]
    [InlineData("007")]
    [InlineData("1E5")]
    [InlineData("no")]
    public void Names_stay_text(string name) => Assert.Equal(name, Parse(Samples.TwoPort().Replace("C30", name)).Part);

    [Fact]
    [Trait("Speed", "slow")]
    public void A_mutated_sequence_yields_only_our_own_error() =>
        Mutations.Survive(
            Samples.TwoPort(
                more: "finally: [{ send: A, to: b }, { wait: 1 s }]\nerror-ranges: { vswr: 2 }\ncalibration: "
                    + "{ recall: a }"
            ),
            text => Assert.NotEmpty(Parse(text).Steps)
        );

    [Fact]
    [Trait("Speed", "slow")]
    public void A_mutated_bench_yields_only_our_own_error() =>
        Mutations.Survive(Samples.Bench, text => Assert.NotNull(BenchFile.Parse(new SourceText("a", text)).Station));

    private static Sequence Parse(string text) => SequenceFile.Parse(new SourceText("a.yaml", text));
}
