using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Certificates;

/// <summary>What the PDF says, in order. docs/lab.md maps it to the items of ISO/IEC 17025.</summary>
internal sealed class CertificatePages(Certificate certificate)
{
    private const string Dagger = " †";

    private PortNames Names => certificate.Run.PortNames;

    public List<Block> Blocks(IEnumerable<string> attachments) =>
        [
            .. Notes(Tone.Bad, certificate.SpecimenNotice),
            .. Notes(Tone.Caution, certificate.Amendment),
            Particulars(),
            .. RunReport.PhotoOf(certificate.Record),
            .. Conformity(),
            .. Method(attachments),
            .. Results(),
            .. certificate.Previous is { } previous ? Changes(new ChangeSince(certificate, previous)) : [],
            .. certificate.Lab.Omitted.Contains(OptionalPart.Plots) ? [] : Plots(),
            .. certificate.Lab.Omitted.Contains(OptionalPart.MeterErrors) ? [] : MeterErrors(),
            new Paragraph($"— End of certificate {certificate.Number} —"),
        ];

    private static IEnumerable<Block> Notes(Tone tone, params IEnumerable<string?> texts) =>
        texts.OfType<string>().Select(text => new Paragraph(text, tone));

    private Facts Particulars()
    {
        var (run, request, lab) = (certificate.Run, certificate.Request, certificate.Lab);
        string humidity = certificate.HumidityPercent is { } percent
            ? $"{Formats.Short(percent)} % relative humidity"
            : "humidity not recorded";
        return Facts.Of(
            ("Certificate number", certificate.Number),
            ("Customer", $"{request.Customer}\n{request.CustomerAddress}"),
            ("Item", certificate.ItemName),
            ("Manufacturer", request.Manufacturer),
            ("Part", run.Part),
            ("Serial number", PlainText.Reversible(run.Serial)),
            ("Lot", run.Lot),
            ("Order number", request.OrderNumber),
            ("Date received", request.Received is { } received ? Formats.Date(received) : null),
            ("Condition on receipt", request.Condition),
            (
                "Date of calibration",
                Formats.Date(certificate.MeasuredOn)
                    + (certificate.DatedByImport ? " (the day the data was imported)" : "")
            ),
            ("Place", $"At the laboratory, station {run.Station}"),
            ("Conditions", $"{Formats.Short(certificate.TemperatureC)} °C, {humidity}"),
            ("Measured by", certificate.MeasuredBy),
            ("Re-evaluation", certificate.Reevaluation),
            ("Prepared by", request.PreparedBy),
            ("Date of issue", Formats.Date(certificate.IssuedOn)),
            ("Next calibration", request.Due is { } due ? $"{Formats.Date(due)}, as the customer has asked" : null),
            ("Time zone of dates", lab.TimeZone.Name),
            (
                "Approved by",
                request.Signer is null ? request.ApprovedBy : $"{request.ApprovedBy} (this file is signed digitally)"
            ),
            ("Accreditation", lab.Accreditation),
            ("Not accredited", certificate.NotAccredited is null ? null : "The results that are marked †"),
            ("Remarks", request.Remarks)
        );
    }

    private string Proviso(Channel channel) => ReportText.Proviso(channel, certificate.Record.Findings);

    private Table Checks(IEnumerable<Check> checks, string result) =>
        new(
            ["Quantity", "Band", Column.Number("Limit"), Column.Number("Decided at"), Column.Number(result), "Outcome"],
            [
                .. checks.Select(check => new Row(
                    [
                        ReportText.Title(check.Limit, Names) + (certificate.IsAccredited(check) ? "" : Dagger),
                        ReportText.Span(check.Limit),
                        ReportText.Bound(check.Limit),
                        ReportText.At(check),
                        check.Low is null
                            ? ReportText.Value(check)
                            : Certificate.Stated(check) + Proviso(check.Channel),
                        check.Verdict.Word().Replace('-', ' '),
                    ],
                    ReportText.ToneOf(check.Verdict)
                )),
            ]
        );

