using System.Security.Cryptography.X509Certificates;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Certificates;

public enum Paper
{
    A4,
    Letter,
}

/// <summary>
/// What someone asked for, as typed. Whatever is missing or wrong is reported all at once when it is issued.
/// </summary>
public sealed record CertificateOrder(string? Customer, string? CustomerAddress, string? ApprovedBy)
{
    public string? Temperature { get; init; }

    public string? Humidity { get; init; }

    /// <summary>The rows of the results table, like <c>100 MHz, 1 GHz</c>.</summary>
    public string? Frequencies { get; init; }

    /// <summary>For imported data, whose files do not date the measurement.</summary>
    public DateOnly? MeasuredOn { get; init; }

    public string? Amends { get; init; }

    public string? Reason { get; init; }

    public Paper Paper { get; init; }

    public bool Draft { get; init; }

    public X509Certificate2? Signer { get; init; }

    /// <summary>From the command line's options or a page's form, which have the same names.</summary>
    public static CertificateOrder Parse(Func<string, string?> option)
    {
        string? Given(string name) => option(name)?.Trim() is { Length: > 0 } text ? text : null;
        return new CertificateOrder(Given("customer"), Given("customer-address"), Given("approved-by"))
        {
            Temperature = Given("temperature"),
            Humidity = Given("humidity"),
            Frequencies = Given("frequencies"),
            MeasuredOn =
                Given("measured-on") is not { } day ? null
                : DateOnly.TryParseExact(day, "yyyy-M-d", out var date) ? date
                : throw new InputException($"{PlainText.Quote(day)} is not a date. Write it like 2026-01-31."),
            Amends = Given("amends"),
            Reason = Given("reason"),
            Paper = Keyword.Parse<Paper>(Given("paper") ?? "a4", "paper"),
        };
    }
}
