using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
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
/// A vector network analyzer, driven through its family's driver. It is never preset, and only changes are sent.
/// </summary>
public sealed class Analyzer
{
    private static readonly TimeSpan RecallLimit = TimeSpan.FromSeconds(60);
    private static readonly Fact[] ModelFacts =
    [
        Fact.Ports,
        Fact.MinFrequency,
        Fact.MaxFrequency,
        Fact.SweepTime,
        Fact.Traces,
    ];

    private readonly ScpiSession _session;
    private readonly DriverSession _commands;
    private readonly string? _recall;
    private readonly TraceReader _traces;
    private readonly SweepSetup _setup;
    private readonly Dictionary<Fact, string> _facts = [];
    private readonly Dictionary<SweepSettings, (double[] AxisHz, double Seconds, SweepSettings Accepted)> _known = [];
    private readonly bool _raw;
    private readonly RawMode _rawMode;
    private readonly SweepTrigger _trigger;
    private bool _together;
    private ReadBack? _readBack;
    private double? _ownBandwidthHz;

    // Where the analyzer stood before anything was changed, which is likely the calibrated sweep.
    private SweepSettings? _found;

    /// <summary>Finds out what this model can tell, and prepares it.</summary>
    /// <param name="raw">The program corrects the traces itself, so the analyzer is to leave them as they are.</param>
    public Analyzer(
        ScpiSession session,
        Identity identity,
        Driver driver,
        string? recall,
        CancellationToken abort,
        bool raw = false
    )
    {
        _raw = raw;
        (_session, Identity, Driver, _recall) = (session, identity, driver, recall);
        _commands = new DriverSession(session, driver);
        _rawMode = new RawMode(_commands, driver);
        _trigger = new SweepTrigger(_commands, driver, timed: !identity.Untimed);
        _together = driver.Traces.Together;
        _commands.ClearErrors(abort);
        if (
            driver.Mode is { } mode
            && ScpiText.Unquote(_commands.QueryWithErrors([mode.Query], abort).Dequeue()) != mode.Reply
        )
        {
            _commands.Do(mode.Set, _session.FixedTimeout ?? RecallLimit, abort);
        }

        var facts = ModelFacts.Where(driver.Facts.ContainsKey).ToList();
        foreach (
            var (fact, probe) in facts.Zip(
                _commands.Probe(facts.ConvertAll(fact => driver.Facts[fact]), patient: false, abort)
            )
        )
        {
            if (probe.Reply is { } answer)
            {
                _facts[fact] = answer;
            }
        }

        _traces = new TraceReader(_commands, driver, identity.Noiseless, raw);
        _setup = new SweepSetup(_commands, driver, Ports);
        Prepare(recall, abort);
    }

    public Identity Identity { get; }

    public Driver Driver { get; }

    public bool GivesRawData => Driver.Raw.Read.Length + Driver.Raw.SwitchOff.Length + Driver.Raw.Without.Length > 0;

    public bool HasSwitchTerms => Driver.Raw.SwitchTerm is not null;

    public int MostTraces => (int)Math.Clamp(ReportedFact(Fact.Traces) ?? Driver.Traces.Most, 1, Driver.Traces.Most);

    public int? Ports => (int?)ReportedFact(Fact.Ports);

    public double? MinHz => ReportedFact(Fact.MinFrequency);

    public double? MaxHz => ReportedFact(Fact.MaxFrequency);

    /// <summary>Whether it has a sequence's ports and frequencies, as far as it tells.</summary>
    public bool Reaches(Sequence sequence) =>
        !(
            CalibrationScope.PortsOf(sequence)[^1] > Ports
            || sequence.Sweep.StartHz < MinHz
            || sequence.Sweep.StopHz > MaxHz
        );

    /// <summary>The sweep that the analyzer stands at.</summary>
    public SweepSettings PresentSettings(CancellationToken abort)
    {
        var answers = _commands.QueryWithErrors(
            [.. new[] { Setting.Start, Setting.Stop, Setting.Points }.Select(setting => Driver.Settings[setting].Get)],
            abort
        );
        double Next() =>
            ReadBack.Number(answers.Dequeue()) ?? throw _commands.Failure("its sweep settings are not numbers.");
        return new SweepSettings(Next(), Next(), (int)Next(), Spacing.Linear, null, null, 1);
    }

