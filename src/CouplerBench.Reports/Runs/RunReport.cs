using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Json;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Calculator;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Runs;

/// <summary>The sections of a run's report.</summary>
public static class RunReport
{
    public static string Subject(Run run) => Subject(UnitKey.Of(run));

    public static string Subject(UnitKey unit) =>
        (unit.Part is null ? "" : $"{PlainText.Printable(unit.Part)}, serial ") + PlainText.Reversible(unit.Serial);

    public static VerdictBanner Banner(Run run) => new(run, Subject(run));

    /// <summary>A whole report, for a page or a customer.</summary>
    public static IEnumerable<Block> Full(RunRecord record) =>
        [
            Banner(record.Run),
            .. Reasons(record),
            .. Warnings(record),
            .. Remarks(record.Remarks),
            .. Results(record),
            .. RunCircumstances.Of(record),
            .. PhotoOf(record),
            .. Budgets(record),
        ];

    public static IEnumerable<Block> PhotoOf(RunRecord record) =>
        record.Photo is { } photo ? [new Photo($"A photo of {record.Run.Part ?? "the part"}", photo.Text)] : [];

    /// <summary>Why the verdict is not a pass.</summary>
    public static IEnumerable<Paragraph> Reasons(RunRecord record)
    {
        var errors = record.Findings.Where(finding => finding.Effect == Effect.Error).ToList();
        if (errors.Count > 0)
        {
            return [Paragraph.Of(Problem.Join(" ", errors.Select(error => error.AsProblem())), Tone.Bad)];
        }

        return record
            .Run.Checks.Where(check => check.Verdict != CheckVerdict.Pass)
            .Select(check => new Paragraph(
                ReportText.Shortfall(check, record.Run.PortNames),
                ReportText.ToneOf(check.Verdict)
            ));
    }

    public static IEnumerable<Paragraph> Warnings(RunRecord record) =>
        record
            .Findings.Where(finding => finding.Effect != Effect.Error)
            .Select(finding => Paragraph.Of(finding.AsProblem(), Tone.Caution));

    public static IEnumerable<Paragraph> Remarks(IReadOnlyList<Remark> remarks) =>
        remarks
            .Where(remark => remark.IsByHand)
            .Select(remark => new Paragraph(
                $"{Title(remark.Kind)}, by {remark.Author} at {Formats.Local(remark.Time)}: {remark.Wording}",
                remark.Kind == RemarkKind.Void ? Tone.Bad : Tone.Plain
            ));

    public static IEnumerable<Block> Results(RunRecord record)
    {
        var run = record.Run;
        if (record.Traces.Count == 0 || !run.Completed)
        {
            return [];
        }

        var names = run.PortNames;
        List<Limit> limits = [.. run.Checks.Select(check => check.Limit).Where(limit => !limit.OnDeviation)];
        var directivity = record.Traces.LastOrDefault(trace => trace.Channel.Quantity == Quantity.Directivity);
        List<Block> blocks =
            run.Checks.Count > 0
                ?
                [
                    new Heading(record.AsFound is null ? "Checks" : "Checks, as left"),
                    Checks(run.Checks, names, record.Findings),
                ]
                : [new Heading("Quantities"), Quantities(record)];
        if (record.AsFound is { Checks.Count: > 0 } found)
        {
            blocks.InsertRange(
                0,
                [new Heading("As found, before the adjustment"), Checks(found.Checks, names, record.Findings)]
            );
        }

        if (run is { Kind: RunKind.Check, Checks.Count: > 0 })
        {
            blocks.Add(new Paragraph(BenchCheckReport.Meaning, Tone.Quiet));
        }

        blocks.Add(new Paragraph(ReportText.Definition(run.Definition, names), Tone.Quiet));
        blocks.AddRange(limits.Count > 0 ? [new Paragraph(ReportText.Rule(run.Rule), Tone.Quiet)] : []);
        blocks.AddRange(
            record.Detail.Corrections.Select(correction => new Paragraph($"Corrected by {correction}.", Tone.Quiet))
        );
        blocks.AddRange(record.Detail.UncertaintyNote is { } note ? [new Paragraph(note, Tone.Quiet)] : []);
        blocks.AddRange([new Heading("Evidence"), Evidence(record.Evidence)]);
        Block[] sketch = directivity is null
            ? []
            :
            [
                new Sketch(
                    ReportText.Title(directivity.Channel, names),
                    directivity,
                    record.FrequencyHz,
                    limits.FindAll(limit =>
                        limit.Channel == directivity.Channel && limit is { IsOnTrace: true, Of: null }
                    )
                ),
            ];
        var plots = TracePlot.ByQuantity(record.FrequencyHz, record.Traces, limits, names);
        return [.. blocks, .. sketch, .. plots, .. LoadCorrectionReport.Of(record), .. ErrorRanges(run)];
    }

