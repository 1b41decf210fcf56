using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Certificates;

/// <summary>The register of issued certificates.</summary>
public static class RegisterReport
{
    public static Table Table(IEnumerable<RegisterLine> lines) =>
        new(["Certificate", "Issued", "Serial", "Part", "Lot", "Customer", "Due", "Standing"], [.. lines.Select(Line)]);

    private static Row Line(RegisterLine line)
    {
        var entry = line.Entry;
        var tone =
            !line.IsCurrent ? Tone.Quiet
            : line.IsValid ? Tone.Good
            : Tone.Bad;
        string[] cells =
        [
            entry.Number,
            Formats.Local(entry.Issued),
            PlainText.Reversible(entry.Serial),
            entry.Part ?? "",
            entry.Lot ?? "",
            line.Customer ?? "",
            line.Due is { } due ? Formats.Date(due) : "",
            line.Standing,
        ];
        return new Row(cells, tone, $"/runs/{entry.RunId}#certificates");
    }

    /// <summary>The old beside the new. What stays the same is left out, but for the measurement.</summary>
    public static Table Amendment((Run Run, CertificateOrder Order) before, (Run Run, CertificateOrder Order) after)
    {
        static string Measurement(Run run) =>
            $"{RunReport.Subject(run)}: {run.Verdict.Word().ToUpperInvariant()} in run {run.ShortId}, "
                + $"{Formats.Local(run.Started)}";
        var fields =
            from field in Enum.GetValues<OrderField>()
                .Except([OrderField.Amends, OrderField.Reason, OrderField.ApprovedBy])
            let old = OrderText.TextOf(before.Order, field)
            let now = OrderText.TextOf(after.Order, field)
            where old != now
            select new Row([ReportText.Capital(field.Word().Replace('-', ' ')), old ?? "–", now ?? "–"], Tone.Caution);
        var measurement = new Row(
            [
                "Measurement",
                Measurement(before.Run),
                before.Run.Id == after.Run.Id ? "the same" : Measurement(after.Run),
            ],
            before.Run.Id == after.Run.Id ? Tone.Plain : Tone.Bad
        );
        return new Table(["What", "Until now", "Amended"], [measurement, .. fields]);
    }
}
