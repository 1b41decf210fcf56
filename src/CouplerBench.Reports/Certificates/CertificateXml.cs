using System.Security.Cryptography.X509Certificates;
using System.Security.Cryptography.Xml;
using System.Text;
using System.Xml;
using System.Xml.Linq;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using static CouplerBench.Reports.Certificates.Dcc;

namespace CouplerBench.Reports.Certificates;

/// <summary>The certificate as a Digital Calibration Certificate 3.3.0, with every point.</summary>
internal sealed class CertificateXml(Certificate certificate)
{
    private const string NotAccredited = "Not accredited.";

    private readonly Run _run = certificate.Run;

    public byte[] Write()
    {
        var root = Element(
            "digitalCalibrationCertificate",
            new XAttribute(XNamespace.Xmlns + "dcc", Namespace),
            new XAttribute(XNamespace.Xmlns + "si", Si),
            new XAttribute("schemaVersion", "3.3.0"),
            Administration(),
            Element("measurementResults", Measurement())
        );
        string text = $"<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n{root.ToString().ReplaceLineEndings("\n")}\n";
        return Encoding.UTF8.GetBytes(certificate.Request.Signer is { } signer ? Sign(text, signer) : text);
    }

    private static string Sign(string text, X509Certificate2 signer)
    {
        var document = new XmlDocument { PreserveWhitespace = true };
        document.LoadXml(text);
        var signature = new SignedXml(document) { SigningKey = signer.GetRSAPrivateKey() };
        var whole = new Reference("");
        whole.AddTransform(new XmlDsigEnvelopedSignatureTransform());
        signature.AddReference(whole);
        signature.KeyInfo.AddClause(new KeyInfoX509Data(signer));
        signature.ComputeSignature();
        document.DocumentElement!.AppendChild(document.ImportNode(signature.GetXml(), deep: true));
        return document.OuterXml;
    }

    private static XElement? Identification(string issuer, string name, string? value) =>
        value is null
            ? null
            : Element("identification", Value("issuer", issuer), Value("value", value), Text("name", name));

    private static XElement? Statement(string name, string? text, params object?[] more) =>
        text is null ? null : Element("statement", Text("name", name), Text("declaration", text), more);

    private static XElement? Description(string? text) => text is null ? null : Text("description", text);

    private static IEnumerable<XElement> Changes(ChangeSince change)
    {
        static XElement Column(string name, IEnumerable<string> values, string unit) =>
            Element("quantity", Text("name", name), List(values, unit));

        return change.Channels.Select(each =>
            Element(
                "result",
                Text("name", $"Change: {ReportText.Title(each.Channel)}"),
                Description(change.Text),
                Element(
                    "data",
                    Element(
                        "list",
                        Column("Frequency", each.Points.Select(point => Formats.Exact(point.Hz)), @"\hertz"),
                        Column("Change", each.Points.Select(point => point.ChangeText), UnitOf(each.Channel)),
                        Column("En", each.Points.Select(point => Formats.Fixed(point.En, 2)), @"\one")
                    )
                )
            )
        );
    }

    private static string Outcome(CheckVerdict verdict) =>
        verdict switch
        {
            CheckVerdict.Pass => "pass",
            CheckVerdict.ConditionalPass => "conditionalPass",
            CheckVerdict.ConditionalFail => "conditionalFail",
            _ => "fail",
        };

    private XElement Administration()
    {
        var (lab, request) = (certificate.Lab, certificate.Request);
        var labLocation = Element(
            "location",
            Value("street", lab.Address),
            Value("city", lab.City),
            Value("countryCode", lab.Country),
            lab.Contact is null ? null : Text("further", lab.Contact)
        );
        var identifications = Element(
            "identifications",
            Identification("manufacturer", "Serial number", PlainText.Reversible(_run.Serial)),
            Identification("manufacturer", "Lot", _run.Lot)
        );
        return Element(
            "administrativeData",
            Element(
                "dccSoftware",
                Element("software", Text("name", "CouplerBench"), Value("release", RunDetail.SoftwareVersion))
            ),
            CoreData(),
            Element(
                "items",
                Element(
                    "item",
                    Text("name", certificate.ItemName),
                    request.Manufacturer is null ? null : Element("manufacturer", Text("name", request.Manufacturer)),
                    Value("model", _run.Part is "" ? null : _run.Part),
                    identifications
                )
            ),
            Element("calibrationLaboratory", Element("contact", Text("name", lab.Name), labLocation)),
            Element(
                "respPersons",
                Element(
                    "respPerson",
                    Element("person", Text("name", request.ApprovedBy)),
                    Value("role", "Approver"),
                    Value("mainSigner", "true")
                ),
                request.PreparedBy is null
                    ? null
                    : Element(
                        "respPerson",
                        Element("person", Text("name", request.PreparedBy)),
                        Value("role", "Preparer")
                    )
            ),
            Element(
                "customer",
                Text("name", request.Customer),
                Element("location", Text("further", request.CustomerAddress))
            ),
            Statements()
        );
    }

