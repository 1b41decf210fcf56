using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Certificates;

/// <summary>An order as it is typed, and as a draft stores it.</summary>
public static class OrderText
{
    public const string RemovedMark = "-";

    /// <param name="typed">Gives the text under a field's word.</param>
    public static CertificateOrder Parse(Func<string, string?> typed)
    {
        string? Given(OrderField field) => typed(field.Word())?.Trim().ReplaceLineEndings("\n");
        string? Text(OrderField field) => Given(field) is { } text and not ("" or RemovedMark) ? text : null;
        return new CertificateOrder
        {
            Customer = Text(OrderField.Customer),
            CustomerAddress = Text(OrderField.CustomerAddress),
            ApprovedBy = Text(OrderField.ApprovedBy),
            Temperature = Text(OrderField.Temperature),
            Humidity = Text(OrderField.Humidity),
            Frequencies = Text(OrderField.Frequencies),
            MeasuredOn = Date(Text(OrderField.MeasuredOn)),
            Amends = Text(OrderField.Amends),
            Reason = Text(OrderField.Reason),
            Paper = Text(OrderField.Paper) is { } paper ? Keyword.Parse<Paper>(paper, "paper") : null,
            Remarks = Text(OrderField.Remarks),
            Manufacturer = Text(OrderField.Manufacturer),
            OrderNumber = Text(OrderField.Order),
            Received = Date(Text(OrderField.Received)),
            Condition = Text(OrderField.Condition),
            Due = Date(Text(OrderField.Due)),
            Previous = Text(OrderField.Previous),
            Removed = [.. Enum.GetValues<OrderField>().Where(field => Given(field) == RemovedMark)],
        };
    }

    /// <summary>The texts that <see cref="Parse"/> reads back as this order.</summary>
    public static IEnumerable<KeyValuePair<string, string>> Fields(CertificateOrder order) =>
        from field in Enum.GetValues<OrderField>()
        let text = TextOf(order, field) ?? (order.Removed.Contains(field) ? RemovedMark : null)
        where text is not null
        select KeyValuePair.Create(field.Word(), text);

    public static string? TextOf(CertificateOrder order, OrderField field) =>
        field switch
        {
            OrderField.Customer => order.Customer,
            OrderField.CustomerAddress => order.CustomerAddress,
            OrderField.ApprovedBy => order.ApprovedBy,
            OrderField.Temperature => order.Temperature,
            OrderField.Humidity => order.Humidity,
            OrderField.Frequencies => order.Frequencies,
            OrderField.MeasuredOn => order.MeasuredOn is { } day ? Formats.Date(day) : null,
            OrderField.Amends => order.Amends,
            OrderField.Reason => order.Reason,
            OrderField.Paper => order.Paper?.Word(),
            OrderField.Remarks => order.Remarks,
            OrderField.Manufacturer => order.Manufacturer,
            OrderField.Order => order.OrderNumber,
            OrderField.Received => order.Received is { } day ? Formats.Date(day) : null,
            OrderField.Condition => order.Condition,
            OrderField.Due => order.Due is { } day ? Formats.Date(day) : null,
            OrderField.Previous => order.Previous,
            _ => throw new ArgumentOutOfRangeException(nameof(field)),
        };

    private static DateOnly? Date(string? text)
    {
        if (text is null)
        {
            return null;
        }

        if (!DateOnly.TryParseExact(text, "yyyy-M-d", out var date))
        {
            throw new InputException($"{PlainText.Quote(text)} is not a date. Write it like 2026-01-31.");
        }

        return date;
    }
}
