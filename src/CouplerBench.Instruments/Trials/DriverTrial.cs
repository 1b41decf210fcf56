using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Instruments.Trials;

/// <summary>Tries every key of a driver on an analyzer, and then leaves the analyzer as it was found.</summary>
public sealed class DriverTrial(
    ScpiSession session,
    Identity identity,
    Driver driver,
    Action<KeyOutcome> report,
    CancellationToken abort
)
{
    private static readonly SParameter[] Parameters = [new(1, 1), new(2, 1)];

    private readonly DriverSession _commands = new(session, driver);

    /// <param name="swept">Is given the analyzer and its first sweep, if there was one.</param>
    public void Run(Action<Analyzer, SweepResult> swept)
    {
        // Nothing else can be judged without a way to learn that a command was refused.
        if (!Try("errors", () =>
            {
                _commands.ClearErrors(abort);
                _commands.QueryWithErrors([], abort);
            }))
        {
            return;
        }

        var found = new PanelState(_commands, driver, abort);
        try
        {
            TrySettings(found);
            TrySweeps(found, swept);
        }
        finally
        {
            Restore(found);
        }
    }

    private void TrySettings(PanelState found)
    {
        foreach (var (setting, commands) in driver.Settings)
        {
            string key = $"settings.{setting.Word()}";
            if (found.Settings.ContainsKey(setting))
            {
                Try(key, () => Send([found.RestoreCommand(setting)]));
            }
            else
            {
                report(
                    new(
                        key,
                        KeyState.Failed,
                        $"{PlainText.Quote(commands.Get)} is not answered. Correct it in the driver."
                    )
                );
            }
        }

        Try("prepare", () => Send(driver.Prepare));
    }

    private void TrySweeps(PanelState found, Action<Analyzer, SweepResult> swept)
    {
        Analyzer analyzer = null!;
        SweepSettings settings = null!;
        SweepResult first = null!;
        bool sweeps = Try("traces, sweep.single, axis", () =>
        {
            analyzer = Connect(raw: false);
            settings = analyzer.PresentSettings(abort);
            first = analyzer.Sweep(settings, Parameters, abort);
        });
        if (!sweeps)
        {
            return;
        }

        swept(analyzer, first);
        TryQueries();
        if (driver.Settings.ContainsKey(Setting.Averages))
        {
            Try("sweep.averaged", () => Connect(raw: false).Sweep(settings with { Averages = 2 }, Parameters, abort));
        }

        TryRaw(settings);
        TrySegments(found, settings);
        if (driver.Recall.Length > 0)
        {
            report(new("recall", KeyState.NotTried, "it would replace the analyzer's calibration."));
        }
    }

    private void TryRaw(SweepSettings settings)
    {
        TryRaw("raw", analyzer => analyzer.Sweep(settings, Parameters, abort));
        if (driver.Raw.SwitchTerm is not null)
        {
            TryRaw("raw.switch-term", analyzer => analyzer.SweepSwitchTerms(settings, [new(2, 1)], abort));
        }
    }

    private void TryRaw(string key, Action<Analyzer> sweep) =>
        Try(key, () =>
        {
            var analyzer = Connect(raw: true);
            try
            {
                sweep(analyzer);
            }
            finally
            {
                analyzer.Release(CancellationToken.None);
            }
        });

    private void TrySegments(PanelState found, SweepSettings settings)
    {
        if (driver.Segments is null)
        {
            return;
        }

        if (found.Settings.GetValueOrDefault(Setting.Spacing, "").Contains("SEG", StringComparison.OrdinalIgnoreCase))
        {
            report(new("segments", KeyState.NotTried, "it would replace the table of segments that is in use."));
            return;
        }

        double third = (settings.StopHz - settings.StartHz) / 3;
        Segment[] segments =
        [
            new(settings.StartHz, settings.StartHz + third, 3, null),
            new(settings.StopHz - third, settings.StopHz, 3, null),
        ];
        Try("segments", () =>
            Connect(raw: false).Sweep(settings with { Points = 6, Segments = segments }, Parameters, abort)
        );
    }

    /// <summary>These are the queries that a test does without when they go unanswered.</summary>
    private void TryQueries()
    {
        var slot = new TraceSlot(driver.Traces.First ?? 1, driver.Traces.Most == 1 ? Parameters[^1] : Parameters[0]);
        (string Key, string? Query)[] queries =
        [
            ("correction.query", driver.Correction?.Query),
            ("correction.type", driver.Correction?.Type),
            ("correction.ports-query", driver.Correction?.PortsQuery),
            .. driver.State.Select(state => ($"state.{state.Of.Word()}", state.Query)),
            .. driver
                .Facts.Where(fact => fact.Key != Fact.Serial)
                .Select(fact => ($"facts.{fact.Key.Word()}", fact.Value)),
            .. driver.Health.Select(health => ("health", health.Query)),
        ];
        string name = "";
        foreach (var (key, template) in queries.Where(each => each.Query is not null))
        {
            string query = TraceSlot
                .FillAll(template!, [slot])
                .First()
                .Replace("{calibration}", name, StringComparison.Ordinal);
            string? reply = _commands.Probe(query, patient: false, abort).Reply;
            name =
                key == "facts.calibration-name"
                && ScpiText.Unquote(reply ?? "") is var told
                && CalibrationDate.CanQuote(told)
                    ? told
                    : name;
            report(
                reply is not null
                    ? new(key, KeyState.Worked, reply)
                    : new(
                        key,
                        KeyState.Missing,
                        $"{PlainText.Quote(query)} is not answered, so runs will call this unknown. "
                            + "Correct it in the driver if the analyzer has such a query."
                    )
            );
        }

        if (_commands.WasCleared)
        {
            _commands.Do(driver.Prepare, null, abort);
        }
    }

    // An abort must not leave the analyzer half restored.
    private void Restore(PanelState found)
    {
        Try("restore", () =>
        {
            if (found.Restore(CancellationToken.None) is { Count: > 0 } changed)
            {
                throw _commands.Failure(
                    $"it did not take back its {PlainText.List(changed.Select(setting => setting.Word()))}. "
                        + "Set that on its panel."
                );
            }
        });
        Try("release", () =>
        {
            _commands.Do(driver.Release, null, CancellationToken.None);
            _commands.QueryWithErrors([], CancellationToken.None);
        });
    }

    private Analyzer Connect(bool raw) => new(session, identity, driver, recall: null, abort, raw);

    private void Send(IEnumerable<string> commands)
    {
        _commands.Do(commands, null, abort);
        _commands.QueryWithErrors([], abort);
    }

    private bool Try(string key, Action attempt)
    {
        try
        {
            attempt();
            report(new(key, KeyState.Worked, ""));
            return true;
        }
        catch (InstrumentException error)
        {
            report(new(key, KeyState.Failed, $"{error.Message} Then correct this key in the driver."));
            return false;
        }
    }
}
