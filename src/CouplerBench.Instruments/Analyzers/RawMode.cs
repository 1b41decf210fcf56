using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// Switches off what would spoil the program's own correction, and afterwards puts it back as it was.
/// </summary>
internal sealed class RawMode(DriverSession session, Driver driver)
{
    private readonly List<string[]> _undo = [];

    /// <summary>What must still hold after each sweep.</summary>
    public List<Expectation> Held { get; } = [];

    /// <summary>This comes before the sweep is changed, at which some analyzers would drop their correction.</summary>
    public void Enter(CancellationToken abort)
    {
        if (driver.Raw.SwitchOff.Length > 0 && !IsUncorrected(abort))
        {
            _undo.Add(driver.Raw.SwitchOn);
            session.Do(driver.Raw.SwitchOff, null, abort);
        }

        foreach (var setting in driver.Raw.Without)
        {
            SwitchOff(setting, abort);
        }
    }

    /// <summary>Each goes alone, since a refused command would take the rest of its message with it.</summary>
    public void Leave(CancellationToken abort)
    {
        foreach (string[] commands in Enumerable.Reverse(_undo))
        {
            session.Do(commands, null, abort);
        }
    }

    private static bool IsOff(string reply) => reply.TrimStart('+').ToUpperInvariant() is "0" or "OFF" or "FALSE";

    // A query about one trace cannot be asked before there is one.
    private bool IsUncorrected(CancellationToken abort) =>
        driver.Correction is { } correction
        && !correction.Query.Contains('{', StringComparison.Ordinal)
        && session.Probe(correction.Query, patient: false, abort).Reply is { } reply
        && correction.Off.IsMatch(ScpiText.Unquote(reply));

    private void SwitchOff(SettingCommands setting, CancellationToken abort)
    {
        var found = session.Probe(setting.Get, patient: true, abort);
        if (found.Refused)
        {
            return;
        }

        string? reply = found.Reply;
        if (reply is not null && !IsOff(reply))
        {
            _undo.Add(
                [.. Template.Fill([setting.Set], "value", string.Concat(reply.Where(char.IsAsciiLetterOrDigit)))]
            );
            session.Do(Template.Fill([setting.Set], "value", "OFF"), null, abort);
            reply = session.QueryWithErrors([setting.Get], abort).Dequeue();
        }

        if (reply is null || !IsOff(reply))
        {
            throw session.Failure(
                $"{PlainText.Quote(setting.Get)} does not answer that it is off, as the program's own calibration "
                    + $"needs. "
                    + "Switch that off on the panel."
            );
        }

        Held.Add(
            new Expectation(setting.Get, reply, "a setting that spoils raw data was switched on. Test the unit again")
        );
    }
}
