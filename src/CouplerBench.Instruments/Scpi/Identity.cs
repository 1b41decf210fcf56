using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Scpi;

/// <summary>An instrument's reply to <c>*IDN?</c>.</summary>
public sealed record Identity(string Text)
{
    public string Maker => Field(0);

    public string Model => Field(1);

    public string Serial => Field(2);

    public bool HasSerial => AnalyzerUsed.IsSerial(Serial);

    /// <summary>Null unless the firmware is given as plain numbers, like 1.6.1.</summary>
    public Version? Firmware => Version.TryParse(Field(3).Split('-', ' ')[0], out var version) ? version : null;

    /// <summary>
    /// The simulator marks its firmware field, so that its runs are known for what they are over any link.
    /// </summary>
    public bool Simulated => Field(3).Contains("-simulated", StringComparison.Ordinal);

    /// <summary>Only a simulator without noise may give the same trace twice.</summary>
    internal bool Noiseless => Field(3).Contains("-simulated-ideal", StringComparison.Ordinal);

    /// <summary>Only a simulator or a replay may sweep faster than the bandwidth allows.</summary>
    internal bool Untimed => Noiseless || Field(3).Contains("-simulated-untimed", StringComparison.Ordinal);

    public static Identity Ask(ScpiSession session, CancellationToken abort)
    {
        // Some instruments greet a new connection before they answer.
        string reply = session.Query("*IDN?", abort);
        for (int greetings = 0; greetings < 3 && reply.Count(c => c == ',') < 2 && IsGreeting(reply); greetings++)
        {
            reply = session.ReadPastGreeting(abort);
        }

        return new Identity(PlainText.Printable(reply.TrimStart('>', ' ')));
    }

    internal Identity WithSerial(string serial) =>
        new(string.Join(',', Text.Split(',').Select((field, i) => i == 2 ? serial.Replace(',', ' ') : field)));

    private static bool IsGreeting(string line) =>
        line.Length == 0
        || line.Contains("connect", StringComparison.OrdinalIgnoreCase)
        || line.Contains("welcome", StringComparison.OrdinalIgnoreCase);

    private string Field(int index) => Text.Split(',').ElementAtOrDefault(index)?.Trim() ?? "";
}
