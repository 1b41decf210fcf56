using System.Text;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>Remembers what an analyzer was told, and works out the least that the next sweep needs.</summary>
internal sealed class SweepSetup(DriverSession session, Driver driver, int? ports)
{
    private readonly Dictionary<Setting, string> _sent = [];
    private IReadOnlyList<Segment> _segments = [];

    public List<TraceSlot> Slots { get; private set; } = [];

    /// <summary>Traces that an earlier connection of ours left on the analyzer.</summary>
    public List<string> Leftovers { private get; set; } = [];

    /// <summary>The commands to send. They count as sent from here on.</summary>
    public List<string> Changes(SweepSettings settings, List<TraceSlot> slots) =>
        [.. SettingChanges(settings), .. SegmentChanges(settings.Segments), .. TraceChanges(slots)];

    public void ForgetSettings()
    {
        _sent.Clear();
        _segments = [];
    }

    private List<string> SegmentChanges(IReadOnlyList<Segment>? segments)
    {
        bool same = _segments.SequenceEqual(segments ?? []);
        _segments = segments ?? [];
        if (same || segments is null)
        {
            return [];
        }

        static string Fill(string template, Segment segment, int index) =>
            new StringBuilder(template)
                .Replace("{segment}", $"{index + 1}")
                .Replace("{start}", Formats.Exact(segment.StartHz))
                .Replace("{stop}", Formats.Exact(segment.StopHz))
                .Replace("{points}", $"{segment.Points}")
                .Replace("{if-bandwidth}", Formats.Exact(segment.IfBandwidthHz!.Value))
                .ToString();

        var commands = driver.Segments!;
        string rows = string.Join(',', segments.Select((segment, i) => Fill(commands.Row ?? "", segment, i)));
        _sent.Remove(Setting.Spacing);
        return
        [
            .. Template.Fill(Template.Fill(commands.Begin, "count", segments.Count), "rows", rows),
            .. segments.SelectMany((segment, i) => commands.Each.Select(command => Fill(command, segment, i))),
            .. commands.End,
        ];
    }

    private IEnumerable<string> SettingChanges(SweepSettings settings)
    {
        bool canAverage = driver.Settings.ContainsKey(Setting.Averages);
        if (
            (settings.Spacing == Spacing.Log && !driver.Settings.ContainsKey(Setting.Spacing))
            || (settings.Averages > 1 && !canAverage)
        )
        {
            throw session.Failure(
                $"the driver {driver.Name} has no "
                    + $"{(settings.Averages > 1 && !canAverage ? "averaging" : "logarithmic sweep")}. "
                    + "Take it out of the sequence."
            );
        }

        foreach (var (setting, commands) in driver.Settings)
        {
            string? value = setting switch
            {
                < Setting.Power when settings.Segments is not null => null,
                Setting.Spacing => settings.Spacing == Spacing.Log ? "LOG" : "LIN",
                Setting.Start => Formats.Exact(settings.StartHz),
                Setting.Stop => Formats.Exact(settings.StopHz),
                Setting.Points => $"{settings.Points}",
                Setting.IfBandwidth => settings.IfBandwidthHz is { } hz ? Formats.Exact(hz) : null,
                Setting.Power => settings.PowerDbm is { } dbm
                    ? Formats.Exact(Math.Min(dbm, driver.MostPowerDbm ?? dbm))
                    : null,
                _ => $"{settings.Averages}",
            };
            if (value is null || _sent.GetValueOrDefault(setting) == value)
            {
                continue;
            }

            _sent[setting] = value;
            string[] templates =
                setting != Setting.Averages ? [commands.Set]
                : settings.Averages > 1 ? [commands.Set, .. driver.Sweep.AveragingOn]
                : driver.Sweep.AveragingOff;
            foreach (string command in Template.Fill(templates, "value", value))
            {
                yield return command;
            }
        }
    }

    private List<string> TraceChanges(List<TraceSlot> slots)
    {
        if (Slots.SequenceEqual(slots))
        {
            return [];
        }

        if (slots.Max(slot => slot.Ports.Max()) is var port && port > ports)
        {
            throw session.Failure(
                $"it has {PlainText.Count(ports.Value, "port")}, and the sequence uses port {port}. "
                    + "Use a sequence for this analyzer."
            );
        }

        // A trace that is not needed would make the analyzer drive another port.
        string[] stale = [.. Leftovers, .. Slots.Select(driver.Traces.Listed)];
        Leftovers = [];
        Slots = slots;
        return
        [
            .. stale.SelectMany(driver.Traces.Removal),
            .. Template.Fill(driver.Traces.Count, "count", Slots.Count),
            .. Slots.SelectMany(slot => driver.Traces.Define.Select(slot.Fill)),
        ];
    }
}
