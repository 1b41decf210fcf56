using CouplerBench.Core.Certificates;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Tests.Certificates;

public class OrderTests
{
    [Theory]
    [InlineData(null, "Old Ltd")]
    [InlineData("", "Old Ltd")]
    [InlineData("New Ltd", "New Ltd")]
    [InlineData("-", null)]
    public void An_amendment_inherits_what_it_neither_gives_nor_removes(string? typed, string? customer)
    {
        var order = OrderText.Parse(field => field == "customer" ? typed : null);

        Assert.Equal(customer, order.Over(new CertificateOrder { Customer = "Old Ltd" }).Customer);
    }

    [Fact]
    public void Every_field_of_an_order_outlasts_a_draft()
    {
        static string Typed(string field) =>
            field switch
            {
                "paper" => "letter",
                "measured-on" or "received" or "due" => "2030-01-15",
                _ => $"text of {field}",
            };

        Assert.Equal(
            Keyword.All<OrderField>().Select(field => KeyValuePair.Create(field, Typed(field))),
            OrderText.Fields(OrderText.Parse(Typed))
        );
    }
}
