using CouplerBench.Core.Certificates;

namespace CouplerBench.Core.Runs;

public enum RemarkKind
{
    Note,

    /// <summary>Takes the run out of statistics and certificates.</summary>
    Void,

    /// <summary>Makes a check the reference that later ones are compared with.</summary>
    Reference,

    /// <summary>Lets the station go on after this run, and allows every unit one more test.</summary>
    Resume,

    /// <summary>A certificate that waits for its approver. Its text is the order.</summary>
    Draft,

    /// <summary>Closes a draft, by issuing or rejecting it. Its text starts with the draft's id.</summary>
    Decision,

    /// <summary>QA has lifted one suspicion. Its text is the id of the cause, a space, and the reason.</summary>
    Clear,

    /// <summary>A label was made. Its text is the word on it.</summary>
    Label,

    /// <summary>Lets the station go on after this run, and frees no unit.</summary>
    Restart,

    /// <summary>Allows this run's unit one more test.</summary>
    Retest,

    /// <summary>
    /// Takes one of the run's certificates back. Its text is the number, and on a new line the reason.
    /// </summary>
    Withdrawal,
}

/// <summary>Something said about a finished run. The run itself never changes.</summary>
public sealed record Remark(string Id, string RunId, RemarkKind Kind, string Text, string Author, DateTimeOffset Time)
{
    /// <summary>The remark's record is damaged, so nobody knows what it said.</summary>
    public bool Altered { get; init; }

    /// <summary>A person wrote its text. The others are the program's own records.</summary>
    public bool IsByHand => Kind is not (RemarkKind.Draft or RemarkKind.Decision or RemarkKind.Label);

    /// <summary>The text as a person reads it.</summary>
    public string Wording =>
        Kind switch
        {
            RemarkKind.Clear => Clearing.Of(this).Reason,
            RemarkKind.Withdrawal when Withdrawal.Of(this) is var (number, reason) => $"{number}. {reason}",
            _ => Text,
        };
}

/// <summary>QA's decision that one cause of suspicion does not hold for a run.</summary>
/// <param name="Cause">The id of the run that raised the suspicion.</param>
public sealed record Clearing(string Cause, string Reason, string Author)
{
    public string Text => $"{Cause} {Reason}";

    public static Clearing Of(Remark remark)
    {
        string[] parts = remark.Text.Split(' ', 2);
        return new Clearing(parts[0], parts[^1], remark.Author);
    }
}

/// <summary>The remarks on a run that bear on its standing.</summary>
/// <param name="VoidReason">Null unless this very run was voided.</param>
/// <param name="Damaged">One of its remarks is damaged, and may have voided it.</param>
public sealed record RunMarks(string? VoidReason, bool IsReference, bool Damaged, IReadOnlyList<Clearing> Clearings)
{
    public bool AllowsRetest { get; init; }

    public bool HasLabel { get; init; }

    /// <summary>What people wrote, for a search to find.</summary>
    public IReadOnlyList<string> Notes { get; init; } = [];

    public static RunMarks None { get; } = Of([]);

    public static RunMarks Of(IReadOnlyList<Remark> remarks) =>
        new(
            remarks.FirstOrDefault(remark => remark.Kind == RemarkKind.Void)?.Text,
            remarks.Any(remark => remark.Kind == RemarkKind.Reference),
            remarks.Any(remark => remark.Altered),
            [.. remarks.Where(remark => remark.Kind == RemarkKind.Clear).Select(Clearing.Of)]
        )
        {
            AllowsRetest = remarks.Any(remark => remark.Kind == RemarkKind.Retest),
            HasLabel = remarks.Any(remark => remark.Kind == RemarkKind.Label),
            Notes = [.. remarks.Where(remark => remark.IsByHand).Select(remark => remark.Wording)],
        };
}