    public static Facts Evidence(IEnumerable<Evidence> evidence) =>
        new([.. evidence.Select(each => (ReportText.Capital(each.Item.Word()), $"{each.State.Word()}: {each.Text}"))]);

    /// <summary>The evidence in one line, for a station's screen.</summary>
    public static IEnumerable<Paragraph> EvidenceInShort(IEnumerable<Evidence> evidence) =>
        evidence
            .GroupBy(each => each.State)
            .OrderByDescending(state => state.Key)
            .Select(state => new Paragraph(
                $"{ReportText.Capital(state.Key.Word())}: {string.Join(", ", state.Select(each => each.Item.Word()))}.",
                state.Key == EvidenceState.Refuted ? Tone.Bad : Tone.Quiet
            ));

    public static Table Checks(IReadOnlyList<Check> checks, PortNames names, IEnumerable<Finding> findings)
    {
        bool intervals = checks.Any(check => check.Low is not null);
        Row Line(Check check) =>
            new(
                [
                    ReportText.Title(check.Limit, names),
                    ReportText.Span(check.Limit),
                    ReportText.Bound(check.Limit),
                    ReportText.Value(check),
                    ReportText.At(check),
                    .. intervals
                        ? new[]
                        {
                            ReportText.Interval(check.Low, check.High) + ReportText.Proviso(check.Channel, findings),
                        }
                        : [],
                    check.Limit.Question?.Expected is null ? Formats.Signed(check.Margin, 3) : "",
                    check.Verdict.Word(),
                ],
                ReportText.ToneOf(check.Verdict)
            );
        string[] numbers = ["Limit", "Worst", "At", .. intervals ? ["95 % interval"] : Array.Empty<string>(), "Margin"];
        return new Table(["Check", "Band", .. numbers.Select(Column.Number), "Verdict"], [.. checks.Select(Line)]);
    }

    public static IEnumerable<Block> ErrorRanges(Run run) =>
        run.ErrorRanges is not { } at
            ? []
            :
            [
                new Heading("Meter errors"),
                new Paragraph(
                    $"What a meter built on this unit may show for {CalculatorReport.Load(at.Ranges())}, "
                        + $"at {ReportText.Hertz(at.AtHz)}, where directivity at {run.PortNames.Say(at.Port)} is worst:"
                ),
                CalculatorReport.Ranges([at.Ranges()]),
                .. CalculatorReport.ForwardArm(at.Ranges(), run.PortNames),
            ];

    public static IEnumerable<Block> Budgets(RunRecord record)
    {
        var names = record.Run.PortNames;
        Row Line(BudgetTerm term) =>
            new([
                names.Say(term),
                ReportText.Percent(term.Value, 3),
                term.Distribution,
                Formats.Fixed(term.Divisor, 2),
                ReportText.Percent(term.Contribution, 3),
                ReportText.Percent(term.Share),
            ]);
        Column[] columns =
        [
            "Term",
            Column.Number("Value"),
            "Distribution",
            Column.Number("Divisor"),
            Column.Number("Contribution"),
            Column.Number("Share"),
        ];
        return record.Detail.Budgets.Count == 0 || !record.Run.Completed
            ? []
            :
            [
                new Heading("Uncertainty budgets"),
                new Paragraph(
                    "Values and contributions are amplitudes, relative to the reading; 1 % is 0.087 dB. "
                        + "Shares are of the variance.",
                    Tone.Quiet
                ),
                .. record
                    .Detail.Budgets.OrderBy(budget => budget.Quantity != Quantity.Directivity)
                    .Select(budget => new Table(
                        [
                            $"{ReportText.Title(new Channel(budget.Quantity, budget.Port), names)}, "
                                + ReportText.Hertz(budget.AtHz),
                            .. columns[1..],
                        ],
                        [.. budget.Terms.Select(Line)]
                    )),
            ];
    }

