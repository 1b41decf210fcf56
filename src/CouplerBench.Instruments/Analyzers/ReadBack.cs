using System.Globalization;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// Asks the analyzer what state it is really in, since it may round a setting and someone may touch its panel.
/// </summary>
internal sealed class ReadBack
{
    private readonly DriverSession _session;
    private readonly Driver _driver;
    private readonly Dictionary<string, Probe> _probes;
    private readonly CalibrationReadBack _calibration;
    private readonly StateReadBack _state;
    private readonly CalibrationDate? _date;
    private readonly Expectation[] _health;
    private readonly Dictionary<Question, List<string>> _queries = [];
    private readonly Dictionary<Question, (string[] Replies, SweepResult Result)> _last = [];

    /// <summary>
    /// Tries the driver's optional queries. Many of them are about a trace, so one must exist by now.
    /// </summary>
    /// <param name="health">Asked only after a sweep of ours, since it may tell of the sweep before.</param>
    public ReadBack(DriverSession session, Driver driver, TraceSlot slot, Expectation[] health, CancellationToken abort)
    {
        (_session, _driver, _health) = (session, driver, health);
        string? date = driver.Facts.GetValueOrDefault(Fact.CalibrationDate);
        _date = date is not null && CalibrationDate.NeedsName(date) ? new CalibrationDate(session, date) : null;
        string?[] optional =
        [
            .. CalibrationReadBack.OptionalQueries(driver),
            .. driver.State.Where(state => !state.IsOption).Select(state => state.Query),
            driver.Facts.GetValueOrDefault(Fact.Impedance),
            driver.Facts.GetValueOrDefault(Fact.CalibrationName),
            _date is null ? date : null,
        ];

        // An older driver's query for the type is about whichever trace its query for the correction selected.
        if (driver.Correction is { Type: null } correction && !driver.Unconfirmed.Contains("correction"))
        {
            session.QueryWithErrors([slot.Fill(correction.Query)], abort);
        }

        // Options are tried apart, since one that is missing would spoil the message for the rest.
        IEnumerable<(string, Probe)> Try(List<string> templates) =>
            templates.Zip(
                session.Probe(
                    templates.ConvertAll(each => TraceSlot.FillAll(each, [slot]).First()),
                    patient: true,
                    abort
                )
            );
        _probes = Try([.. optional.OfType<string>().Distinct()])
            .Concat(Try([.. driver.State.Where(state => state.IsOption).Select(state => state.Query)]))
            .DistinctBy(probe => probe.Item1)
            .ToDictionary();
        _calibration = new CalibrationReadBack(driver, IsAnswered);
        _state = new StateReadBack(driver, _probes);
    }

