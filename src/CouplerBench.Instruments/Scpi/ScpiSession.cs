using System.Text;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Instruments.Links;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Instruments.Scpi;

/// <summary>How instruments are reached.</summary>
/// <param name="Timeout">The user's limit for every exchange; without one, a sweep's limit follows its length.</param>
public sealed record LinkOptions(ScpiLog Log, OpenTransport Open, TimeSpan? Timeout = null)
{
    /// <summary>Tells the user of a fault that belongs to no run.</summary>
    public Action<string>? Warn { get; init; }
}

/// <summary>
/// Commands and queries to one instrument.
/// After any failure the link is cleared before its next use, so a late reply answers nothing.
/// </summary>
public sealed class ScpiSession : IDisposable
{
    private readonly ITransport _transport;
    private readonly ReplyReader _replies;
    private readonly Resynchroniser _resynchroniser;
    private readonly ScpiLog _log;
    private readonly string _name;
    private readonly Action<string>? _warn;
    private bool _dirty;
    private int _greetings;

    private ScpiSession(string name, ResourceName resource, ITransport transport, LinkOptions options)
    {
        _name = name;
        _transport = transport;
        _replies = new ReplyReader(transport);
        _resynchroniser = new Resynchroniser(transport);
        _log = options.Log;
        _warn = options.Warn;
        Label = $"{name} ({resource})";
        FixedTimeout = options.Timeout;
    }

    /// <summary>What messages call the instrument.</summary>
    public string Label { get; }

    public bool Dropped => _transport.Dropped;

    internal TimeSpan? FixedTimeout { get; }

    /// <summary>An empty line was taken for a reply. Some are one, and some only trail the reply before.</summary>
    internal bool SentEmptyLine { get; set; }

    private static TimeSpan UsualTimeout => TimeSpan.FromSeconds(10);

    public static ScpiSession Open(string name, ResourceName resource, LinkOptions options, CancellationToken abort)
    {
        var limit = options.Timeout ?? UsualTimeout / 2;
        try
        {
            options.Log.Note(name, $"opening {resource}");
            return new ScpiSession(name, resource, options.Open(resource, new Deadline(limit, abort)), options);
        }
        catch (Exception error) when (error is IOException or TimeoutException)
        {
            string cause = error is TimeoutException ? $"no answer within {Seconds(limit)}" : error.Message;
            throw new InstrumentException(
                $"{name} ({resource}) cannot be reached: {cause}. "
                    + "Check the address and the cable, and that its remote server is on.",
                error
            );
        }
    }

    /// <summary>Whether a message holds a query, and so has a reply.</summary>
    public static bool IsQuery(string message) => ScpiText.Split(message).Exists(ScpiText.IsQuery);

    public void Write(string message, CancellationToken abort) => Exchange(message, _ => true, null, abort);

    public string Query(string message, CancellationToken abort) => Query(message, null, abort);

    public string Query(string message, TimeSpan? limit, CancellationToken abort) =>
        Encoding
            .Latin1.GetString(
                Exchange<Reply>(
                    message,
                    message == Resynchroniser.Query ? ReceiveIdentity : Receive,
                    limit,
                    abort
                ).Bytes.Span
            )
            .Trim();

    public Reply QueryData(string message, CancellationToken abort) => Exchange(message, Receive, null, abort);

    /// <summary>
    /// The answers to a message whose first queries are answered with blocks, and the rest with text.
    /// </summary>
    internal List<Reply> QueryBlocks(string message, CancellationToken abort) =>
        Exchange(message, ReceiveBlocks, null, abort);

    /// <summary>
    /// Sends a user's command, reads its reply if it has one, and then asks for errors if there is a way to.
    /// </summary>
    public string? Command(string message, string? errorQuery, CancellationToken abort)
    {
        string? reply = IsQuery(message) ? Query(message, abort) : null;
        if (reply is null)
        {
            Write(message, abort);
        }

        if (errorQuery is not null && Query(errorQuery, abort) is var error && !ScpiText.IsNoError(error))
        {
            throw new InstrumentException(
                $"{Label}, after {PlainText.Quote(message)}: it reports {PlainText.Quote(error)}. Check the command."
            );
        }

        return reply;
    }

    public void Dispose()
    {
        try
        {
            _transport.Dispose();
        }
        catch (IOException error)
        {
            _log.Note(_name, error.Message);
            _warn?.Invoke($"{Label}: {error.Message}.");
        }
    }

    /// <summary>More of a reply may still come, so the link is cleared before its next use.</summary>
    internal void Abandon(string reason)
    {
        _log.Note(_name, reason);
        _dirty = true;
    }

    /// <summary>The last reply was only a greeting; this gives the line after it.</summary>
    internal string ReadPastGreeting(CancellationToken abort)
    {
        _greetings++;
        return Encoding.Latin1.GetString(Exchange(null, Receive, null, abort).Bytes.Span).Trim();
    }

    private static string Describe(Reply answer) =>
        answer.IsBlock
            ? $"block of {answer.Bytes.Length} bytes"
            : Encoding.Latin1.GetString(answer.Bytes.Span[..Math.Min(answer.Bytes.Length, 500)]);

    private static string Seconds(TimeSpan time) => $"{Formats.Short(Math.Round(time.TotalSeconds, 2))} s";

    private T Exchange<T>(string? message, Func<Deadline, T> receive, TimeSpan? limit, CancellationToken abort)
    {
        abort.ThrowIfCancellationRequested();
        var deadline = new Deadline(limit ?? FixedTimeout ?? UsualTimeout, abort);
        try
        {
            if (_dirty)
            {
                Clear(deadline);
            }

            _dirty = true;
            if (message is not null)
            {
                _replies.DropEmptyLines();
                _log.Sent(_name, message);
                _transport.Write(Encoding.Latin1.GetBytes(message + '\n'), deadline);
            }

            var answer = receive(deadline);
            _dirty = false;
            return answer;
        }
        catch (Exception error) when (error is IOException or TimeoutException or ObjectDisposedException)
        {
            string cause = error switch
            {
                TimeoutException => $"no answer within {Seconds(deadline.Limit)}",
                IOException => error.Message,
                _ => "the connection was closed",
            };
            _log.Note(_name, cause);
            var advice =
                error is TimeoutException
                    ? Remedy.AllowLonger.Advice()
                    : "Check the link, then test the unit again.";
            throw new InstrumentException(
                $"{Label}, at {PlainText.Quote(message ?? "reading")}: {cause}. {advice}",
                error
            );
        }
    }

    private void Clear(Deadline deadline)
    {
        _log.Note(_name, "device clear");
        var cleared = _transport.Clear(deadline);
        _replies.Reset();
        if (cleared == Cleared.Nothing)
        {
            _resynchroniser.Run(deadline);
        }

        for (int line = 0; line < _greetings && cleared == Cleared.Reconnected; line++)
        {
            Receive(deadline);
        }
    }

    private Reply ReceiveIdentity(Deadline deadline)
    {
        _resynchroniser.Asked();
        var answer = Receive(deadline);
        _resynchroniser.Answered(answer);
        return answer;
    }

    private Reply Receive(Deadline deadline)
    {
        var answer = _replies.Read(deadline);
        SentEmptyLine |= answer is { IsBlock: false, Bytes.IsEmpty: true };
        _log.Received(_name, Describe(answer));
        return answer;
    }

    private List<Reply> ReceiveBlocks(Deadline deadline)
    {
        var answers = _replies.ReadBlocks(deadline);
        _log.Received(_name, string.Join(';', answers.Select(Describe)));
        return answers;
    }
}