    /// <summary>A history, one run on each line.</summary>
    public static Table List(IEnumerable<Run> runs)
    {
        static Row Line(Run run)
        {
            string?[] marks =
            [
                run.Simulated ? "simulated" : null,
                run.Kind == RunKind.Measured ? null : run.Kind.Word(),
                .. StandingText.Marks(run),
            ];
            string worst = run.ErrorRanges is { } at ? $"{Formats.Fixed(at.DirectivityDb, 2)} dB" : "";
            return new Row(
                [
                    run.ShortId,
                    Formats.Local(run.Started),
                    PlainText.Reversible(run.Serial),
                    run.Part ?? "",
                    run.Lot ?? "",
                    run.Station,
                    worst,
                    string.Join(", ", marks.OfType<string>()),
                    run.Verdict.Word(),
                ],
                run.Standing.Voided ? Tone.Quiet : StandingText.ToneOf(run),
                $"/runs/{run.Id}"
            );
        }

        return new Table(
            ["Run", "Started", "Serial", "Part", "Lot", "Station", Column.Number("Directivity"), "Marks", "Verdict"],
            [.. runs.Select(Line)]
        );
    }

    internal static string Title(RemarkKind kind) =>
        kind switch
        {
            RemarkKind.Void => "VOID",
            RemarkKind.Reference => "Accepted as the reference",
            RemarkKind.Resume or RemarkKind.Restart => "The station was resumed",
            RemarkKind.Withdrawal => "A certificate was withdrawn",
            RemarkKind.Retest => "One more test was allowed",
            RemarkKind.Clear => "Suspicion cleared",
            RemarkKind.Label => "Label",
            _ => "Note",
        };

    internal static Table Quantities(RunRecord record)
    {
        bool intervals = record.Traces.Any(trace => trace.Low is not null);
        var names = record.Run.PortNames;
        var rows = new List<Row>();
        foreach (var trace in record.Traces)
        {
            var (channel, least, most) = (
                trace.Channel,
                trace.IndexOfExtreme(lowest: true),
                trace.IndexOfExtreme(lowest: false)
            );
            string[] At(int i) =>
                i < 0
                    ? ["not measured", ""]
                    : [ReportText.Value(channel, trace.Values[i]), ReportText.Hertz(record.FrequencyHz[i])];
            string[] Interval(int i) =>
                !intervals ? []
                : i < 0 ? [""]
                : [ReportText.Interval(trace.Low?[i], trace.High?[i]) + ReportText.Proviso(channel, record.Findings)];
            rows.Add(new Row([ReportText.Title(channel, names), .. At(least), .. Interval(least), .. At(most)]));
            if (channel.Quantity == Quantity.Coupling && least >= 0)
            {
                string flatness = $"±{ReportText.Value(channel, (trace.Values[most] - trace.Values[least]) / 2)}";
                rows.Add(
                    new Row([
                        ReportText.Title(channel with { Quantity = Quantity.CouplingFlatness }, names),
                        "",
                        "",
                        .. Interval(-1),
                        flatness,
                        "",
                    ])
                );
            }
        }

        string[] titles = ["Least", "At", .. intervals ? ["95 % interval"] : Array.Empty<string>(), "Most", "At"];
        return new Table(["Quantity", .. titles.Select(Column.Number)], rows);
    }
}
