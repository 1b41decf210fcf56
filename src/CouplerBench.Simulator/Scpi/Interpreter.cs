using CouplerBench.Simulator.Families;

namespace CouplerBench.Simulator.Scpi;

/// <summary>Parses and runs program messages.</summary>
internal sealed class Interpreter(Vna vna, Family family)
{
    private static readonly TimeSpan Lateness = TimeSpan.FromSeconds(2);

    public Family Family => family;

    /// <summary>The reply with its line feed, or null. Throws <see cref="IOException"/> to drop the link.</summary>
    public byte[]? Execute(string message, bool overSocket, CancellationToken cleared)
    {
        var answers = new List<byte[]>();
        var delay = vna.Options.Delay;
        lock (vna)
        {
            try
            {
                string path = "";
                foreach (string command in Split(message, ';').Where(command => command.Length > 0))
                {
                    if (Run(command, ref path, overSocket, cleared) is { } answer)
                    {
                        answers.Add(answer);
                    }
                }
            }
            catch (ScpiError error)
            {
                // The rest of the message is dropped, and a failed query sends nothing.
                vna.Report(error.Code, error.Message);
                return null;
            }
            finally
            {
                vna.Traces.EndMessage();
            }

            if (vna.Operator.Has(Fault.SmallQueue) && answers.Count(answer => answer is [(byte)'#', ..]) > 1)
            {
                vna.Report(-430, "Query DEADLOCKED");
                return null;
            }

            answers = vna.Operator.Has(Fault.OneAnswer) ? [.. answers.Take(1)] : answers;

            if (message.Contains("DAT", StringComparison.OrdinalIgnoreCase) && answers.Count > 0)
            {
                if (vna.Operator.Has(Fault.DroppedLink))
                {
                    throw new IOException("dropped");
                }

                delay += vna.Operator.Has(Fault.LateReply) ? Lateness : default;
            }
        }

        if (answers.Count > 0 && delay > TimeSpan.Zero)
        {
            cleared.WaitHandle.WaitOne(delay);
        }

        return answers.Count == 0 ? null
            : vna.Operator.Has(Fault.EmptyLine) ? [.. Join(answers), (byte)'\n']
            : Join(answers);
    }

    public void Report(int code, string text)
    {
        lock (vna)
        {
            vna.Report(code, text);
        }
    }

    private static byte[] Join(List<byte[]> answers)
    {
        var reply = new byte[answers.Sum(answer => answer.Length + 1)];
        int at = 0;
        foreach (byte[] answer in answers)
        {
            answer.CopyTo(reply, at);
            at += answer.Length + 1;
            reply[at - 1] = (byte)(at == reply.Length ? '\n' : ';');
        }

        return reply;
    }

    private static IEnumerable<string> Split(string text, char separator)
    {
        char? quote = null;
        int start = 0;
        for (int i = 0; i < text.Length; i++)
        {
            quote =
                quote is null && text[i] is '"' or '\'' ? text[i]
                : quote == text[i] ? null
                : quote;
            if (quote is null && text[i] == separator)
            {
                yield return text[start..i].Trim();
                start = i + 1;
            }
        }

        yield return text[start..].Trim();
    }

    /// <summary>A header without a leading colon goes on from where the last one was in the tree.</summary>
    private byte[]? Run(string command, ref string path, bool overSocket, CancellationToken cleared)
    {
        string[] parts = command.Split([' ', '\t'], 2, StringSplitOptions.TrimEntries);
        string header = parts[0].ToUpperInvariant();
        if (header[0] != '*')
        {
            header = header[0] == ':' ? header[1..] : path + header;
            path = header[..(header.LastIndexOf(':') + 1)];
        }

        char separator = header.StartsWith("SIM", StringComparison.Ordinal) ? ',' : family.ArgumentSeparator;
        List<string> arguments =
            parts.Length == 1 ? [] : [.. Split(parts[1], separator).Select(argument => argument.Trim('"', '\''))];
        var (handler, suffix) = family.Commands.Find(header);
        return handler(new Call(vna, arguments, suffix, overSocket, cleared));
    }
}
