using System.Security.Cryptography.X509Certificates;

namespace CouplerBench.Core.Certificates;

public enum Paper
{
    A4,
    Letter,
}

/// <summary>
/// The parts of an order that someone types. Their words are options, form fields and keys of drafts.
/// </summary>
public enum OrderField
{
    Customer,
    CustomerAddress,
    ApprovedBy,
    Temperature,
    Humidity,
    Frequencies,
    MeasuredOn,
    Amends,
    Reason,
    Paper,
    Remarks,
    Manufacturer,
    Order,
    Received,
    Condition,
    Due,
    Previous,
}

/// <summary>What someone asked for. Whatever is missing or wrong is reported all at once when it is issued.</summary>
public sealed record CertificateOrder
{
    public string? Customer { get; init; }

    public string? CustomerAddress { get; init; }

    public string? ApprovedBy { get; init; }

    public string? Temperature { get; init; }

    public string? Humidity { get; init; }

    /// <summary>The rows of the results table, like <c>100 MHz, 1 GHz</c>.</summary>
    public string? Frequencies { get; init; }

    /// <summary>For imported data, whose files do not date the measurement.</summary>
    public DateOnly? MeasuredOn { get; init; }

    /// <summary>The number of the certificate that this one replaces.</summary>
    public string? Amends { get; init; }

    public string? Reason { get; init; }

    /// <summary>A4 unless given.</summary>
    public Paper? Paper { get; init; }

    public string? Remarks { get; init; }

    public string? Manufacturer { get; init; }

    public string? OrderNumber { get; init; }

    public DateOnly? Received { get; init; }

    /// <summary>The item's condition on receipt.</summary>
    public string? Condition { get; init; }

    /// <summary>Stated only because the customer has asked for it.</summary>
    public DateOnly? Due { get; init; }

    /// <summary>The earlier run that the change is stated against.</summary>
    public string? Previous { get; init; }

    /// <summary>What an amendment must not inherit from the certificate that it replaces.</summary>
    public IReadOnlyList<OrderField> Removed { get; init; } = [];

    /// <summary>Known only where an account prepared it.</summary>
    public string? PreparedBy { get; init; }

    /// <summary>Only a specimen is wanted.</summary>
    public bool Draft { get; init; }

    public X509Certificate2? Signer { get; init; }

    /// <summary>What stays the same when the item comes back.</summary>
    public CertificateOrder ForNextTime() =>
        new()
        {
            Customer = Customer,
            CustomerAddress = CustomerAddress,
            Manufacturer = Manufacturer,
            Frequencies = Frequencies,
            Paper = Paper,
        };

    /// <summary>Takes from an earlier order whatever this one neither gives nor removes.</summary>
    public CertificateOrder Over(CertificateOrder earlier)
    {
        CertificateOrder? Source(OrderField field) => Removed.Contains(field) ? null : earlier;
        return this with
        {
            Customer = Customer ?? Source(OrderField.Customer)?.Customer,
            CustomerAddress = CustomerAddress ?? Source(OrderField.CustomerAddress)?.CustomerAddress,
            ApprovedBy = ApprovedBy ?? Source(OrderField.ApprovedBy)?.ApprovedBy,
            Temperature = Temperature ?? Source(OrderField.Temperature)?.Temperature,
            Humidity = Humidity ?? Source(OrderField.Humidity)?.Humidity,
            Frequencies = Frequencies ?? Source(OrderField.Frequencies)?.Frequencies,
            MeasuredOn = MeasuredOn ?? Source(OrderField.MeasuredOn)?.MeasuredOn,
            Paper = Paper ?? Source(OrderField.Paper)?.Paper,
            Remarks = Remarks ?? Source(OrderField.Remarks)?.Remarks,
            Manufacturer = Manufacturer ?? Source(OrderField.Manufacturer)?.Manufacturer,
            OrderNumber = OrderNumber ?? Source(OrderField.Order)?.OrderNumber,
            Received = Received ?? Source(OrderField.Received)?.Received,
            Condition = Condition ?? Source(OrderField.Condition)?.Condition,
            Due = Due ?? Source(OrderField.Due)?.Due,
            Previous = Previous ?? Source(OrderField.Previous)?.Previous,
        };
    }
}