    /// <summary>Takes one sweep, with all its averages, and reads these parameters from it.</summary>
    public SweepResult Sweep(SweepSettings settings, IReadOnlyList<SParameter> parameters, CancellationToken abort) =>
        Sweep(settings, [.. parameters.Select((parameter, i) => new TraceSlot(i + 1, parameter))], abort);

    /// <summary>What each receiving port reflects while the other drives.</summary>
    public SweepResult SweepSwitchTerms(
        SweepSettings settings,
        IReadOnlyList<SParameter> paths,
        CancellationToken abort
    )
    {
        string Ratio(SParameter path) =>
            Template
                .Fill(Template.Fill([Driver.Raw.SwitchTerm!], "receiver", path.Receiver), "source", path.Source)
                .Single();
        return Sweep(settings, [.. paths.Select((path, i) => new TraceSlot(i + 1, path, Ratio(path)))], abort);
    }

    /// <summary>Sends a sequence's own command.</summary>
    public void Send(string command, CancellationToken abort)
    {
        _session.Command(command, errorQuery: null, abort);
        _commands.QueryWithErrors([], abort);
    }

    /// <summary>Sends a command without waiting. If it is refused, the next sweep finds the error.</summary>
    public void Write(string command, CancellationToken abort) => _session.Write(command, abort);

    public string Query(string query, CancellationToken abort) => _session.Query(query, abort);

    /// <summary>Leaves the analyzer sweeping by itself, usable from its panel.</summary>
    public void Release(CancellationToken abort)
    {
        // A family that does not tell of interpolation goes back to where it stood, so that the next start can tell.
        var (start, stop, points) = (
            Driver.Settings[Setting.Start],
            Driver.Settings[Setting.Stop],
            Driver.Settings[Setting.Points]
        );
        _commands.Do(Driver.Release, null, abort);
        if (_found is { } found && _known.Keys.Any(used => !used.HasAxisOf(found)))
        {
            _commands.Do(
                [
                    .. Template.Fill([start.Set], "value", Formats.Exact(found.StartHz)),
                    .. Template.Fill([stop.Set], "value", Formats.Exact(found.StopHz)),
                    .. Template.Fill([points.Set], "value", found.Points),
                ],
                null,
                abort
            );
        }

        // A correction can be switched on again only at the sweep that it was made for.
        _rawMode.Leave(abort);
    }

    private SweepResult Sweep(SweepSettings settings, List<TraceSlot> slots, CancellationToken abort)
    {
        if (slots.Count > MostTraces)
        {
            return SweepResult.SideBySide(
                [.. slots.Chunk(MostTraces).Select(some => Sweep(settings, [.. some], abort))]
            );
        }

        slots = [.. slots.Select((slot, i) => slot with { Number = (Driver.Traces.First ?? 1) + i })];
        if (settings.Segments is null)
        {
            return SweepOnce(settings, slots, abort);
        }

        var result = Driver.Segments is null
            ? SweepResult.Joined(settings, [.. settings.Parts().Select(part => SweepOnce(part, slots, abort))])
            : SweepOnce(WithEveryBandwidth(settings, abort), slots, abort);
        return result with { Traces = [.. result.Traces.Select(result.Actual.OnAxis)] };
    }

