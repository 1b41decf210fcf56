using System.Globalization;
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

    /// <summary>What an amendment inherits. The conditions and the table's rows belong to one measurement.</summary>
    /// <param name="record">The run that the amendment is for.</param>
    public static CertificateOrder Of(IssuedCertificate original, RunRecord record)
    {
        if (original.Altered)
        {
            return new CertificateOrder();
        }

        var root = XDocument.Load(new MemoryStream(original.Xml)).Root!;
        IEnumerable<XElement> All(string name) => root.Descendants(Dcc.Namespace + name);
        static string? In(XElement? element, string child) =>
            element?.Descendants(Dcc.Namespace + child).FirstOrDefault()?.Value;
        XElement? Named(string element, string name) => All(element).FirstOrDefault(each => In(each, "name") == name);
        string? Condition(string name) =>
            Named("influenceCondition", name)?.Descendants(Dcc.Si + "value").First().Value;

        bool sameData =
            original.RunId == record.Run.Id
            || (record.Run.Kind == RunKind.Reevaluated && original.RunId == record.Run.Parent);
        bool dated = record.Detail.Sources.Count > 0 && Named("statement", "Date") is null;
        static DateOnly? Date(string? text) => text is null ? null : DateOnly.Parse(text, CultureInfo.InvariantCulture);
        string? paper = In(Named("identification", Paper), "value");
        return new CertificateOrder
        {
            Customer = In(All("customer").First(), "name"),
            CustomerAddress = In(All("customer").First(), "further"),
            ApprovedBy = In(All("respPerson").First(), "name"),
            Remarks = In(Named("statement", Remarks), "declaration"),
            Manufacturer = In(All("manufacturer").FirstOrDefault(), "name"),
            OrderNumber = In(Named("identification", OrderNumber), "value"),
            Received = Date(In(root, "receiptDate")),
            Paper = paper is null ? null : Keyword.Parse<Paper>(paper, "paper"),
            Frequencies = sameData ? In(Named("identification", TableRows), "value") : null,
            Temperature = sameData ? Condition("Temperature") : null,
            Humidity = sameData ? Condition("Relative humidity") : null,
            MeasuredOn = sameData && dated ? Date(In(root, "beginPerformanceDate")) : null,
        };
    }
}
