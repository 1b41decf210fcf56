using CouplerBench.Core.Benches;
using CouplerBench.Core.Certificates;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Certificates;

/// <summary>The one model that both forms of a certificate are written from.</summary>
/// <param name="Equipment">From the bench as it was stored with the run.</param>
/// <param name="TableRows">The frequencies that the PDF's tables show, beside those that decided a check.</param>
public sealed record Certificate(
    RunRecord Record,
    Lab Lab,
    CertificateOrder Request,
    IReadOnlyList<Equipment> Equipment,
    double TemperatureC,
    double? HumidityPercent,
    IReadOnlyList<Spot> TableRows
)
{
    public const string SpecimenNumber = "SPECIMEN";
    public const string OnlyThisItem =
        "The results relate only to the item calibrated, at the time and under the conditions stated.";
    public const string Coverage =
        "Each uncertainty is a coverage interval of about 95 %. "
        + "It is worked out on wave amplitudes, with the coverage factor k = 2 or, where that is smaller, "
        + "the sum of the bounded terms. "
        + "Its ends are then converted to dB, so it can be asymmetric; one with no upper end reads \"at least\".";

    private const string NotACertificate = "SPECIMEN: this is not a certificate.";

    // As `init` writes it.
    private const string PlaceholderText = "Replace this";

    public string Number { get; init; } = SpecimenNumber;

    public DateTimeOffset Issued { get; init; }

    /// <summary>The run that measured or imported the data, where this one only judges it again.</summary>
    public Run? Origin { get; init; }

    /// <summary>The earlier run that the change is stated against.</summary>
    public RunRecord? Previous { get; init; }

    /// <summary>The day of that run, where its certificate gave another than the day of its import.</summary>
    public DateOnly? PreviousOn { get; init; }

    public Run Run => Record.Run;

    public string? MeasuredBy => (Origin ?? Run).Operator;

    public string? Reevaluation =>
        Origin is null
            ? null
            : $"Nothing was measured anew. The data of run {Origin.ShortId} was evaluated again on "
                + $"{Formats.Date(Lab.TimeZone.DayOf(Run.Started))}"
                + $"{(Run.Operator is null || Run.Operator == Origin.Operator ? "" : $" by {Run.Operator}")}, against "
                + $"the limits stated here.";

    public bool StatesChange => Previous is not null && new ChangeSince(this, Previous).Channels.Any();

    public string Dates => $"Dates are those of the time zone {Lab.TimeZone.Name}.";

    public bool Specimen => SpecimenNotice is not null;

    public bool DatedByImport => Record.Detail.Sources.Count > 0 && Request.MeasuredOn is null;

    public DateOnly MeasuredOn =>
        Request.MeasuredOn ?? Lab.TimeZone.DayOf(Record.MeasuredAt);

    public DateOnly IssuedOn => Lab.TimeZone.DayOf(Issued);

    /// <summary>Separate imported sweeps do not tell how many ports the item has.</summary>
    public string ItemName =>
        Record.Sequence is null && Record.Measurement!.Sweeps.Count > 1
            ? "Directional coupler"
            : $"{(Record.Measurement!.Sweeps[0].Hookup.P4 is null ? "Three" : "Four")}-port directional coupler";

    /// <summary>VSWR repeats return loss, so it is stated only where it has a limit.</summary>
    public IEnumerable<Trace> Traces =>
        Record
            .Traces.Where(trace =>
                trace.Channel.Quantity != Quantity.Vswr || Run.Checks.Any(check => check.Channel == trace.Channel)
            )
            .OrderBy(trace => trace.Channel.Quantity != Quantity.Directivity);

    public string? SpecimenNotice =>
        Run.Simulated ? $"{NotACertificate} The run was simulated; no real coupler was measured."
        : Request.Draft ? $"{NotACertificate} It is a draft."
        : Lab.Traceability!.StartsWith(PlaceholderText, StringComparison.Ordinal)
            ? $"{NotACertificate} The bench file still has the starter's text for traceability."
        : null;

    public string? Amendment =>
        Request.Amends is null
            ? null
            : $"This amendment replaces certificate {Request.Amends} in full. Reason: {Request.Reason}";

    /// <summary>Only what the run shows. What was done to the item outside it is not known.</summary>
    public string? Adjustment =>
        Record.AsFound is not { } found ? null
        : found.Checks.Count > 0
            ? "The procedure includes an adjustment. The results are those as left, unless they are marked as found."
        : "The procedure includes an adjustment. The results are those as left; no limit was measured before it.";

    /// <summary>The run's warnings, and conditions outside the lab's range.</summary>
    public IReadOnlyList<string> Deviations =>
        [.. ConditionDeviations, .. Run.Warnings, .. new[] { Interpolation }.OfType<string>()];

    /// <summary>The frequencies that were asked for and not swept.</summary>
    public List<Spot> Interpolated => [.. TableRows.Where(row => row.IsInterpolated)];

    public string? Interpolation =>
        Interpolated.Count == 0
            ? null
            : $"The results at {PlainText.List(Interpolated.Select(row => Formats.Hertz(row.Hz)))} are interpolated "
                + $"between two points of the "
                + "sweep. Their uncertainty does not allow for what the item may do between those points.";

    public IEnumerable<string> ConditionDeviations
    {
        get
        {
            // A lab that states no range is held to the standard atmosphere for tests of IEC 60068-1.
            (
                string Name,
                double? Value,
                string Unit,
                (double Min, double Max)? Stated,
                (double Min, double Max) Usual
            )[] conditions =
            [
                ("temperature", TemperatureC, "°C", Lab.Temperature, (15, 35)),
                ("relative humidity", HumidityPercent, "%", Lab.Humidity, (25, 75)),
            ];
            return conditions
                .Select(each => (each.Name, each.Value, each.Unit, each.Stated, Range: each.Stated ?? each.Usual))
                .Where(each => each.Value < each.Range.Min || each.Value > each.Range.Max)
                .Select(each =>
                    $"Deviation: the {each.Name} of {Formats.Short(each.Value!.Value)} {each.Unit} was outside "
                    + (each.Stated is null ? "the usual range for a laboratory, " : "the laboratory's stated range, ")
                    + $"{Formats.Short(each.Range.Min)} to {Formats.Short(each.Range.Max)} {each.Unit}. "
                    + "The uncertainty does not allow for that."
                );
        }
    }

    /// <summary>Names every result that lies outside the accredited scope; null if none does.</summary>
    public string? NotAccredited
    {
        get
        {
            var outside = (
                from trace in Traces.DistinctBy(each => each.Channel.Quantity)
                let points = Record.FrequencyHz.Where(hz => !IsAccredited(trace.Channel, hz)).ToList()
                where points.Count > 0
                let name = trace.Channel.Quantity.Word().Replace('-', ' ')
                select points.Count == Record.FrequencyHz.Length ? name : $"{name} at {Stretches(trace.Channel)}"
            ).ToList();
            return outside.Count == 0
                ? null
                : $"Not accredited, and outside the laboratory's scope: {string.Join("; ", outside)}.";
        }
    }

    public string DecisionRule => ReportText.Rule(Run.Rule);

    public string Conformity =>
        Run.Verdict switch
        {
            Verdict.Pass when Record.Findings.Any(finding => finding.Is(FindingCode.CloseToLimit)) =>
                "Pass: every reading meets its limit, but not every one by more than its uncertainty. "
                    + "See the remarks under Method.",
            Verdict.Pass => "Pass: the item meets every limit listed.",
            Verdict.Fail => "Fail: the item does not meet every limit listed.",
            Verdict.Inconclusive => "Inconclusive: conformity with every limit listed is neither shown nor ruled out.",
            _ => "No limits were given, so no statement of conformity is made.",
        };

    /// <summary>What was known of the run and its unit on the day of issue, beside the verdict.</summary>
    public IEnumerable<string> StandingNotes => PaperRule.Notes(Run);

    public string? Unconfirmed =>
        Record.Evidence.Where(each => each.State != EvidenceState.Confirmed).Select(each => each.Item.Word()).ToList()
            is { Count: > 0 } items
            ? $"Not confirmed: {PlainText.List(items)}. See Evidence."
            : null;

    public IEnumerable<string> Method
    {
        get
        {
            string source =
                Record.Detail.Sources.Count == 0
                    ? "The S-parameters were measured with a vector network analyzer"
                    : "The S-parameters were imported from "
                        + $"{PlainText.List(Record.Detail.Sources.Select(file => file.Name))}, "
                        + "whose measurement and error correction this software did not witness";
            string revision = Run.Revision is null ? "" : $", revision {Run.Revision}";
            string stage = Run.Basis.Stage is null ? "" : $", for the stage {Run.Basis.Stage}";
            string procedure = Run.SequenceName is null ? "" : $" Procedure: {Run.SequenceName}{revision}{stage}.";
            yield return $"{source}.{procedure} P1 is the main input, P2 the main output, "
                + "P3 the coupled forward port and P4, if there is one, the coupled reflected port. "
                + "Losses are positive.";
            if (ReportText.PortLegend(Run.PortNames) is { } legend)
            {
                yield return $"As the item is marked, {legend}.";
            }

            yield return ReportText.Definition(Run.Definition, PortNames.None);
            if (
                Record is
                { Sequence: null, Detail: { AssumedHookup: null, StatedLoads: null }, Measurement.Sweeps.Count: > 1 }
            )
            {
                yield return "The files do not tell the hook-ups. "
                    + "For the uncertainty, two idle ports are taken to have ended in the bench's usual load.";
            }

            if (RunCircumstances.Fixtures(Record.Detail) is { } fixtures)
            {
                yield return $"The data of these fixtures was taken out of the readings: {fixtures}.";
            }

            foreach (string correction in Record.Detail.Corrections)
            {
                yield return $"The loads' reflections were corrected by {correction}.";
            }
        }
    }

    /// <summary>Each different hook-up, and what was read in it.</summary>
    public IEnumerable<(Rf.Measurements.Hookup Hookup, string Paths)> Hookups =>
        Record
            .Measurement!.Sweeps.GroupBy(sweep => sweep.Hookup)
            .Select(sweeps =>
                (
                    sweeps.Key,
                    Paths: sweeps
                        .SelectMany(sweep => sweep.Readings)
                        .Where(reading => !reading.Witness)
                        .Select(reading => reading.Path)
                        .Distinct()
                        .ToList()
                )
            )
            .Select(entry =>
                (
                    entry.Key,
                    entry.Paths.Count == 16 ? "every path" : string.Join(", ", entry.Paths.Select(Run.PortNames.Say))
                )
            );

    internal bool IsAccredited(Channel channel, double hz) => Lab.Scope?.Holds(channel, hz) ?? true;

    internal bool IsAccredited(Check check) =>
        check.Limit.Question is not null || (Lab.Scope?.Holds(check.Limit, Record.FrequencyHz) ?? true);

    internal StatedResult Stated(Trace trace, Spot spot) => Stated(spot.Of(trace, Record.FrequencyHz), 0);

    internal static StatedResult Stated(Trace trace, int point) =>
        StatedResult.Of(trace.Values[point], trace.Low![point], trace.High![point]);

    internal static StatedResult Stated(Check check) =>
        StatedResult.Of(check.Worst, check.Low!.Value, check.High!.Value);

    private string Stretches(Channel channel)
    {
        double[] axis = Record.FrequencyHz;
        bool IsOutside(int i) => i >= 0 && i < axis.Length && !IsAccredited(channel, axis[i]);
        var points = Enumerable.Range(0, axis.Length).Where(IsOutside).ToList();
        var ends = points.Where(i => !IsOutside(i - 1)).Zip(points.Where(i => !IsOutside(i + 1)));
        return PlainText.List(
            ends.Select(each =>
                each.First == each.Second
                    ? Formats.Hertz(axis[each.First])
                    : $"{new Band(axis[each.First], axis[each.Second])}"
            )
        );
    }
}