    private List<Block> Conformity()
    {
        var (run, found) = (certificate.Run, certificate.Record.AsFound);
        List<Block> blocks =
        [
            new Heading("Conformity"),
            new Paragraph(certificate.Conformity, StandingText.ToneOf(run)),
            .. Notes(
                Tone.Caution,
                [.. certificate.StandingNotes, certificate.Unconfirmed, .. certificate.ConditionDeviations]
            ),
            .. Notes(Tone.Plain, certificate.Adjustment),
        ];
        if (run.Checks.Count > 0)
        {
            blocks.AddRange(found?.Checks.Count > 0 ? [Checks(found.Checks, "As found")] : []);
            blocks.Add(Checks(run.Checks, found is null ? "Result" : "As left"));
            blocks.Add(
                new Paragraph(
                    $"{certificate.DecisionRule} The statement covers every measured point in each band. "
                        + "Results are in the unit of their limit, and were judged before rounding.",
                    Tone.Quiet
                )
            );
        }

        return
        [
            .. blocks,
            .. Notes(Tone.Plain, certificate.NotAccredited is { } outside ? $"† {outside}" : null),
            new Paragraph($"{Certificate.OnlyThisItem} This certificate may be reproduced only in full.", Tone.Quiet),
        ];
    }

    private IEnumerable<Block> Method(IEnumerable<string> attachments)
    {
        var (record, detail) = (certificate.Record, certificate.Record.Detail);
        var ports = record.Measurement!.Sweeps[0].Hookup.Ports.ToList();
        Row Item(Equipment item) =>
            new(
                [
                    item.Name == SendStep.Analyzer ? "Network analyzer" : item.Name,
                    string.Join(
                        "; ",
                        new[]
                        {
                            item.Description,
                            item.Name == SendStep.Analyzer
                                ? detail.Analyzer?.Identity.Replace(",", ", ", StringComparison.Ordinal)
                                : null,
                        }
                            .OfType<string>()
                            .DefaultIfEmpty("–")
                    ),
                    item.Serial ?? "–",
                    item.Asset ?? "–",
                    item.CalibrationDue is { } due ? Formats.Date(due) : "not stated",
                ]
            );
        return
        [
            new Heading("Method"),
            .. Notes(Tone.Plain, certificate.Method),
            new Table(
                [.. ports.Select(port => new Column(record.Run.PortNames.Of(port))), "Paths read"],
                [.. certificate.Hookups.Select(each => new Row([.. ports.Select(each.Hookup.Describe), each.Paths]))]
            ),
            Facts.Of(
                ("Sweep", $"{ReportText.Axis(record.FrequencyHz)}, {Formats.Short(record.Measurement.ImpedanceOhm)} Ω"),
                ("Settings", RunCircumstances.Settings(detail.Settings)),
                ("Error correction", RunCircumstances.Correction(detail.Calibration)),
                ("Record", $"Run {record.Run.Id}, CouplerBench {detail.Software}"),
                (
                    "Attached to this PDF",
                    $"{PlainText.List(attachments)}; the XML and the raw data hold every measured point"
                ),
                (
                    "Deviations and remarks",
                    certificate.Deviations.Count == 0 ? "None" : string.Join('\n', certificate.Deviations)
                )
            ),
            new Heading("Evidence"),
            RunReport.Evidence(record.Evidence),
            new Heading("Equipment and traceability"),
            new Table(
                ["Equipment", "Identity", "Serial", "Asset", "Calibration due"],
                [.. certificate.Equipment.Select(Item)]
            ),
            new Paragraph(certificate.Lab.Traceability!),
            new Heading("Uncertainty"),
            .. Notes(Tone.Plain, Certificate.Coverage, detail.UncertaintyNote),
        ];
    }

