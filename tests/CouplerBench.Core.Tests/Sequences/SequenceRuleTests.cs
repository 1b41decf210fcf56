using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Sequences;

public class SequenceRuleTests
{
    [Theory]
    [InlineData("IN", "IN→P4")]
    [InlineData("2", "port 2→P4")]
    [InlineData("P4", "P4→P4")]
    public void A_path_is_said_in_the_names_on_the_unit(string nameOfP1, string said) =>
        Assert.Equal(
            said,
            new PortNames(new Dictionary<string, string> { ["P1"] = nameOfP1 }).Say(new SignalPath(Port.P1, Port.P4))
        );

    [Theory]
    [InlineData(@"SN\d{4}", "SN1234")]
    [InlineData("(AB|CD)-[0-9]+", "AB-1234")]
    public void A_refused_serial_comes_with_a_good_one(string pattern, string sample)
    {
        var sequence = Given.TwoPort() with { SerialPattern = pattern };

        sequence.ValidateSerial(sample);
        Assert.Contains(sample, Assert.Throws<InputException>(() => sequence.ValidateSerial("?")).Message);
    }

    [Theory]
    [InlineData("yes", null, " Y ", "yes")]
    [InlineData("yes", null, "maybe", null)]
    [InlineData(null, "Nm", "0,9 Nm", "0.9")]
    [InlineData(null, "Nm", "tight", null)]
    [InlineData(null, null, " ", null)]
    public void An_answer_is_stored_in_one_form_or_asked_again(string? expect, string? unit, string typed, string? kept)
    {
        var step = new AskStep(1, "q", null, unit) { Expect = expect };
        string? accepted = null;

        var error = Record.Exception(() => accepted = step.Accept(typed));

        Assert.Equal((kept, kept is null), (accepted, error is InputException));
    }

    [Theory]
    [InlineData("decision-rule: guarded", "", "needs the uncertainty")]
    [InlineData("decision-rule: guarded", Samples.Bench, null)]
    [InlineData("finally: [{ send: OFF, to: matrix }]", Samples.Bench, "no resource")]
    public void A_bench_that_cannot_run_a_sequence_says_so_first(string key, string bench, string? reason)
    {
        var described = bench == "" ? Bench.None : Given.Bench(bench);

        var error = Record.Exception(() =>
            BenchFit.Validate(Given.TwoPort(more: key), described, sendsAreLogged: false)
        );

        Assert.Equal(reason is null, error is null);
        Assert.Contains(reason ?? "", error?.Message ?? "");
    }

    [Fact]
    public void A_noisier_bench_and_a_weaker_path_get_the_narrower_bandwidth()
    {
        static double[] Chosen(int floorDb)
        {
            var sequence = Given.Sequence(
                Samples.TwoPort("min: 35 dB", sweep: "start: 100 MHz, stop: 1 GHz, points: 10, if-bandwidth: auto")
            );
            var bench = Given.Bench(Samples.Bench.Replace("110 dB", $"{floorDb} dB"));
            return [.. BandwidthChoice.For(sequence, bench).Deciding.Select(step => step.Chosen!.IfBandwidthHz!.Value)];
        }

        var (noisy, quiet) = (Chosen(80), Chosen(110));

        Assert.True(noisy[0] < noisy[1] && noisy[0] < quiet[0], $"{string.Join(' ', [.. noisy, .. quiet])}");
    }
}
