using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Couplers;
using MathNet.Numerics.Distributions;

namespace CouplerBench.EndToEnd.Tests.Reporting;

/// <summary>What the first line of the statistics says of histories whose truth is known.</summary>
public sealed class ChangeTests
{
    private const int Trials = 200;
    private const double Sigma = 0.4;

    private static readonly Limit AtLeast20 = new(new Channel(Quantity.Directivity, Port.P4), Side.Min, 20, 1e8, 1e9);

    [Theory]
    [InlineData("step", 2)]
    [InlineData("ramp that ends", 4)]
    [InlineData("ramp that stays", 4)]
    public void A_change_in_any_lot_is_named_with_its_direction_and_size(string kind, double sigmas)
    {
        bool IsRight(int seed)
        {
            var random = new Random(seed);
            int lots = random.Next(3, 9);
            var (bad, size) = (random.Next(lots), sigmas * Sigma * ((2 * random.Next(2)) - 1));
            double Share(int unit) =>
                unit / 50 == bad ? (kind == "step" ? 1 : unit % 50 / 49.0)
                : unit / 50 > bad && kind == "ramp that stays" ? 1
                : 0;

            string line = Lines(random, 50 * lots, unit => size * Share(unit)).FirstOrDefault("");
            var said = Regex.Match(line, @"([\d.]+) dB (lower|higher) in lot L(\d),");
            return said.Success
                && said.Groups[3].Value == $"{bad}"
                && said.Groups[2].Value == (size < 0 ? "lower" : "higher")
                && Math.Abs((double.Parse(said.Groups[1].Value) / Math.Abs(size)) - 1) <= 0.25;
        }

        int right = Enumerable.Range(1, Trials).Count(IsRight);

        TestContext.Current.TestOutputHelper!.WriteLine($"{right} of {Trials}");
        Assert.InRange(right, 0.95 * Trials, Trials);
    }

    [Fact]
    public void A_stable_history_seldom_raises_an_alarm()
    {
        int alarms = Enumerable
            .Range(1, 2 * Trials)
            .Count(seed => Lines(new Random(seed), 50 * (3 + (seed % 6)), _ => 0).Count > 0);

        TestContext.Current.TestOutputHelper!.WriteLine($"{alarms} of {2 * Trials}");
        Assert.InRange(alarms, 0, (0.02 * 2 * Trials) - 1);
    }

    [Fact]
    public void Several_changes_are_each_told_with_whether_they_have_ended()
    {
        var lines = Lines(
            new Random(1),
            350,
            unit =>
                (unit / 50) switch
                {
                    1 => -2,
                    3 => -4.5 * (unit % 50) / 49,
                    6 => 1.5,
                    _ => 0,
                }
        );

        Assert.Matches(@"drifted 4\.\d\d dB lower in lot L3, towards its limit, from .* It has ended", lines[0]);
        Assert.Matches(@"was (1\.9|2\.0)\d dB lower in lot L1, towards .* It has ended", lines[1]);
        Assert.Matches(@"is 1\.[3-6]\d dB higher in lot L6, away from its limit, since .* still going on", lines[2]);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(20)]
    public void An_operator_who_reads_lower_is_named_beside_a_bad_lot(int turn)
    {
        string Operator(int unit) => $"op{unit / turn % 3}";

        var lines = Lines(
            new Random(2),
            300,
            unit => (Operator(unit) == "op1" ? -1 : 0) + (unit / 50 == 2 ? -2 : 0),
            Operator
        );

        Assert.Matches(@"was (1\.[89]|2\.[01])\d dB lower in lot L2,", lines[0]);
        Assert.Matches(@"(0\.[89]|1\.[01])\d dB lower with operator op1 ", lines[1]);
        Assert.DoesNotContain(lines.Skip(2), line => line.Contains("lower") || line.Contains("higher"));
    }

    [Fact]
    public void A_clear_change_that_is_small_against_the_limit_is_not_told()
    {
        Assert.Empty(Lines(new Random(3), 150, unit => unit / 50 == 1 ? -0.1 : 0, sigma: 0.01));
    }

    [Fact]
    public void A_lot_of_four_is_told_at_its_full_size()
    {
        Assert.Matches(
            @"is [45]\.\d\d dB lower in lot L2,",
            Lines(new Random(5), 104, unit => unit >= 100 ? -4.8 : 0)[0]
        );
    }

    [Fact]
    public void Of_two_operators_who_take_turns_the_one_nearer_the_limit_is_named()
    {
        static string Operator(int unit) => unit / 20 % 2 == 0 ? "ann" : "bob";

        Assert.Contains(
            "lower with operator bob",
            Lines(new Random(6), 100, unit => Operator(unit) == "bob" ? -3 : 0, Operator)[0]
        );
    }

    [Fact]
    public void One_wild_unit_is_no_change()
    {
        Assert.DoesNotContain(Lines(new Random(4), 150, unit => unit == 70 ? -15 : 0), line => line.Contains("lower"));
    }

    private static List<string> Lines(
        Random random,
        int units,
        Func<int, double> offset,
        Func<int, string>? by = null,
        double sigma = Sigma
    )
    {
        Run RunOf(int number)
        {
            double value = 28 + offset(number) + Normal.Sample(random, 0, sigma);
            var run = new Run(
                $"{number:D8}",
                RunKind.Measured,
                $"U{number}",
                "s1",
                DateTimeOffset.UnixEpoch.AddMinutes(number)
            )
            {
                Verdict = value < 20 ? Verdict.Fail : Verdict.Pass,
                Lot = $"L{number / 50}",
                Operator = by?.Invoke(number),
                Standing = Standing.NotStored,
                Checks =
                [
                    Judge.Check(
                        AtLeast20,
                        new Trace(AtLeast20.Channel, [value, value]),
                        [1e8, 1e9],
                        DecisionRule.Simple
                    ),
                ],
            };
            return run with { Unit = new Unit(UnitKey.Of(run), [new(null, run)], [new(null, run)], [run]) };
        }

        var population = new Population(
            Enumerable.Range(0, units).Select(RunOf).Reverse(),
            simulated: false,
            wholeUnits: true
        );
        return Attention.Of(population).ConvertAll(concern => concern.Text);
    }
}