    public static double? Number(string? reply) =>
        double.TryParse(reply, NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && Math.Abs(value) < 9.8e37
            ? value
            : null;

    /// <summary>The state, as a result without traces.</summary>
    /// <param name="ask">Puts the queries to the analyzer.</param>
    public SweepResult Take(
        SweepSettings wanted,
        IReadOnlyList<TraceSlot> slots,
        Func<IReadOnlyList<string>, Queue<string>> ask,
        bool swept,
        CancellationToken abort
    )
    {
        // Unit after unit asks the same and is told the same, which then need not be worked out again.
        var key = KeyOf(wanted, slots, swept);
        var queries = Queries(wanted, slots, swept);
        string[] replies = [.. ask(queries)];
        if (!_last.TryGetValue(key, out var last) || !replies.SequenceEqual(last.Replies))
        {
            var answers = queries.Zip(replies).ToDictionary();
            RequireMet(Expectations(slots, swept), answers);
            last = _last[key] = (replies, Interpret(wanted, slots, answers, abort));
        }

        return last.Result;
    }

    public List<string> Queries(SweepSettings wanted, IReadOnlyList<TraceSlot> slots, bool swept)
    {
        var key = KeyOf(wanted, slots, swept);
        return _queries.TryGetValue(key, out var known) ? known : _queries[key] = ListQueries(wanted, slots, swept);
    }

    private Question KeyOf(SweepSettings wanted, IReadOnlyList<TraceSlot> slots, bool swept) =>
        new(wanted, string.Join(',', slots.Select(slot => slot.Name)), _date?.Query, swept);

    private void RequireMet(List<Expectation> expectations, Dictionary<string, string> answers)
    {
        if (
            expectations.Find(each => !answers[each.Query].Contains(each.Reply, StringComparison.OrdinalIgnoreCase)) is
            { } unmet
        )
        {
            throw _session.Failure(
                $"{unmet.Otherwise ?? "it is not ready"}. "
                    + $"{PlainText.Quote(unmet.Query)} answered {PlainText.Quote(answers[unmet.Query])}."
            );
        }
    }

    private List<Setting> SettingsAsked(SweepSettings wanted) =>
        [
            .. _driver
                .Settings.Keys.Where(setting =>
                    setting != Setting.Averages || wanted.Averages > 1 || _driver.Sweep.AveragingState is null
                )
                .Where(setting => wanted.Segments is null || setting is Setting.Spacing or >= Setting.Power),
        ];

    private List<string> BandwidthQueries(SweepSettings wanted) =>
        wanted.Segments is { } segments && _driver.Segments?.Bandwidth is { } query
            ? [.. Enumerable.Range(1, segments.Count).SelectMany(number => Template.Fill([query], "segment", number))]
            : [];

    private List<Expectation> Expectations(IReadOnlyList<TraceSlot> slots, bool swept) =>
        [
            .. swept ? _health : [],
            .. from slot in slots
            let confirm = _driver.Traces.Confirm
            where confirm is not null && slot.Ratio is null
            select new Expectation(
                slot.Fill(confirm.Query),
                slot.Fill(confirm.Reply),
                $"its trace of {slot.Parameter} was changed or removed. Test the unit again"
            ),
        ];

    private List<string> ListQueries(SweepSettings wanted, IReadOnlyList<TraceSlot> slots, bool swept)
    {
        var facts = new[] { Fact.Impedance, Fact.CalibrationName, Fact.CalibrationDate }
            .Select(_driver.Facts.GetValueOrDefault)
            .Where(IsAnswered);
        return
        [
            .. SettingsAsked(wanted)
                .Select(setting => _driver.Settings[setting].Get)
                .Concat(Expectations(slots, swept).Select(expectation => expectation.Query))
                .Concat(BandwidthQueries(wanted))
                .Append(_driver.Sweep.AveragingState)
                .Concat(_calibration.Queries(slots))
                .Concat(_state.Queries(slots))
                .Concat(facts.SelectMany(query => TraceSlot.FillAll(query!, slots)))
                .Append(_date?.Query)
                .OfType<string>()
                .Distinct(),
        ];
    }

    private SweepResult Interpret(
        SweepSettings wanted,
        IReadOnlyList<TraceSlot> slots,
        Dictionary<string, string> answers,
        CancellationToken abort
    )
    {
        var (settings, bandwidths) = (SettingsAsked(wanted), BandwidthQueries(wanted));

        // Averaging that was switched on at the panel would mix the last unit into this one.
        string? averaging = _driver.Sweep.AveragingState;
        if (averaging is not null && DriverSession.IsYes(answers[averaging]) != (wanted.Averages > 1))
        {
            throw _session.Failure(
                $"its averaging was switched {(wanted.Averages > 1 ? "off" : "on")} behind the sequence's back. "
                    + "Test the unit again."
            );
        }

        IEnumerable<string> Told(Fact fact) =>
            _driver.Facts.TryGetValue(fact, out string? query) && IsAnswered(query)
                ? TraceSlot
                    .FillAll(query, slots)
                    .Select(each => PlainText.Printable(ScpiText.Unquote(answers[each])))
                    .Where(text => text.Length > 0)
                : [];
        var actual = Settings(
            wanted,
            settings.ToDictionary(setting => setting, setting => answers[_driver.Settings[setting].Get])
        );
        actual =
            bandwidths.Count == 0
                ? actual
                : actual with
                {
                    Segments =
                    [
                        .. wanted.Segments!.Zip(bandwidths, (segment, query) =>
                            segment with
                            {
                                IfBandwidthHz = Number(answers[query]),
                            }
                        ),
                    ],
                };
        int usedPorts = slots.SelectMany(slot => slot.Ports).Distinct().Count();
        var calibrations = slots.Select(slot => _calibration.Read(slot, usedPorts, answers)).ToList();
        string? name = Told(Fact.CalibrationName).FirstOrDefault();
        string? date =
            _date is not null && name is not null && calibrations.Exists(each => each.State != CorrectionState.Off)
                ? _date.Of(name, answers, abort)
                : Told(Fact.CalibrationDate).FirstOrDefault();

        // Some families give an impedance as its real and its imaginary part.
        return new SweepResult(
            [],
            actual,
            calibrations.ConvertAll(each => each with { Name = name, Date = date }),
            [.. Told(Fact.Impedance).Select(reply => Number(reply.Split(',')[0])).OfType<double>()],
            _state.Read(slots, answers),
            [.. wanted.Parts().Zip(actual.Parts()).SelectMany(part => Differences(part.First, part.Second))]
        );
    }

    private static IEnumerable<Finding> Differences(SweepSettings wanted, SweepSettings actual)
    {
        if (
            wanted.IfBandwidthHz is { } bandwidth
            && !(Math.Abs(bandwidth - (actual.IfBandwidthHz ?? double.NaN)) <= 1e-6 * bandwidth)
        )
        {
            string found = actual.IfBandwidthHz is { } hz ? Formats.Hertz(hz) : "left as it stood";
            yield return FindingCode.SettingDiffers.Found(
                $"The IF bandwidth was {found}, not the sequence's {Formats.Hertz(bandwidth)}."
            );
        }

        if (wanted.PowerDbm is { } power && !(Math.Abs(power - (actual.PowerDbm ?? double.NaN)) <= 0.005))
        {
            string found = actual.PowerDbm is { } dbm ? $"{Formats.Short(dbm)} dBm" : "left as it stood";
            yield return FindingCode.SettingDiffers.Found(
                $"The source power was {found}, not the sequence's {Formats.Short(power)} dBm."
            );
        }
    }

    private SweepSettings Settings(SweepSettings wanted, Dictionary<Setting, string> answers)
    {
        double? Of(Setting setting) =>
            !answers.TryGetValue(setting, out string? reply)
                ? null
                : Number(reply)
                    ?? throw _session.Failure(
                        $"its {setting.Word()} reads {PlainText.Quote(reply)}, which is not a number. "
                            + $"Check that the driver {_driver.Name} suits it."
                    );

        // A table of segments is held to its axis instead, when the traces are read.
        var (start, stop, points) = (
            Of(Setting.Start) ?? wanted.StartHz,
            Of(Setting.Stop) ?? wanted.StopHz,
            Of(Setting.Points) ?? wanted.Points
        );
        string spacing = ScpiText.Unquote(answers.GetValueOrDefault(Setting.Spacing, "LIN"));
        bool sameSpacing = spacing.StartsWith(
            wanted.Segments is not null ? "SEG"
                : wanted.Spacing == Spacing.Log ? "LOG"
                : "LIN",
            StringComparison.OrdinalIgnoreCase
        );
        if (
            !FrequencyAxis.Same(start, wanted.StartHz)
            || !FrequencyAxis.Same(stop, wanted.StopHz)
            || points != wanted.Points
            || !sameSpacing
        )
        {
            throw _session.Failure(
                $"it sweeps {new Band(start, stop)} in {Formats.Short(points)} points "
                    + $"({PlainText.Printable(spacing)}), but the sequence asks for "
                    + $"{new Band(wanted.StartHz, wanted.StopHz)} in {wanted.Points} ({wanted.Spacing.Word()}). "
                    + "Check its range, and that nobody changed it."
            );
        }

        if (Of(Setting.Averages) is { } averages && averages != wanted.Averages)
        {
            throw _session.Failure(
                $"it averages {Formats.Short(averages)} sweeps, but the sequence asks for {wanted.Averages}. "
                    + "Check its range, and that nobody changed it."
            );
        }

        return wanted with
        {
            IfBandwidthHz = Of(Setting.IfBandwidth),
            PowerDbm = Of(Setting.Power),
        };
    }

    private bool IsAnswered(string? query) => query is not null && _probes.GetValueOrDefault(query).Reply is not null;

    private readonly record struct Question(SweepSettings Wanted, string Traces, string? DateQuery, bool Swept);
}
