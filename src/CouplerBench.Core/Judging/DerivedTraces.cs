using CouplerBench.Core.Benches;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Uncertainty;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>A measurement's quantities with their intervals, held to the limits on them.</summary>
public sealed class DerivedTraces
{
    private const string ShortLine =
        "The line is short against the wavelength, so a contact that reflects without loss in the sweep along it "
        + "cannot be told from the unit. The interval does not allow for that; a `data` file for the load would show "
        + "it.";

    private readonly Specification _specification;
    private readonly CouplerMatrix _matrix;
    private readonly UncertaintyModel? _uncertainty;
    private readonly List<Trace> _traces;

    /// <exception cref="InputException">The data cannot answer what the specification asks.</exception>
    public DerivedTraces(Measurement measurement, Specification specification, Bench bench)
    {
        _specification = specification;
        RequireImpedance(measurement);
        Coverage.Require(measurement.FrequencyHz, specification);

        // A limit's edge may need the point beyond the band, which is judged with the rest and not reported.
        var inBand = measurement.Around(specification.Band);
        _matrix = CouplerMatrix.From(inBand, bench.Accuracy, specification.CorrectsLoads);
        LoadsAsSeen = _matrix.WithLoadsAsSeen(bench.Accuracy);
        _uncertainty =
            bench.Accuracy.Residuals.Count + bench.Accuracy.Loads.Count > 0
                ? new UncertaintyModel(_matrix, bench.Accuracy, inBand.Sweeps)
                : null;

        var asked =
            specification.Paths
            ?? measurement
                .Sweeps.SelectMany(sweep => sweep.Readings)
                .Where(reading => !reading.Witness)
                .Select(reading => reading.Path);
        _traces = Channel
            .From(_matrix.Paths.Intersect(asked).ToHashSet(), specification.Definition, specification.Named)
            .FindAll(channel => channel.Quantity != Quantity.CouplingFlatness)
            .ConvertAll(channel => Coupler.Derive(_matrix, channel, specification.Definition, _uncertainty))
            .ConvertAll(trace => bench.Lab?.Scope?.Widen(trace, _matrix.FrequencyHz) ?? trace);
        RequireTraces();
        var (start, end) = specification.Band.Points(_matrix.FrequencyHz);
        FrequencyHz = _matrix.FrequencyHz[start..end];
        Traces =
            end - start == _matrix.FrequencyHz.Length
                ? _traces
                : _traces.ConvertAll(trace => new Trace(
                    trace.Channel,
                    trace.Values[start..end],
                    trace.Low?[start..end],
                    trace.High?[start..end]
                ));

        string? gap = specification.Limits.Select(Gap).FirstOrDefault(each => each is not null);
        Checks = gap is null
            ?
            [
                .. specification.Limits.Select(limit =>
                    Judge.Check(limit, TraceFor(limit)!, _matrix.FrequencyHz, specification.Rule)
                ),
            ]
            : [];
        ErrorRanges = RunErrorRanges.From(Traces, FrequencyHz, specification.Load, measurement.ImpedanceOhm);
        Loads = LoadReport.Of(_matrix, inBand, FrequencyHz, Traces, specification.Definition);
        bool failed = Checks.Any(check => check.Verdict == CheckVerdict.Fail);
        Findings =
        [
            .. _matrix.Replaced.Select(path =>
                FindingCode.MeasuredTwice.Found(
                    $"{Names.Say(path)} was measured more than once; the corrected or else the later reading counts."
                )
            ),
            .. FindingCode.HookupsDisagree.FoundIf(_matrix.Disagreement),
            .. new LoadRule(_matrix, specification, bench.Accuracy).Findings(Checks),
            .. FindingCode.PhaseUnstated.FoundIf(PhaseNote(bench.Accuracy)),
            .. FindingCode.EarlierReadingMisses.FoundIf(
                gap is null && !failed ? RepeatedReadings.Doubt(inBand, specification, bench.Accuracy) : null
            ),
            .. Checks.SelectMany(check => FindingCode.CloseToLimit.FoundIf(Closeness(check))),
            .. FindingCode.MissingValue.FoundIf(gap),
        ];
    }

    public double[] FrequencyHz { get; }

    public IReadOnlyList<Trace> Traces { get; }

    public IReadOnlyList<Check> Checks { get; }

    public IReadOnlyList<Finding> Findings { get; }

    public RunErrorRanges? ErrorRanges { get; }

    internal LoadReport? Loads { get; }

    /// <inheritdoc cref="CouplerMatrix.WithLoadsAsSeen"/>
    internal BenchAccuracy LoadsAsSeen { get; }

    internal IReadOnlyList<string> Corrections =>
        [
            .. _matrix.Corrections.Select(each => each.Describe(Names.Say)),
            .. _matrix.TakenOut.Select(load =>
                $"taking out {load.Piece}, on {Names.Say(load.Ports, "and")}, which two estimates agree on"
            ),
        ];

    private PortNames Names => _specification.PortNames;

    /// <summary>What limits the intervals, or why there are none.</summary>
    internal string? UncertaintyNote =>
        _matrix.TakenOut.Any(load => load.IsOnShortLine) ? $"{WhatIsLacking} {ShortLine}".TrimStart() : WhatIsLacking;

