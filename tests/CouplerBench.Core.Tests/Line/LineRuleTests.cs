using CouplerBench.Core.Accounts;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Line;

public class LineRuleTests
{
    [Theory]
    [InlineData("", true)]
    [InlineData(" NEXT ", true)]
    [InlineData("ok", true)]
    [InlineData("A2", false)]
    [InlineData("no", false)]
    public void Only_Enter_or_a_printed_code_confirms(string scan, bool confirms) =>
        Assert.Equal(confirms, ScanCode.Confirms(scan));

    [Theory]
    [InlineData("A1", true, true)]
    [InlineData("A2", true, true)]
    [InlineData("A2", false, false)]
    [InlineData("blue", true, false)]
    public void A_serial_is_taken_as_an_answer_only_the_second_time(string answer, bool byPerson, bool refusedOnce)
    {
        var sequence = Given.TwoPort(more: "serial-pattern: A[0-9]");
        var guard = new AnswerGuard(sequence, "A1", new AskStep(1, "colour", null, null), byPerson);

        Assert.Equal(refusedOnce, Record.Exception(() => guard.Accept(answer)) is InputException);
        Assert.Equal(answer, guard.Accept(answer));
    }

    [Fact]
    public void A_gauge_plan_has_every_operator_measure_every_unit_in_every_trial()
    {
        var plan = new GaugePlan("G", ["A", "B", "C"], ["x", "y"], Trials: 2);
        List<Run> runs = [];

        while (plan.Next(runs) is { } round)
        {
            runs.Add(Given.Run(runs.Count) with { Serial = round.Serials[0], Operator = round.Operator });
        }

        Assert.Equal("xxxyyyxxxyyy", string.Concat(runs.Select(run => run.Operator)));
        Assert.All(runs.CountBy(run => (run.Serial, run.Operator)), count => Assert.Equal(2, count.Value));
    }

    [Theory]
    [InlineData(Role.Operator, "read test note")]
    [InlineData(Role.Qa, "read test note judge prepare")]
    [InlineData(Role.Approver, "read note prepare approve")]
    [InlineData(Role.Admin, "read test note judge prepare approve administer")]
    public void A_role_has_these_rights_and_no_others(Role role, string rights) =>
        Assert.Equal(
            rights.Split(' '),
            Enum.GetValues<Right>().Where(right => Account.Allows(role, right)).Select(right => right.Word())
        );
}