    private IEnumerable<Block> Results()
    {
        var record = certificate.Record;
        return
        [
            new Heading("Results"),
            new Paragraph(
                "Each value is followed by its uncertainty, in the same unit."
                    + (record.Run.Checks.Count > 0 ? " A star marks the point at or nearest a decision." : "")
                    + (certificate.NotAccredited is null ? "" : " A result that is marked † is not accredited."),
                Tone.Quiet
            ),
            .. certificate.Traces.GroupBy(trace => trace.Channel.Quantity).Select(traces => ResultTable([.. traces])),
        ];
    }

    private IEnumerable<Block> Plots() =>
        [
            new Heading("Plots"),
            .. TracePlot.ByQuantity(
                certificate.Record.FrequencyHz,
                certificate.Traces,
                [.. certificate.Run.Checks.Select(check => check.Limit)],
                Names
            ),
        ];

    private IEnumerable<Block> Changes(ChangeSince change)
    {
        Row Line(Channel channel, ChangePoint point) =>
            new(
                [
                    ReportText.Hertz(point.Hz)
                        + (point.IsInterpolated ? " (interpolated)" : "")
                        + (certificate.IsAccredited(channel, point.Hz) ? "" : Dagger),
                    $"{point.Then}",
                    $"{point.Now}",
                    point.ChangeText,
                    Formats.Signed(point.En, 2),
                ],
                Math.Abs(point.En) > 1 ? Tone.Bad : Tone.Plain
            );

        string[] numbers = ["Then", "Now", "Change", "En"];
        var tables = change.Channels.Select(each => new Table(
            [
                $"{ReportText.Title(each.Channel, Names)}, {each.Channel.Unit}".TrimEnd(',', ' '),
                .. numbers.Select(Column.Number),
            ],
            each.Points.ConvertAll(point => Line(each.Channel, point))
        ));
        return
        [
            new Heading("Change since the previous calibration"),
            new Paragraph(change.Text, Tone.Quiet),
            .. tables,
        ];
    }

    private Table ResultTable(List<Trace> traces)
    {
        double[] axis = certificate.Record.FrequencyHz;
        var deciding = certificate
            .Run.Checks.Where(check => check.Limit is { Of: null, ChangeFrom: null })
            .Select(check =>
                (
                    Channel: check.Limit.JudgedTrace,
                    Point: new Spot(axis[FrequencyAxis.Nearest(axis, check.AtHz)], IsInterpolated: false)
                )
            )
            .Where(at => traces.Exists(trace => trace.Channel == at.Channel))
            .ToList();
        string[] Cells(Trace trace, Spot point)
        {
            var result = certificate.Stated(trace, point);
            string mark = certificate.IsAccredited(trace.Channel, point.Hz) ? "" : Dagger;
            return
            [
                $"{(deciding.Contains((trace.Channel, point)) ? "* " : "")}{result.ValueText}",
                result.Uncertainty + mark,
            ];
        }

        var channel = traces[0].Channel with { Port = null };
        return new Table(
            [
                channel.Unit.Length == 0 ? ReportText.Title(channel) : $"{ReportText.Title(channel)}, {channel.Unit}",
                .. traces.SelectMany(trace =>
                    new[]
                    {
                        Column.Number(trace.Channel.Port is { } port ? Names.Say(port) : "Value"),
                        $"Uncertainty{Proviso(channel)}",
                    }
                ),
            ],
            [
                .. certificate
                    .TableRows.Union(deciding.Select(at => at.Point))
                    .OrderBy(point => point.Hz)
                    .Select(point => new Row(
                        [
                            ReportText.Hertz(point.Hz) + (point.IsInterpolated ? " (interpolated)" : ""),
                            .. traces.SelectMany(trace => Cells(trace, point)),
                        ]
                    )),
            ]
        );
    }

    private IEnumerable<Block> MeterErrors() =>
        RunReport.ErrorRanges(certificate.Run).ToList() is { Count: > 0 } blocks
            ?
            [
                .. blocks,
                new Paragraph(
                    "These ranges are calculated from the measured directivity, for information. "
                        + "They are not calibration results.",
                    Tone.Quiet
                ),
            ]
            : [];
}