    private string? WhatIsLacking =>
        _uncertainty is null ? "No uncertainty is stated: no bench file gives residuals and loads."
        : _uncertainty.Missing.Count > 0
            ? "No uncertainty is stated where it needs what the bench file lacks: "
                + $"{PlainText.List(_uncertainty.Missing)}."
        : _uncertainty.Assumptions.Count > 0
            ? "Not measured, so the uncertainty assumes the worst that is plausible: "
                + $"{string.Join("; ", _uncertainty.Assumptions.Select(Say))}."
        : null;

    /// <summary>One for the deciding point of each check, and one for each directivity at its worst.</summary>
    internal List<Budget> Budgets()
    {
        if (_uncertainty is null)
        {
            return [];
        }

        var points = Checks
            .Where(check => check.Channel.Quantity != Quantity.CouplingFlatness && check.Limit.Of is null)
            .Select(check => (check.Channel, check.AtHz))
            .Union(
                from trace in Traces
                let worst = trace.IndexOfExtreme(lowest: true)
                where trace.Channel.Quantity == Quantity.Directivity && worst >= 0
                select (trace.Channel, AtHz: FrequencyHz[worst])
            );
        return
        [
            .. points
                .Select(at => (at.Channel, Point: FrequencyAxis.Nearest(_matrix.FrequencyHz, at.AtHz)))
                .Distinct()
                .Select(at => Budget.At(at.Point, at.Channel, _specification.Definition, _matrix, _uncertainty))
                .OfType<Budget>(),
        ];
    }

    /// <summary>A limit's trace over just its band; null if the data does not hold it.</summary>
    internal BandTrace? Within(Limit limit) =>
        TraceFor(limit) is { } trace && Band.Of(_matrix.FrequencyHz).Covers(limit.Band)
            ? BandTrace.Of(trace, _matrix.FrequencyHz, limit)
            : null;

    internal static Problem NeedsUncertainty(DecisionRule rule, IReadOnlyCollection<string>? missing) =>
        $"decision-rule: {rule.Word()} needs the uncertainty, "
        + $"and the bench file lacks {(missing is null ? "residuals and loads" : PlainText.List(missing))}. "
        + $"{Remedy.DescribeBench.Advice()}";

    private Trace? TraceFor(Limit limit) => _traces.Find(trace => trace.Channel == limit.JudgedTrace);

    private string? PhaseNote(BenchAccuracy bench) =>
        _traces.Exists(trace => trace is { Channel.Quantity: Quantity.PhaseDifference, Low: not null })
        && bench.CablePhase(_matrix.FrequencyHz) is null
            ? "The interval of the phase leaves out the movement of cables, since the bench file lacks "
                + "`residuals.phase-stability`."
            : null;

    private string Say(Assumption assumed) =>
        $"{(assumed.Path.IsReflection ? Names.Say(assumed.Path.From) : Names.Say(assumed.Path))} {assumed.Size}";

    private void RequireImpedance(Measurement measurement)
    {
        if (_specification.ImpedanceOhm is { } ohm && !(Math.Abs(measurement.ImpedanceOhm - ohm) < 1e-6))
        {
            string seen = double.IsNaN(measurement.ImpedanceOhm)
                ? "no one real impedance"
                : $"{Formats.Short(measurement.ImpedanceOhm)} ohm";
            throw new InputException(
                $"the data is referred to {seen}, but the sequence is for {Formats.Short(ohm)} ohm. "
                    + "Set `impedance` in the sequence, or use other data."
            );
        }
    }

    private void RequireTraces()
    {
        if (_specification.Limits.FirstOrDefault(limit => TraceFor(limit) is null) is { } unanswered)
        {
            var lacking = unanswered.Channel.Paths(_specification.Definition).Where(path => _matrix[path] is null);
            throw new InputException(
                $"there is a limit on {unanswered.Channel}, "
                    + $"but the data has no measurement of "
                    + $"{PlainText.List(lacking.Select(path => $"{path}"))}."
            );
        }

        if (_traces.Count == 0)
        {
            throw new InputException("the data holds none of the quantities that are asked for.");
        }

        if (
            _specification.Rule != DecisionRule.Simple
            && _specification.Limits.Any(limit => TraceFor(limit)!.Low is null)
        )
        {
            throw new InputException(NeedsUncertainty(_specification.Rule, _uncertainty?.Missing));
        }
    }

    /// <summary>A missing number is never judged.</summary>
    private string? Gap(Limit limit)
    {
        var trace = BandTrace.Of(TraceFor(limit)!, _matrix.FrequencyHz, limit);

        // IndexOf compares with Equals, which finds NaN where == would not.
        int at = Array.IndexOf(trace.Values, double.NaN);
        at = at < 0 && _specification.Rule != DecisionRule.Simple ? Array.IndexOf(trace.Low!, double.NaN) : at;
        return at < 0
            ? null
            : $"{Names.Say(limit.Channel)} has no value at {Formats.Hertz(trace.FrequencyHz[at])}: that point was "
                + $"not measured. "
                + "Measure the unit again.";
    }

    private string? Closeness(Check check)
    {
        if (_specification.Rule != DecisionRule.Simple || TraceFor(check.Limit) is not { Low: not null } trace)
        {
            return null;
        }

        var careful = Judge.Check(check.Limit, trace, _matrix.FrequencyHz, DecisionRule.Conditional);
        return careful.Verdict == check.Verdict
            ? null
            : $"The {check.Verdict.Word()} of {Names.Say(check.Channel)} lies inside its uncertainty: "
                + $"at {Formats.Hertz(careful.AtHz)} its 95 % interval crosses the limit of "
                + $"{Formats.Short(check.Limit.Value)}.";
    }
}
