using CouplerBench.Core.Benches;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Labels;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Tests.Stations;

public sealed class ScanTests : StationRig
{
    private static readonly Requester Person = new(null);

    public ScanTests() => Write("part.yaml", Samples.TwoPort());

    [Theory]
    [InlineData("limits:", "limts:")]
    [InlineData("part: D40", "prat: D40")]
    [InlineData("steps:", "steps: [")]
    [InlineData("min: 25 dB", "min: 25 dC")]
    [InlineData("part: D40", "parts: twice.csv")]
    [InlineData("part: D40", "parts: twice.cvs")]
    public async Task The_number_of_a_part_whose_sequence_is_broken_is_no_serial(string right, string wrong)
    {
        Write("twice.csv", "part\nD40\nD50\nD50\n");
        Write("other.yaml", Samples.TwoPort().Replace("C30", "D40").Replace(right, wrong));
        await OpenAsync();

        await Assert.ThrowsAsync<InputException>(() => Station.SendAsync(Scanned("d40")));

        Assert.Equal(
            ("C30", "d40", null),
            (Station.State.Job!.Sequence.Part, Station.State.Refusal!.Scanned, Station.State.Activity)
        );
    }

    [Fact]
    public async Task The_check_standard_is_known_in_any_letter_case_and_is_asked_for_by_name()
    {
        await OpenAsync("check-standard: { serial: GOLD-1, sequence: part.yaml, every: 8 h }");
        await WorkAsync(new CheckBench(Machine, "First"));

        await Station.SendAsync(Scanned("gold-1"));

        var activity = (await PromptAsync()).Activity!;
        Assert.Equal(
            (RunKind.Check, "Connect the check standard GOLD-1."),
            (activity.Kind, activity.Prompt!.Instruction)
        );
    }

    [Fact]
    public async Task A_handler_cannot_test_a_part_number_or_the_check_standard_as_a_unit()
    {
        await OpenAsync("check-standard: { serial: GOLD-1, sequence: part.yaml, every: 8 h }");
        await WorkAsync(new CheckBench(Machine, "First"));

        await Assert.ThrowsAsync<InputException>(() => TestAsync("c30"));
        Assert.Equal(RunKind.Check, (await TestAsync("gold-1")).Kind);
    }

    [Fact]
    public async Task A_label_means_its_unit_even_of_another_part()
    {
        Write("other.yaml", Samples.TwoPort().Replace("C30", "D40"));
        await OpenAsync();
        string label = new Label(await TestAsync("A|1"), LabelStock.Usual).Payload;
        await Station.SendAsync(Scanned("D40"));

        var run = (await WorkAsync(Scanned(label))).Record!.Run;

        Assert.Equal(("C30", "A|1"), (run.Part, run.Serial));
        await Assert.ThrowsAsync<InputException>(() => Station.SendAsync(Scanned(label.Replace("C30", "X9"))));
    }

    [Theory]
    [InlineData("Sn-1a", "sN-1A")]
    [InlineData("ÄB-é1", "äb-É1")]
    public async Task Another_letter_case_does_not_get_round_the_limit_on_retests(string first, string second)
    {
        await OpenAsync("stop-after: { retests: 1 }");
        await TestAsync(first);

        Assert.Equal(first, (await TestAsync(second)).Serial);
        var refusal = await Assert.ThrowsAsync<NotReadyException>(() => TestAsync(second.ToUpperInvariant()));
        Assert.Equal(Remedy.AllowRetest, refusal.Hold?.Remedy);
    }

    [Fact]
    public async Task A_serial_of_another_part_keeps_its_own_letter_case()
    {
        Write("other.yaml", Samples.TwoPort().Replace("C30", "D40"));
        await OpenAsync();
        await TestAsync("A1");
        await Station.SendAsync(Scanned("D40"));

        Assert.Equal("a1", (await TestAsync("a1")).Serial);
    }

    [Fact]
    public void Serials_that_are_stored_apart_stay_apart()
    {
        Assert.Equal("ab1", ScanCode.KnownSerial("ab1", ["AB1", "ab1"]));
        Assert.Throws<InputException>(() => ScanCode.KnownSerial("Ab1", ["AB1", "ab1"]));
    }

    private Scan Scanned(string text) => new(text, Station.State.PromptId, Person);


}
