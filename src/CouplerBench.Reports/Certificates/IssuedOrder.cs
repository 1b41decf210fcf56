using System.Globalization;
using System.Xml;
using System.Xml.Linq;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Certificates;

/// <summary>Reads the order back out of a certificate's XML, which every version has stored.</summary>
public static class IssuedOrder
{
    internal const string Remarks = "Remarks";
    internal const string OrderNumber = "Order number";
    internal const string TableRows = "Rows of the PDF's tables";
    internal const string Paper = "Paper";
    internal const string Condition = "Condition on receipt";
    internal const string Due = "Next calibration";
    internal const string Previous = "Previous run";

    /// <summary>What an amendment inherits. The conditions and the table's rows belong to one measurement.</summary>
    /// <param name="record">The run that the amendment is for.</param>
    public static CertificateOrder Of(IssuedCertificate original, RunRecord record)
    {
        var order = Particulars(original.Xml);
        bool sameData =
            original.RunId == record.Run.Id
            || (record.Run.Kind == RunKind.Reevaluated && original.RunId == record.Run.Parent);
        if (original.Altered || !sameData)
        {
            return order with { Frequencies = null };
        }

        var root = XDocument.Load(new MemoryStream(original.Xml)).Root!;
        string? Influence(string name) =>
            Named(root, "influenceCondition", name)?.Descendants(Dcc.Si + "value").First().Value;
        bool dated = record.Detail.Sources.Count > 0 && Named(root, "statement", "Date") is null;
        return order with
        {
            Temperature = Influence("Temperature"),
            Humidity = Influence("Relative humidity"),
            MeasuredOn = dated ? Date(In(root, "beginPerformanceDate")) : null,
        };
    }

    /// <summary>Reads no further than the administrative data. Nothing comes of a file that is damaged.</summary>
    public static CertificateOrder Particulars(byte[] xml)
    {
        try
        {
            using var reader = XmlReader.Create(
                new MemoryStream(xml),
                new XmlReaderSettings { IgnoreWhitespace = true }
            );
            return reader.ReadToFollowing("administrativeData", Dcc.Namespace.NamespaceName)
                ? Particulars((XElement)XNode.ReadFrom(reader))
                : new CertificateOrder();
        }
        catch (Exception error) when (error is XmlException or FormatException or InputException)
        {
            return new CertificateOrder();
        }
    }

    public static bool IsSigned(IssuedCertificate issued) => issued.Xml.AsSpan().IndexOf("<SignatureValue>"u8) >= 0;

    private static CertificateOrder Particulars(XElement data)
    {
        XElement? First(string name) => data.Descendants(Dcc.Namespace + name).FirstOrDefault();
        string? Identification(string name) => In(Named(data, "identification", name), "value");
        return new CertificateOrder
        {
            Customer = In(First("customer"), "name"),
            CustomerAddress = In(First("customer"), "further"),
            ApprovedBy = In(First("respPerson"), "name"),
            Remarks = In(Named(data, "statement", Remarks), "declaration"),
            Manufacturer = In(First("manufacturer"), "name"),
            OrderNumber = Identification(OrderNumber),
            Received = Date(In(data, "receiptDate")),
            Paper = Identification(Paper) is { } paper ? Keyword.Parse<Paper>(paper, "paper") : null,
            Frequencies = Identification(TableRows),
            Condition = In(Named(data, "statement", Condition), "declaration"),
            Due = Date(In(Named(data, "statement", Due), "date")),
            Previous = Identification(Previous),
        };
    }

    private static string? In(XElement? element, string child) =>
        element?.Descendants(Dcc.Namespace + child).FirstOrDefault()?.Value;

    private static XElement? Named(XElement root, string element, string name) =>
        root.Descendants(Dcc.Namespace + element).FirstOrDefault(each => In(each, "name") == name);

    private static DateOnly? Date(string? text) =>
        text is null ? null : DateOnly.Parse(text, CultureInfo.InvariantCulture);
}
