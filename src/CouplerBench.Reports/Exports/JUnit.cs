using System.Xml;
using System.Xml.Linq;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Exports;

/// <summary>A suite for each run and a case for each check. Nothing short of a pass reads as green.</summary>
internal static class JUnit
{
    public static void Write(Stream output, IEnumerable<Run> runs)
    {
        using var xml = XmlWriter.Create(
            output,
            new XmlWriterSettings { Indent = true, Encoding = new System.Text.UTF8Encoding(false) }
        );
        xml.WriteStartElement("testsuites");
        xml.WriteAttributeString("name", "CouplerBench");
        foreach (var run in runs)
        {
            Suite(run).WriteTo(xml);
        }

        xml.WriteEndElement();
    }

    private static XAttribute Text(string name, string value) => new(name, PlainText.Printable(value));

    /// <summary>Null for a run whose verdict needs no word beside it.</summary>
    private static string? StandingOutcome(Run run)
    {
        if (run.Standing.InDoubt || PaperRule.IsOverturned(run))
        {
            return "failure";
        }

        return PaperRule.Notes(run).Any() ? "skipped" : null;
    }

    private static XElement Suite(Run run)
    {
        XElement Case(string name, string? outcome, string message) =>
            new(
                "testcase",
                Text("classname", RunReport.Subject(run)),
                Text("name", name),
                outcome is null ? null : new XElement(outcome, Text("message", message))
            );
        var cases = run
            .Checks.Select(check =>
                Case(
                    ReportText.Name(check.Limit),
                    check.Verdict == CheckVerdict.Pass ? null : "failure",
                    ReportText.Shortfall(check)
                )
            )
            .ToList();
        if (run.Verdict != Verdict.Pass && run.Checks.All(check => check.Verdict == CheckVerdict.Pass))
        {
            string outcome = run.Verdict switch
            {
                Verdict.Measured => "skipped",
                Verdict.Inconclusive => "failure",
                _ => "error",
            };
            cases.Add(Case("Run", outcome, run.Error ?? $"The run ended as {run.Verdict.Word()}."));
        }

        if (StandingOutcome(run) is { } caveat)
        {
            cases.Add(Case("Standing", caveat, string.Join(' ', PaperRule.Notes(run))));
        }

        (string Name, string? Value)[] properties =
        [
            ("run", run.Id),
            ("serial", PlainText.Reversible(run.Serial)),
            ("lot", run.Lot),
            ("verdict", run.Verdict.Word()),
            ("simulated", run.Simulated ? "true" : "false"),
            ("voided", run.Standing.Voided ? "true" : "false"),
            ("standing", run.Standing.State.Word()),
            ("status", run.Unit?.Status.Word()),
            ("stage", run.Basis.Stage),
            ("purpose", run.Basis.Purpose.Word()),
        ];
        int Count(string outcome) => cases.Count(each => each.Element(outcome) is not null);
        return new XElement(
            "testsuite",
            Text("name", $"{RunReport.Subject(run)}{(run.Simulated ? " (simulated)" : "")}"),
            Text("timestamp", Formats.Timestamp(run.Started)[..19]),
            Text("hostname", run.Station),
            new XAttribute("tests", cases.Count),
            new XAttribute("failures", Count("failure")),
            new XAttribute("errors", Count("error")),
            new XAttribute("skipped", Count("skipped")),
            new XElement(
                "properties",
                properties
                    .Where(each => each.Value is not null)
                    .Select(each => new XElement("property", Text("name", each.Name), Text("value", each.Value!)))
            ),
            cases
        );
    }
}
