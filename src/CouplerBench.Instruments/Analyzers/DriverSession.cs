using System.Text;
using CouplerBench.Core.Findings;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>What came of a query that a model may not have.</summary>
/// <param name="Refused">The analyzer gave an error, rather than just no answer.</param>
internal readonly record struct Probe(string? Reply, bool Refused);

/// <summary>Sends a driver's lists of commands, in as few round trips as its family allows.</summary>
internal sealed class DriverSession(ScpiSession session, Driver driver)
{
    private const int MostErrors = 20;
    private static readonly TimeSpan ProbeLimit = TimeSpan.FromSeconds(2);

    // A family may be said to take compound messages, and this model may not.
    private bool _compound = driver.Compound;

    /// <summary>
    /// A probe went unanswered, so the link was cleared. Some analyzers forget their data format then.
    /// </summary>
    public bool WasCleared { get; set; }

    private TimeSpan? ShortLimit => session.FixedTimeout < ProbeLimit ? session.FixedTimeout : ProbeLimit;

    public static bool IsYes(string reply) => reply.TrimStart('+').ToUpperInvariant() is "1" or "TRUE" or "ON";

    public InstrumentException Failure(string problem, FindingCode? code = null)
    {
        string cause = session.SentEmptyLine ? " It sent an empty line, which may have put replies out of step." : "";
        return new($"{session.Label}: {problem}{cause}") { Code = code ?? FindingCode.BenchFault };
    }

    /// <summary>Sends commands. A query among them must answer 1 or TRUE, as <c>*OPC?</c> does.</summary>
    public void Do(IEnumerable<string> commands, TimeSpan? limit, CancellationToken abort)
    {
        foreach (string message in Messages(commands))
        {
            if (!ScpiSession.IsQuery(message))
            {
                session.Write(message, abort);
            }
            else if (
                Explained(() => session.Query(message, limit, abort), abort) is var reply
                && !ScpiText.Split(reply).TrueForAll(IsYes)
            )
            {
                throw Failure(
                    $"{PlainText.Quote(message)} answered {PlainText.Quote(reply)}, and 1 or TRUE was expected. "
                        + "Check the analyzer's screen."
                );
            }
        }
    }

    /// <summary>One answer for each query, and then a look at the error queue.</summary>
    public Queue<string> QueryWithErrors(IReadOnlyList<string> queries, CancellationToken abort) =>
        ThrowIfErrors(
            [.. Messages([.. queries, driver.ErrorQuery]).SelectMany(message => Answers(message, abort))],
            queries.Count,
            abort
        );

    /// <summary>Whether these reads leave room for a query in the one message that they make.</summary>
    public bool FitsOneMessage(List<string> reads) => Messages([.. reads, driver.ErrorQuery]).Count() == 1;

    /// <summary>The same, with the traces asked for at the head of the first message.</summary>
    /// <returns>Null if that message was not answered with as many traces.</returns>
    public Queue<string>? TryReadWithErrors(
        List<string> reads,
        Action<List<Reply>> takeBlocks,
        IReadOnlyList<string> queries,
        CancellationToken abort
    )
    {
        var messages = Messages([.. reads, .. queries, driver.ErrorQuery]).ToList();
        List<Reply> replies;
        try
        {
            replies = session.QueryBlocks(messages[0], abort);
        }
        catch (InstrumentException silence) when (silence.InnerException is TimeoutException)
        {
            replies = [];
        }

        if (replies.Count - 1 != reads.Count(ScpiText.IsQuery))
        {
            session.Abandon("its traces did not come in one reply, so they are now read one by one");
            return null;
        }

        var answers = replies[^1].Bytes.IsEmpty
            ? []
            : ScpiText.Split(Encoding.Latin1.GetString(replies[^1].Bytes.Span));
        takeBlocks(replies[..^1]);
        return ThrowIfErrors(
            [.. answers, .. messages.Skip(1).SelectMany(message => Answers(message, abort))],
            queries.Count,
            abort
        );
    }

    /// <summary>Forgets the errors that were queued before.</summary>
    public void ClearErrors(CancellationToken abort)
    {
        Do(driver.Clear, null, abort);
        if (driver.Clear.Length == 0 && session.Query(driver.ErrorQuery, abort) is var first && !IsClean(first))
        {
            Errors(first, abort);
        }
    }

    public Reply Data(IEnumerable<string> commands, CancellationToken abort)
    {
        var messages = Messages(commands).ToList();
        Do(messages[..^1], null, abort);
        return Explained(() => session.QueryData(messages[^1], abort), abort);
    }

    /// <summary>
    /// Tries a query that this model may not have. A refused query sends nothing, so it shows as a time-out.
    /// </summary>
    /// <param name="patient">A check depends on it, so silence without an error gets a second, longer try.</param>
    public Probe Probe(string query, bool patient, CancellationToken abort) =>
        Try(query, ShortLimit, abort) is var first
        && patient
        && first is (null, false)
            ? Try(query, null, abort)
            : first;