    private SweepResult SweepOnce(SweepSettings settings, List<TraceSlot> slots, CancellationToken abort)
    {
        if (settings.Points == 1 && Driver.NeedsTwoPoints)
        {
            // With no span at all, it would sweep over time.
            var two = SweepOnce(settings with { Points = 2, StopHz = settings.StartHz + 1e3 }, slots, abort);
            return two with
            {
                Traces = [.. two.Traces.Select(trace => trace[..1])],
                Actual = two.Actual with { Points = 1, StopHz = settings.StopHz },
            };
        }

        var changes = _setup.Changes(settings, slots);
        if (!_known.TryGetValue(settings, out var known))
        {
            // New settings are checked before a long sweep is spent on them.
            _commands.Do(changes, null, abort);
            changes = [];
            _readBack ??= ProbeQueries(abort);
            Queue<string> Ask(IReadOnlyList<string> queries) => _commands.QueryWithErrors(queries, abort);
            var accepted = _readBack.Take(settings, _setup.Slots, Ask, swept: false, abort).Actual;
            known = _known[settings] = (AxisOf(settings), SecondsPerSweep(accepted, abort), accepted);
        }

        int drivenPorts = Math.Max(2, slots.SelectMany(slot => slot.Ports).Distinct().Count());
        var limit = _session.FixedTimeout
            ?? TimeSpan.FromSeconds(10 + (1.5 * known.Seconds * drivenPorts * settings.Averages));
        if (!_traces.CanTellStale(_setup.Slots, known.AxisHz))
        {
            // An analyzer may have frozen before this connection. Only a second sweep can show that it has not.
            _trigger.Run(changes, settings.Averages, limit, abort);
            changes = [];
            _traces.Read(_setup.Slots, known.AxisHz, abort);
        }

        if (settings.Segments is not null)
        {
            _traces.ForgetAxis();
        }

        double seconds = _trigger.Run(changes, settings.Averages, limit, abort);
        if (Fetch(settings, known.AxisHz, abort) is not { } state)
        {
            // The sweep's errors were lost with the reply, so it is taken again.
            _together = false;
            _commands.ClearErrors(abort);
            _commands.Do(Driver.Prepare, null, abort);
            return SweepOnce(settings, slots, abort);
        }

        _trigger.RequireFullLength(seconds, state.Actual);
        if (state.Actual != known.Accepted)
        {
            // Someone touched the panel. This sweep says so, and the next gets the sequence's settings back.
            _setup.ForgetSettings();
        }

        return state with
        {
            ImpedanceCanChange = !Driver.Immune.Contains(Alteration.Impedance),
            Calibrations =
                _raw && Driver.Raw.Read.Length > 0
                    ? [.. slots.Select(_ => new Calibration(CorrectionState.Off, null, null, null))]
                    : state.Calibrations,
            Findings =
            [
                .. state.Findings,
                .. SerialDoubts(),
                .. _raw ? [] : CalibrationDoubts(settings, state.Calibrations[0]),
            ],
        };
    }

    /// <summary>The traces of the sweep that has just ended, and then the state in which they were taken.</summary>
    /// <returns>Null if the analyzer cannot give them in one reply.</returns>
    private SweepResult? Fetch(SweepSettings settings, double[] axisHz, CancellationToken abort)
    {
        var slots = _setup.Slots;
        List<string> reads = [.. slots.SelectMany(_traces.Commands)];
        bool together = _together && _commands.FitsOneMessage(reads);
        _traces.ValidateAxis(slots[0], axisHz, abort);
        var traces = together ? [] : _traces.Read(slots, axisHz, abort);
        var queries = _readBack!.Queries(settings, slots, swept: true);
        var answers = together
            ? _commands.TryReadWithErrors(
                reads,
                blocks => traces = _traces.Decode(slots, blocks, axisHz),
                queries,
                abort
            )
            : _commands.QueryWithErrors(queries, abort);
        return answers is null
            ? null
            : _readBack.Take(settings, slots, _ => answers, swept: true, abort) with
            {
                Traces = traces,
            };
    }

    /// <summary>
    /// A table of segments has a bandwidth in every row. One that the sequence leaves open is the analyzer's own.
    /// </summary>
    private SweepSettings WithEveryBandwidth(SweepSettings settings, CancellationToken abort)
    {
        double Own() =>
            _ownBandwidthHz ??= ReadBack.Number(
                _commands.QueryWithErrors([Driver.Settings[Setting.IfBandwidth].Get], abort).Dequeue()
            ) ?? throw _commands.Failure("its IF bandwidth is not a number.");

        return settings with
        {
            IfBandwidthHz = null,
            Segments =
            [
                .. settings.Segments!.Select(segment =>
                    segment with
                    {
                        IfBandwidthHz = segment.IfBandwidthHz ?? settings.IfBandwidthHz ?? Own(),
                    }
                ),
            ],
        };
    }

