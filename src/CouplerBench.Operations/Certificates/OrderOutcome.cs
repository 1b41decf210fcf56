using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Certificates;

public enum OutcomeKind
{
    Issued,
    Prepared,
    Rejected,
    Withdrawn,
    PassedOver,
    Refused,
}

/// <summary>What became of one unit's order or draft.</summary>
/// <param name="Run">Null where the text itself says which units it is about.</param>
public sealed record OrderOutcome(Run? Run, OutcomeKind Kind, Problem Text)
{
    public Paragraph Line =>
        Paragraph.Of(
            Run is null ? Text : $"{RunReport.Subject(Run)}: {WordOf(Kind)}. {Text}",
            Kind switch
            {
                OutcomeKind.Issued or OutcomeKind.Prepared => Tone.Good,
                OutcomeKind.Refused => Tone.Bad,
                _ => Tone.Caution,
            }
        );

    /// <summary>One that is refused does not hold up the others.</summary>
    public static OrderOutcome Trying(Run run, Func<OrderOutcome> act)
    {
        try
        {
            return act();
        }
        catch (InputException error)
        {
            // The outcome says this itself, and of this unit alone.
            var reasons = error.All.Where(each => each.ToString() != CertificateRequirements.Refusal);
            return new OrderOutcome(run, OutcomeKind.Refused, Problem.Join("", reasons));
        }
    }

    public static string Summary(IEnumerable<OrderOutcome> outcomes)
    {
        var counts = outcomes.Where(each => each.Run is not null).CountBy(each => each.Kind).OrderBy(each => each.Key);
        return $"{string.Join(", ", counts.Select(each => $"{each.Value} {WordOf(each.Key)}"))}.";
    }

    private static string WordOf(OutcomeKind kind) =>
        kind switch
        {
            OutcomeKind.Prepared => "prepared for approval",
            OutcomeKind.PassedOver => "passed over",
            _ => kind.Word(),
        };
}
