using CouplerBench.Core.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Standings;

public class StandingRuleTests
{
    [Theory]
    [InlineData("pass", "valid", "pass")]
    [InlineData("measured", "valid", "measured")]
    [InlineData("aborted", "valid", "incomplete")]
    [InlineData("pass fail", "superseded valid", "fail")]
    [InlineData("fail pass", "superseded valid", "pass")]
    [InlineData("pass inconclusive", "superseded valid", "inconclusive")]
    [InlineData("pass error", "valid valid", "pass")]
    [InlineData("fail measured", "valid valid", "fail")]
    [InlineData("measured pass", "superseded valid", "pass")]
    [InlineData("pass:void", "void", "incomplete")]
    [InlineData("fail pass:void", "valid void", "fail")]
    [InlineData("pass pass:altered", "superseded altered", "suspect")]
    [InlineData("pass:altered pass", "altered valid", "pass")]
    [InlineData("pass fail:of=1", "superseded valid", "fail")]
    [InlineData("pass fail pass:of=1", "superseded valid superseded", "fail")]
    [InlineData("pass fail pass:export=1", "superseded valid superseded", "fail")]
    [InlineData("pass:void pass:of=1 pass:export=2", "void void void", "incomplete")]
    [InlineData("pass:altered pass:of=1", "altered suspect", "suspect")]
    [InlineData("pass fail:study", "valid valid", "pass")]
    [InlineData("pass:study", "valid", "incomplete")]
    [InlineData("pass fail:service", "superseded valid", "fail")]
    [InlineData("fail:service pass", "superseded valid", "pass")]
    [InlineData("fail:hot pass:service", "superseded valid", "pass")]
    public void The_latest_judged_run_that_is_not_void_decides(string words, string states, string status) =>
        Holds(words, states, status);

    [Theory]
    [InlineData("pass:check pass:covered=1 pass:check", "valid", "pass")]
    [InlineData("pass:check pass:covered=1 fail:check", "suspect", "suspect")]
    [InlineData("pass:check fail:covered=1 fail:check", "suspect", "fail")]
    [InlineData("pass:check pass:covered=1 pass:check fail:check", "valid", "pass")]
    [InlineData("pass:check pass:covered=1 fail:check:void pass:check", "valid", "pass")]
    [InlineData("pass:check pass:covered=1 pass:check:void fail:check", "suspect", "suspect")]
    [InlineData("pass:check pass:covered=1 error:check pass:check", "valid", "pass")]
    [InlineData("pass:check pass:covered=1 pass:check:altered", "suspect", "suspect")]
    [InlineData("fail:check pass:check:void pass:covered=2", "suspect", "suspect")]
    [InlineData("pass:check pass:check:void pass:covered=2", "valid", "pass")]
    [InlineData("measured:reference:void pass:check:against=1 pass:covered=2", "suspect", "suspect")]
    [InlineData("pass:calibration:void pass:through=1 pass:of=2", "suspect suspect", "suspect")]
    [InlineData("pass:calibration:altered pass:through=1", "suspect", "suspect")]
    [InlineData("pass:calibration:void pass:check:through=1 pass:covered=2", "suspect", "suspect")]
    [InlineData("pass:through=9", "suspect", "suspect")]
    [InlineData("pass:check pass:covered=1 fail:check pass:check pass:covered=4", "suspect valid", "pass")]
    [InlineData("pass:check pass:covered=1 fail:check pass:check inconclusive:refuted", "suspect valid", "suspect")]
    [InlineData("pass:check pass:covered=1:cleared=3 fail:check pass:of=2", "superseded valid", "pass")]
    [InlineData("pass:calibration:void pass:check pass:through=1:cleared=4 fail:check", "suspect", "suspect")]
    [InlineData("pass:check pass:covered=1 pass:check:changed", "suspect", "suspect")]
    [InlineData("pass:calibration pass:through=1 pass:calibration:changed pass:check", "suspect", "suspect")]
    [InlineData("pass:calibration pass:through=1 pass:check pass:calibration:changed", "valid", "pass")]
    [InlineData("pass:calibration pass:through=1 pass:calibration", "valid", "pass")]
    public void Doubt_flows_along_all_that_a_run_rests_on(string words, string states, string status) =>
        Holds(words, states, status);

    [Theory]
    [InlineData("pass:incoming pass:hot pass:final", "valid valid valid", "pass")]
    [InlineData("pass:incoming fail:hot pass:final", "valid valid valid", "fail")]
    [InlineData("pass:final", "valid", "incomplete")]
    [InlineData("pass:incoming pass:hot", "valid valid", "incomplete")]
    [InlineData("pass:incoming fail:hot pass:final pass:hot", "valid superseded valid valid", "incomplete")]
    [
        InlineData(
            "pass:incoming fail:hot pass:final pass:hot pass:final",
            "valid superseded superseded valid valid",
            "pass"
        ),
    ]
    [InlineData("pass:incoming pass:hot pass:final pass:incoming:of=1", "superseded valid valid valid", "pass")]
    [InlineData("pass:incoming:void pass:hot:since=1 pass:final", "void suspect valid", "suspect")]
    [InlineData("pass:incoming pass:hot pass:final pass", "valid valid valid valid", "pass")]
    [InlineData("pass:incoming pass:hot fail:hot:service pass:final", "valid valid valid valid", "incomplete")]
    [InlineData("fail:hot:service pass:incoming pass:hot pass:final", "superseded valid valid valid", "pass")]
    public void Every_stage_must_be_passed_in_its_order(string words, string states, string status) =>
        Holds(words, states, status);

    [Theory]
    [InlineData("pass", "PASS", true)]
    [InlineData("pass pass", "PASS", true)]
    [InlineData("pass fail", "FAIL", false)]
    [InlineData("fail pass", "FAIL", true)]
    [InlineData("measured", "MEASURED", true)]
    [InlineData("pass:void pass", "VOID", false)]
    [InlineData("pass:incoming", "INCOMPLETE", false)]
    [InlineData("pass:study", "INCOMPLETE", false)]
    [InlineData("pass:through=9", "SUSPECT", false)]
    public void A_paper_says_PASS_only_of_a_unit_that_has_passed(string words, string word, bool certified)
    {
        var first = new History(words)[1];

        Assert.Equal((word, certified), (PaperRule.Word(first), PaperRule.MayBeCertified(first)));
    }

    [Theory]
    [InlineData("fail pass:other", true)]
    [InlineData("fail pass", false)]
    [InlineData("fail pass pass:other", false)]
    [InlineData("pass:incoming fail:hot pass:incoming:alone", true)]
    [InlineData("pass:incoming fail:hot pass:hot pass:final", false)]
    [InlineData("fail pass:service", true)]
    [InlineData("pass pass:service", false)]
    public void Papers_tell_of_a_fail_that_only_another_sequence_has_followed(string words, bool told) =>
        Assert.Equal(told, PaperRule.Notes(new History(words)[words.Split(' ').Length]).Any());

    [Fact]
    public void A_returned_unit_keeps_the_readings_with_which_it_was_shipped()
    {
        var history = new History("pass fail:study fail:service");

        var entry = Assert.Single(LotEntry.Among([history[3], history[2], history[1]], Assert.Fail));

        Assert.Equal((history[1].Id, UnitStatus.Fail), (entry.Main.Id, entry.Unit.Status));
    }

    private static void Holds(string words, string states, string status)
    {
        var history = new History(words);

        Assert.Equal((states, status), (history.States, history.Unit.Status.Word()));
    }
}