    private XElement CoreData() =>
        Element(
            "coreData",
            Value("countryCodeISO3166_1", certificate.Lab.Country),
            Value("usedLangCodeISO639_1", "en"),
            Value("mandatoryLangCodeISO639_1", "en"),
            Value("uniqueIdentifier", certificate.Number),
            Element(
                "identifications",
                Identification("calibrationLaboratory", "Run", _run.Id),
                Identification("calibrationLaboratory", "Station", _run.Station),
                Identification("customer", IssuedOrder.OrderNumber, certificate.Request.OrderNumber),
                Identification("calibrationLaboratory", IssuedOrder.TableRows, certificate.Request.Frequencies),
                Identification("calibrationLaboratory", IssuedOrder.Paper, certificate.Request.Paper?.Word()),
                Identification("calibrationLaboratory", IssuedOrder.Previous, certificate.Previous?.Run.Id)
            ),
            Value("receiptDate", certificate.Request.Received is { } received ? Formats.Date(received) : null),
            Value("beginPerformanceDate", Formats.Date(certificate.MeasuredOn)),
            Value("endPerformanceDate", Formats.Date(certificate.MeasuredOn)),
            Value("performanceLocation", "laboratory"),
            Value("issueDate", Formats.Date(certificate.IssuedOn)),
            certificate.Request.Amends is { } original
                ? Element(
                    "reportAmendedSubstituted",
                    Value("typeOfChange", "substituted"),
                    Value("replacedUniqueIdentifier", original)
                )
                : null
        );

    private XElement Statements()
    {
        // A run that is inconclusive although every check passed had a doubtful hook-up.
        var worst = _run.Checks.Select(check => check.Verdict).DefaultIfEmpty().Max();
        string? overall =
            _run.Checks.Count == 0 ? null
            : _run.Verdict == Verdict.Inconclusive && worst == CheckVerdict.Pass ? "noPass"
            : Outcome(worst);
        return Element(
            "statements",
            Statement("Specimen", certificate.SpecimenNotice),
            Statement("Amendment", certificate.Amendment),
            Statement(
                "Conformity",
                overall is null ? certificate.Conformity : $"{certificate.Conformity} {certificate.DecisionRule}",
                RefType("basic_conformity"),
                Value("conformity", overall)
            ),
            Statement(
                "Date",
                certificate.DatedByImport ? "The date of performance is the day the data was imported." : null
            ),
            Statement("Time zone", certificate.Dates),
            Statement("Re-evaluation", certificate.Reevaluation),
            Statement(IssuedOrder.Condition, certificate.Request.Condition),
            certificate.Request.Due is { } due
                ? Statement(
                    IssuedOrder.Due,
                    "The customer has asked for this date.",
                    RefType("basic_recalibration"),
                    Value("date", Formats.Date(due))
                )
                : null,
            certificate.StandingNotes.Select(note => Statement("Standing", note)),
            Statement("Adjustment", certificate.Adjustment),
            Statement(IssuedOrder.Remarks, certificate.Request.Remarks),
            Statement("Traceability", certificate.Lab.Traceability),
            Statement("Accreditation", certificate.Lab.Accreditation),
            Statement("Not accredited", certificate.NotAccredited),
            Statement(
                "Uncertainty",
                $"{Certificate.Coverage} Here such an end is NaN. {certificate.Record.Detail.UncertaintyNote}"
            ),
            Statement("Scope", Certificate.OnlyThisItem),
            _run.Checks.Where(check => check.Limit.Question is not null)
                .Select(check =>
                    Statement(
                        $"Inspection: {ReportText.Name(check.Limit)}",
                        $"The answer was {ReportText.Value(check)}.",
                        Value("conformity", Outcome(check.Verdict))
                    )
                ),
            certificate.Record.Evidence.Select(each =>
                Statement($"Evidence: {each.Item.Word()}", $"{each.State.Word()}: {each.Text}")
            ),
            certificate.Deviations.Select(warning => Statement("Deviation or remark", warning))
        );
    }

