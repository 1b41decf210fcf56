using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Certificates;

/// <summary>Why a certificate was taken back.</summary>
public sealed record Withdrawal(string Number, string Reason)
{
    public string Text => $"{Number}\n{Reason}";

    public static Withdrawal Of(Remark remark)
    {
        string[] parts = remark.Text.Split('\n', 2);
        return new Withdrawal(parts[0], parts[^1]);
    }
}

/// <summary>A certificate, and whether it still stands.</summary>
/// <param name="Doubt">What has become of its run since; null if nothing.</param>
public sealed record RegisterLine(RegisterEntry Entry, string? Doubt)
{
    public string? Customer { get; init; }

    public DateOnly? Due { get; init; }

    /// <summary>Its stored files are not as they were issued.</summary>
    public bool IsDamaged { get; init; }

    public Remark? Withdrawal { get; init; }

    /// <summary>It has been neither replaced nor withdrawn, so its customer may still rely on it.</summary>
    public bool IsCurrent => Entry.SupersededBy is null && Withdrawal is null;

    public bool IsValid => IsCurrent && !IsDamaged && Doubt is null;

    public string Standing =>
        Entry.SupersededBy is { } later ? $"replaced by {later}"
        : Withdrawal is not null ? "withdrawn"
        : IsDamaged ? "its stored file is damaged"
        : Doubt ?? "valid";
}
