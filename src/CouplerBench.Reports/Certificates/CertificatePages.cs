using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;
using CouplerBench.Sequencing.Benches;
using CouplerBench.Sequencing.Sequences;

namespace CouplerBench.Reports.Certificates;

/// <summary>What the PDF says, in order. docs/lab.md maps it to the items of ISO/IEC 17025.</summary>
internal sealed class CertificatePages(Certificate certificate)
{
    public List<Block> Blocks(IEnumerable<string> attachments) =>
    [
        .. Notes(Tone.Bad, certificate.SpecimenNotice),
        .. Notes(Tone.Caution, certificate.Amendment),
        Particulars(),
        .. Conformity(),
        .. Method(),
        .. Results(),
        .. MeterErrors(),
        new Heading("Attachments"),
        new Paragraph($"Every measured point is in the files attached to this PDF: {PlainText.List(attachments)}."),
        new Paragraph($"— End of certificate {certificate.Number} —", Tone.Plain),
    ];

    private static IEnumerable<Block> Notes(Tone tone, params IEnumerable<string?> texts) => texts.OfType<string>().Select(text => new Paragraph(text, tone));

    private Facts Particulars()
    {
        var (run, request, lab) = (certificate.Run, certificate.Request, certificate.Lab);
        string humidity = certificate.HumidityPercent is { } percent ? $"{Figures.Short(percent)} % relative humidity" : "humidity not recorded";
        return Facts.Of(
            ("Certificate number", certificate.Number),
            ("Customer", $"{request.Customer}\n{request.CustomerAddress}"),
            ("Item", certificate.ItemName),
            ("Part", run.Part),
            ("Serial number", run.Serial),
            ("Lot", run.Lot),
            ("Date of calibration", Figures.Date(certificate.MeasuredOn)),
            ("Place", $"At the laboratory, station {run.Station}"),
            ("Conditions", $"{Figures.Short(certificate.TemperatureC)} °C, {humidity}"),
            ("Measured by", run.Operator),
            ("Date of issue", Figures.Date(certificate.IssuedOn)),
            ("Approved by", request.Signer is null ? request.ApprovedBy : $"{request.ApprovedBy} (this file is signed digitally)"),
            ("Accreditation", lab.Accreditation));
    }

    private IEnumerable<Block> Conformity()
    {
        var run = certificate.Run;
        var rows = run.Checks.Select(check => new Row(
            [
                Words.Title(check.Channel), Words.Span(check.Limit), Words.Bound(check.Limit), Words.Hertz(check.AtHz),
                Certificate.Stated(check).ToString(), check.Verdict.Word().Replace('-', ' '),
            ],
            Words.ToneOf(check.Verdict)));
        Block[] checks = run.Checks.Count == 0 ? [] :
        [
            new Table(["Quantity", "Band", Column.Number("Limit"), Column.Number("Decided at"), Column.Number("Result"), "Outcome"], [.. rows]),
            new Paragraph($"{certificate.DecisionRule} The statement covers every measured point in each band. Results are in the unit of their limit.", Tone.Quiet),
        ];
        return
        [
            new Heading("Conformity"),
            new Paragraph(certificate.Conformity, Words.ToneOf(run.Verdict)),
            .. checks,
            new Paragraph($"{Certificate.OnlyThisItem} The item was not adjusted. This certificate may be reproduced only in full.", Tone.Quiet),
        ];
    }

    private IEnumerable<Block> Method()
    {
        var (record, detail) = (certificate.Record, certificate.Record.Detail);
        var ports = record.Measurement!.Sweeps[0].Hookup.Ports.ToList();
        Row Item(Equipment item) => new(
        [
            item.Name == SendStep.Analyzer ? "Network analyzer" : item.Name,
            string.Join("; ", new[] { item.Description, item.Name == SendStep.Analyzer ? detail.Analyzer?.Identity.Replace(",", ", ", StringComparison.Ordinal) : null }.OfType<string>().DefaultIfEmpty("–")),
            item.Serial ?? "–", item.Asset ?? "–", item.CalibrationDue is { } due ? Figures.Date(due) : "not stated",
        ]);
        return
        [
            new Heading("Method"),
            .. Notes(Tone.Plain, certificate.Method),
            new Table([.. ports.Select(port => new Column($"{port}")), "Paths read"], [.. certificate.Hookups.Select(each => new Row([.. ports.Select(each.Hookup.Describe), each.Paths]))]),
            Facts.Of(
                ("Sweep", $"{Words.Axis(record.FrequencyHz)}, {Figures.Short(record.Measurement.ImpedanceOhm)} Ω"),
                ("Settings", RunCircumstances.Settings(detail.Settings)),
                ("Error correction", RunCircumstances.Correction(detail.Calibration)),
                ("Record", $"Run {record.Run.Id}, CouplerBench {detail.Software}"),
                ("Deviations and remarks", record.Run.Warnings.Count == 0 ? "None" : string.Join('\n', record.Run.Warnings))),
            new Heading("Equipment and traceability"),
            new Table(["Equipment", "Identity", "Serial", "Asset", "Calibration due"], [.. certificate.Equipment.Select(Item)]),
            new Paragraph(certificate.Lab.Traceability!),
            new Heading("Uncertainty"),
            .. Notes(Tone.Plain, Certificate.Coverage, detail.UncertaintyNote),
        ];
    }

    private IEnumerable<Block> Results()
    {
        var record = certificate.Record;
        var limits = record.Run.Checks.Select(check => check.Limit).ToList();
        foreach (var traces in certificate.Traces.GroupBy(trace => trace.Channel.Quantity))
        {
            string Cell(Trace trace, int point) =>
                $"{(record.Run.Checks.Any(check => check.Channel == trace.Channel && check.AtHz == record.FrequencyHz[point]) ? "* " : "")}{Certificate.Stated(trace, point)}";
            var channel = new Channel(traces.Key, null);
            string unit = channel.Unit.Length == 0 ? "" : $", {channel.Unit}";
            yield return new Heading($"Results: {Words.Title(channel)}");
            yield return TracePlot.ByQuantity(record.FrequencyHz, traces, limits).Single();
            yield return new Table(
                [Column.Number("Frequency"), .. traces.Select(trace => Column.Number($"{trace.Channel.Port?.ToString() ?? Words.Title(channel)}{unit}"))],
                [.. certificate.TablePoints.Select(point => new Row([Words.Hertz(record.FrequencyHz[point]), .. traces.Select(trace => Cell(trace, point))]))]);
            if (limits.Exists(limit => limit.Channel.Quantity == traces.Key))
            {
                yield return new Paragraph("* The point that decided a check.", Tone.Quiet);
            }
        }
    }

    private IEnumerable<Block> MeterErrors() => RunReport.ErrorRanges(certificate.Run).ToList() is { Count: > 0 } blocks
        ? [.. blocks, new Paragraph("These ranges are calculated from the measured directivity, for information. They are not calibration results.", Tone.Quiet)]
        : [];
}
