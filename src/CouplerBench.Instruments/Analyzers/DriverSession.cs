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

    /// <summary>
    /// A probe went unanswered, so the link was cleared. Some analyzers forget their data format then.
    /// </summary>
    public bool WasCleared { get; set; }

    public static bool IsYes(string reply) => reply.TrimStart('+').ToUpperInvariant() is "1" or "TRUE" or "ON";

    public InstrumentException Failure(string problem, FindingCode? code = null) =>
        new($"{session.Label}: {problem}") { Code = code ?? FindingCode.BenchFault };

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

    /// <summary>The same, with the traces asked for at the head of the first message.</summary>
    public Queue<string> ReadWithErrors(
        List<string> reads,
        Action<List<Reply>> takeBlocks,
        IReadOnlyList<string> queries,
        CancellationToken abort
    )
    {
        var messages = Messages([.. reads, .. queries, driver.ErrorQuery]).ToList();
        var replies = Explained(() => session.QueryBlocks(messages[0], abort), abort);
        var answers = ScpiText.Split(Encoding.Latin1.GetString(replies[^1].Bytes.Span));
        if (replies.Count - 1 != reads.Count(ScpiText.IsQuery))
        {
            throw Failure(
                $"it gave {PlainText.Count(replies.Count - 1, "trace")} in one reply, which is not what was asked for. "
                    + "Test the unit again. If that happens every time, write `together: "
                    + $"false` in a copy of the driver {driver.Name}."
            );
        }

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
        Try(query, session.FixedTimeout < ProbeLimit ? session.FixedTimeout : ProbeLimit, abort) is var first
        && patient
        && first is (null, false)
            ? Try(query, null, abort)
            : first;

    /// <summary>Tries several queries in one message where the family allows, and singly if that fails.</summary>
    public List<Probe> Probe(IReadOnlyList<string> queries, bool patient, CancellationToken abort)
    {
        bool together = driver.Compound && queries.Count > 1 && queries.Count <= driver.MostCommands;
        return
            together
            && Probe(ScpiText.Join(queries), patient: false, abort).Reply is { } reply
            && ScpiText.Split(reply) is var answers
            && answers.Count == queries.Count
            ? answers.ConvertAll(answer => new Probe(answer, Refused: false))
            : [.. queries.Select(query => Probe(query, patient, abort))];
    }

    private List<string> Answers(string message, CancellationToken abort) =>
        Explained(() => session.Query(message, abort), abort) is var reply && driver.Compound
            ? ScpiText.Split(reply)
            : [reply];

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

        return new Queue<string>(answers[..^1]);
    }

    private Probe Try(string query, TimeSpan? limit, CancellationToken abort)
    {
        string? reply = null;
        try
        {
            reply = session.Query(query, limit, abort);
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
        driver.Compound ? commands.Chunk(driver.MostCommands).Select(ScpiText.Join) : commands;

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
