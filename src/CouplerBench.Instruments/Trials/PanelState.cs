using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Trials;

/// <summary>What the user had set up on the analyzer, so that a trial can put it back.</summary>
internal sealed class PanelState
{
    // Families with numbered traces and no count have this many at most that a trial touches.
    private const int TracesTouched = 2;

    private readonly DriverSession _session;
    private readonly Driver _driver;
    private readonly List<string> _traces = [];
    private readonly bool? _averaging;

    public PanelState(DriverSession session, Driver driver, CancellationToken abort)
    {
        (_session, _driver) = (session, driver);
        foreach (var (setting, commands) in driver.Settings)
        {
            if (Ask(commands.Get, abort) is { } reply)
            {
                Settings[setting] = reply;
            }
        }

        _averaging =
            driver.Sweep.AveragingState is { } query && Ask(query, abort) is { } state
                ? DriverSession.IsYes(state)
                : null;
        if (driver.Traces.Remove.Length == 0)
        {
            NoteNumberedTraces(abort);
        }
    }

    /// <summary>The settings that it told.</summary>
    public Dictionary<Setting, string> Settings { get; } = [];

    /// <summary>The command that gives a setting the value that it had.</summary>
    public string RestoreCommand(Setting setting)
    {
        string value = ReadBack.Number(Settings[setting]) is { } number
            ? Formats.Exact(number)
            : string.Concat(Settings[setting].Where(char.IsAsciiLetterOrDigit));
        return Template.Fill([_driver.Settings[setting].Set], "value", value).Single();
    }

    /// <summary>Puts everything back, and gives the settings that then read otherwise than before.</summary>
    public List<Setting> Restore(CancellationToken abort)
    {
        var ours = _driver.Traces.OursAmong(_driver.Traces.List is { } list ? Ask(list, abort) ?? "" : "");
        List<string> commands =
        [
            .. ours.SelectMany(_driver.Traces.Removal),
            .. _traces,
            .. Settings.Keys.Select(RestoreCommand),
            .. _averaging switch
            {
                true => _driver.Sweep.AveragingOn,
                false => _driver.Sweep.AveragingOff,
                null => [],
            },
        ];

        // One at a time, since a refused command would take the rest of its message with it.
        commands.ForEach(command => _session.Do([command], null, abort));
        _session.ClearErrors(abort);
        return
        [
            .. Settings.Where(was => Ask(_driver.Settings[was.Key].Get, abort) != was.Value).Select(was => was.Key),
        ];
    }

    private string? Ask(string query, CancellationToken abort) => _session.Probe(query, patient: false, abort).Reply;

    private void NoteNumberedTraces(CancellationToken abort)
    {
        var traces = _driver.Traces;
        int? count = traces.Count is [var set]
            ? (int?)ReadBack.Number(Ask(set.Replace(" {count}", "?", StringComparison.Ordinal), abort))
            : null;
        _traces.AddRange(count is null ? [] : Template.Fill(traces.Count, "count", count));
        var replies = new Dictionary<string, string?>();
        bool Shows(TraceSlot slot)
        {
            string query = slot.Fill(traces.Confirm!.Query);
            string? reply = replies.TryGetValue(query, out string? known) ? known : replies[query] = Ask(query, abort);
            return reply?.Contains(slot.Fill(traces.Confirm.Reply), StringComparison.OrdinalIgnoreCase) == true;
        }

        int[] ports = traces.Most == 1 ? [1, 2] : [1, 2, 3, 4];
        for (
            int number = 1;
            traces.Confirm is not null && number <= Math.Min(count ?? TracesTouched, traces.Most);
            number++
        )
        {
            var shown = SParameter
                .Among(ports)
                .Select(parameter => new TraceSlot(number, parameter))
                .Where(Shows)
                .Take(1);
            _traces.AddRange(shown.SelectMany(slot => traces.Define.Select(slot.Fill)));
        }
    }
}
