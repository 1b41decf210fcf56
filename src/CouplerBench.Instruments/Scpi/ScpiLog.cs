using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Scpi;

/// <summary>
/// Keeps the last exchanges for an errored run, and writes all of them to a trace file if there is one.
/// </summary>
public sealed class ScpiLog(TimeProvider clock, TextWriter? file = null)
{
    private const int Kept = 40;
    private const int LongestText = 400;

    private readonly Queue<(DateTimeOffset Time, string Instrument, char Mark, string Text)> _recent = new();

    /// <summary>Is told of each note, with the instrument's name.</summary>
    public Action<string, string>? Noted { get; set; }

    /// <summary>Replies waited for so far.</summary>
    public int RoundTrips { get; private set; }

    public IReadOnlyList<string> Recent => [.. _recent.Select(Format)];

    public void Sent(string instrument, string text) => Add(instrument, '>', text);

    public void Received(string instrument, string text)
    {
        RoundTrips++;
        Add(instrument, '<', text);
    }

    /// <summary>Something that happened to a link, as opposed to traffic on it.</summary>
    public void Note(string instrument, string text)
    {
        Add(instrument, '!', text);
        Noted?.Invoke(instrument, text);
    }

    /// <summary>A command that a simulated bench has no instrument for.</summary>
    public void NotSent(string instrument, string command) =>
        Add(instrument, '!', $"simulated, so not sent: {command}");

    private void Add(string instrument, char mark, string text)
    {
        var entry = (clock.GetUtcNow(), instrument, mark, text);
        _recent.Enqueue(entry);
        if (_recent.Count > Kept)
        {
            _recent.Dequeue();
        }

        try
        {
            file?.WriteLine(Format(entry));
        }
        catch (IOException)
        {
            // A full disk under the trace file must not cost the unit its result.
            file = null;
        }
    }

    private static string Format((DateTimeOffset Time, string Instrument, char Mark, string Text) entry) =>
        PlainText.Printable(
            $"{Formats.Timestamp(entry.Time)} {entry.Instrument} {entry.Mark} "
                + $"{(entry.Text.Length > LongestText ? entry.Text[..LongestText] + "…" : entry.Text)}"
        );
}