    private double? ReportedFact(Fact fact) => ReadBack.Number(_facts.GetValueOrDefault(fact));

    private ReadBack ProbeQueries(CancellationToken abort)
    {
        // An error that a setting left in the queue must not be taken for a refused query.
        _commands.QueryWithErrors([], abort);
        _commands.WasCleared = false;
        var readBack = new ReadBack(_commands, Driver, _setup.Slots[0], [.. Driver.Health, .. _rawMode.Held], abort);
        if (_commands.WasCleared)
        {
            _commands.Do(Driver.Prepare, null, abort);
        }

        return readBack;
    }

    private void Prepare(string? recall, CancellationToken abort)
    {
        if (recall is not null)
        {
            if (Driver.Recall.Length == 0)
            {
                throw _commands.Failure(
                    $"the driver {Driver.Name} cannot recall a calibration. "
                        + "Recall it on the panel, and write `calibration: required`."
                );
            }

            string[] commands = Driver.Recall;
            string path = recall.Replace('\\', '/');
            var filled = Template.Fill(
                Template.Fill(commands, "calibration", recall),
                "path",
                path.Contains(' ') ? $"\"{path}\"" : path
            );
            _commands.Do(filled, _session.FixedTimeout ?? RecallLimit, abort);
        }

        if (_raw)
        {
            _rawMode.Enter(abort);
        }

        _commands.Do(Driver.Prepare, null, abort);
        var answers = _commands.QueryWithErrors(Driver.Traces.List is { } list ? [list] : [], abort);
        _setup.Leftovers = [.. answers.SelectMany(Driver.Traces.OursAmong)];
        if (Driver.Correction is { Interpolated: null })
        {
            _found = PresentSettings(abort);
        }
    }

    private Finding[] SerialDoubts() =>
        Identity.HasSerial
            ? []
            :
            [
                FindingCode.NoSerial.Found(
                    $"The analyzer gives {PlainText.Quote(Identity.Serial)} for its serial, so which analyzer it is "
                        + $"could not be confirmed."
                ),
            ];

    private IEnumerable<Finding> CalibrationDoubts(SweepSettings settings, Calibration calibration)
    {
        if (calibration.State == CorrectionState.On && _found is { } found && !found.HasAxisOf(settings))
        {
            yield return FindingCode.OtherSweepBefore.Found(
                "The analyzer stood at another sweep, so its error correction may be interpolated. "
                    + "This family does not tell."
            );
        }

        // Analyzers report a name with or without its folder and extension.
        static string Stem(string name) => Path.GetFileNameWithoutExtension(name.Replace('\\', '/'));
        if (
            _recall is not null
            && calibration.Name is { } active
            && !Stem(active).Equals(Stem(_recall), StringComparison.OrdinalIgnoreCase)
        )
        {
            yield return FindingCode.OtherCalibration.Found(
                $"The active calibration is {PlainText.Quote(active)}, not {PlainText.Quote(_recall)}, "
                    + "which the sequence recalled."
            );
        }
    }

    /// <summary>
    /// Settings that differ only in bandwidth or averages share one axis, which is then verified once.
    /// </summary>
    private double[] AxisOf(SweepSettings settings)
    {
        double[] axis = settings.SweptAxis();
        return _known.Values.Select(known => known.AxisHz).FirstOrDefault(other => other.AsSpan().SequenceEqual(axis))
            ?? axis;
    }

    private double SecondsPerSweep(SweepSettings accepted, CancellationToken abort)
    {
        double estimate = accepted.Parts().Sum(part =>
            part.Points * (0.001 + (1.5 / Math.Max(1, part.IfBandwidthHz ?? 10)))
        );
        double? told = _facts.ContainsKey(Fact.SweepTime)
            ? ReadBack.Number(_commands.QueryWithErrors([Driver.Facts[Fact.SweepTime]], abort).Dequeue())
            : null;
        return Math.Clamp(told ?? 0, estimate, estimate + 86400);
    }
}
