using CouplerBench.Core.Runs;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>Makes sure which analyzer answers, before anything on it is changed.</summary>
public static class Identification
{
    /// <summary>The identity, with the true serial in place of a placeholder where the driver can ask for it.</summary>
    public static Identity Complete(ScpiSession session, Identity identity, Driver driver, CancellationToken abort)
    {
        var commands = new DriverSession(session, driver);
        if (driver.Absent is { } absent && absent.Identity.IsMatch(identity.Text))
        {
            throw commands.Failure($"its software has no analyzer connected. {absent.Advice}");
        }

        if (identity.Firmware is { } firmware && firmware < driver.LeastFirmware)
        {
            throw commands.Failure(
                $"it has version {firmware}, and the driver needs {driver.LeastFirmware} or later. Update it."
            );
        }

        if (identity.HasSerial || !driver.Facts.TryGetValue(Fact.Serial, out string? query))
        {
            return identity;
        }

        commands.ClearErrors(abort);
        string told = PlainText.Printable(ScpiText.Unquote(commands.Probe(query, patient: true, abort).Reply ?? ""));
        return AnalyzerUsed.IsSerial(told) ? identity.WithSerial(told) : identity;
    }
}