    /// <summary>Tries several queries in one message where the family allows, and singly if that fails.</summary>
    public List<Probe> Probe(IReadOnlyList<string> queries, bool patient, CancellationToken abort)
    {
        if (queries.Count < 2 || !_compound)
        {
            return [.. queries.Select(query => Probe(query, patient, abort))];
        }

        if (TryTogether(queries, abort) is { } answers)
        {
            return answers.ConvertAll(answer => new Probe(answer, Refused: false));
        }

        var singly = queries.Select(query => Probe(query, patient, abort)).ToList();
        _compound = singly.Exists(probe => probe.Reply is null);
        return singly;
    }

    private List<string>? TryTogether(IReadOnlyList<string> queries, CancellationToken abort)
    {
        try
        {
            List<string> answers = [.. Messages(queries).SelectMany(message => Ask(message, ShortLimit, abort))];
            if (answers.Count == queries.Count && IsClean(session.Query(driver.ErrorQuery, abort)))
            {
                return answers;
            }

            session.Abandon("its answers are now asked for one by one");
        }
        catch (InstrumentException silence) when (silence.InnerException is TimeoutException)
        {
            // The link is cleared before its next use.
        }

        WasCleared = true;
        ClearErrors(abort);
        return null;
    }

    private List<string> Answers(string message, CancellationToken abort) =>
        Explained(() => Ask(message, null, abort), abort);

    /// <summary>A message of settings alone has no answer.</summary>
    private List<string> Ask(string message, TimeSpan? limit, CancellationToken abort)
    {
        if (!ScpiSession.IsQuery(message))
        {
            session.Write(message, abort);
            return [];
        }

        string reply = session.Query(message, limit, abort);
        return _compound ? ScpiText.Split(reply) : [reply];
    }

    private Queue<string> ThrowIfErrors(List<string> answers, int queries, CancellationToken abort)
    {
        if (answers.Count != queries + 1)
        {
            throw Failure(
                $"it gave {answers.Count} answers to {queries + 1} queries, "
                    + $"the last being {PlainText.Quote(answers[^1])}. Check that the driver {driver.Name} suits it."
            );
        }

        if (!IsClean(answers[^1]))
        {
            throw Failure(
                $"it reports {Errors(answers[^1], abort)}. Check the sequence's settings against what it can do."
            );
        }

        session.SentEmptyLine = false;
        return new Queue<string>(answers[..^1]);
    }

    private Probe Try(string query, TimeSpan? limit, CancellationToken abort)
    {
        string? reply = null;
        try
        {
            reply = string.Join(';', Messages([query]).SelectMany(message => Ask(message, limit, abort)));
        }
        catch (InstrumentException error) when (error.InnerException is TimeoutException)
        {
            // The error queue is emptied below.
            WasCleared = true;
        }

        string first = session.Query(driver.ErrorQuery, abort);
        if (IsClean(first))
        {
            return new Probe(reply, Refused: false);
        }

        Errors(first, abort);
        return new Probe(null, Refused: true);
    }

    // The event status register also holds bits that are no errors: operation complete and power on.
    private bool IsClean(string reply) =>
        driver.ErrorQuery == "*ESR?"
            ? int.TryParse(reply, out int bits) && (bits & 0b0011_1100) == 0
            : ScpiText.IsNoError(reply);

    private IEnumerable<string> Messages(IEnumerable<string> commands) =>
        ScpiText.Messages(commands, _compound ? driver.MostCommands : 1, driver.SettingsWait);

    private string Errors(string first, CancellationToken abort)
    {
        List<string> errors = [first];
        while (
            errors.Count < MostErrors
            && session.Query(driver.ErrorQuery, ProbeLimit, abort) is var next
            && !IsClean(next)
        )
        {
            errors.Add(next);
        }

        return $"error {PlainText.Printable(string.Join("; ", errors.Distinct().Take(3)))}";
    }

    /// <summary>Silence usually means a refused command, and the error queue says which.</summary>
    private T Explained<T>(Func<T> exchange, CancellationToken abort)
    {
        try
        {
            return exchange();
        }
        catch (InstrumentException silence) when (silence.InnerException is TimeoutException)
        {
            string? reason = null;
            try
            {
                string first = session.Query(driver.ErrorQuery, TimeSpan.FromMilliseconds(500), abort);
                reason = IsClean(first) ? null : Errors(first, abort);
            }
            catch (InstrumentException)
            {
                // The analyzer is still busy, or gone. The first failure says more.
            }

            string report = reason is null ? "" : $" It reports {reason}.";
            throw new InstrumentException($"{silence.Problem}{report}", silence.InnerException);
        }
    }
}