    private XElement Measurement()
    {
        XElement Condition(string name, double value, string unit, string refType) =>
            Element(
                "influenceCondition",
                RefType(refType),
                Text("name", name),
                Element("data", Quantity(name, value, unit))
            );
        var method = certificate
            .Method.Concat(certificate.Hookups.Select(each => $"Hook-up {each.Hookup}: {each.Paths}."))
            .Append(RunCircumstances.Settings(certificate.Record.Detail.Settings));
        return Element(
            "measurementResult",
            Text(
                "name",
                certificate.Specimen
                    ? "SPECIMEN: calibration of a directional coupler"
                    : "Calibration of a directional coupler"
            ),
            Element(
                "usedMethods",
                Element("usedMethod", Text("name", "S-parameter measurement"), Text("description", method))
            ),
            Element("measuringEquipments", certificate.Equipment.Select(Item)),
            Element(
                "influenceConditions",
                Condition("Temperature", certificate.TemperatureC, @"\degreecelsius", "basic_temperature"),
                certificate.HumidityPercent is { } humidity
                    ? Condition("Relative humidity", humidity, @"\percent", "basic_humidityRelative")
                    : null
            ),
            Element(
                "results",
                certificate.Traces.SelectMany(Results),
                _run.Checks.Where(check => check.Limit.Question is null).Select(check => Result(check, "Check")),
                certificate
                    .Record.AsFound?.Checks.Where(check => check.Low is not null)
                    .Select(check => Result(check, "As found")),
                certificate.Previous is { } previous ? Changes(new ChangeSince(certificate, previous)) : null
            )
        );
    }

    private XElement Item(Equipment item)
    {
        bool analyzer = item.Name == SendStep.Analyzer;
        string due = item.CalibrationDue is { } date
            ? $"Calibration due {Formats.Date(date)}"
            : "Calibration due date not stated";
        XElement?[] identifications =
        [
            Identification("manufacturer", "Serial number", item.Serial),
            Identification("calibrationLaboratory", "Asset", item.Asset),
        ];
        return Element(
            "measuringEquipment",
            Text("name", analyzer ? "Network analyzer" : item.Name),
            Text("description", item.Description, analyzer ? certificate.Record.Detail.Analyzer?.Identity : null, due),
            identifications.Any(each => each is not null) ? Element("identifications", identifications) : null
        );
    }

    /// <summary>The swept points, and apart from them any that were asked for between those.</summary>
    private IEnumerable<XElement> Results(Trace trace)
    {
        string title = ReportText.Title(trace.Channel);
        yield return Result(trace, title, Spot.All(certificate.Record.FrequencyHz));
        if (certificate.Interpolated is { Count: > 0 } between)
        {
            yield return Result(trace, $"{title}, interpolated", between);
        }
    }

    private XElement Result(Trace trace, string title, List<Spot> spots)
    {
        var frequency = Element(
            "quantity",
            Text("name", "Frequency"),
            List(spots.Select(spot => Formats.Exact(spot.Hz)), @"\hertz")
        );
        var values = List([.. spots.Select(spot => certificate.Stated(trace, spot))], UnitOf(trace.Channel));
        var measured = Element("quantity", RefType("basic_measuredValue"), Text("name", title), values);
        var outside = spots.FindAll(spot => !certificate.IsAccredited(trace.Channel, spot.Hz));
        string? mark =
            outside.Count == 0 ? null
            : outside.Count == spots.Count ? NotAccredited
            : $"Not accredited at these frequencies, in Hz: "
                + $"{string.Join(' ', outside.Select(spot => Formats.Exact(spot.Hz)))}.";
        return Element(
            "result",
            Text("name", title),
            Description(mark),
            Element("data", Element("list", frequency, measured))
        );
    }

    private XElement Result(Check check, string title)
    {
        var (limit, unit) = (check.Limit, UnitOf(check.Channel));
        var conformity = Element(
            "metaData",
            RefType("basic_conformity"),
            Text("declaration", certificate.DecisionRule),
            Value("conformity", Outcome(check.Verdict)),
            Element(
                "data",
                Quantity(
                    "Limit",
                    limit.Value,
                    unit,
                    limit.Side == Side.Min ? "basic_toleranceLimitLower" : "basic_toleranceLimitUpper"
                ),
                Quantity("From", limit.FromHz, @"\hertz"),
                Quantity("To", limit.ToHz, @"\hertz")
            )
        );
        var reading = Element(
            "quantity",
            Text("name", ReportText.Title(limit)),
            Real(Certificate.Stated(check), unit),
            Element("measurementMetaData", conformity)
        );
        return Element(
            "result",
            Text("name", $"{title}: {ReportText.Name(limit)}"),
            Description(certificate.IsAccredited(check) ? null : NotAccredited),
            Element("data", limit.Of is null ? Quantity("Decided at", check.AtHz, @"\hertz") : null, reading)
        );
    }
}
