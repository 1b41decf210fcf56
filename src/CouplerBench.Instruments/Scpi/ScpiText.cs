using System.Text.RegularExpressions;

namespace CouplerBench.Instruments.Scpi;

/// <summary>Joins and splits compound messages.</summary>
internal static partial class ScpiText
{
    /// <summary>Each command restarts at the root of the command tree.</summary>
    public static string Join(IEnumerable<string> commands) =>
        string.Join(';', commands.Select((command, i) => i == 0 || command[0] is '*' or ':' ? command : ':' + command));

    /// <summary>Joins commands into messages of at most so many.</summary>
    /// <param name="settingsWait">No query follows a setting in its message, except the one that waits for it.</param>
    public static IEnumerable<string> Messages(IEnumerable<string> commands, int most, bool settingsWait)
    {
        List<string> message = [];
        foreach (string command in settingsWait ? commands.SelectMany(Split) : commands)
        {
            bool mustWait = settingsWait && IsQuery(command) && command != "*OPC?" && !message.TrueForAll(IsQuery);
            if (message.Count == most || mustWait)
            {
                yield return Join(message);
                message = [];
            }

            message.Add(command);
        }

        if (message.Count > 0)
        {
            yield return Join(message);
        }
    }

    /// <summary>Splits at semicolons that are not inside quotes.</summary>
    public static List<string> Split(string message)
    {
        var parts = new List<string>();
        char quote = '\0';
        int start = 0;
        for (int i = 0; i < message.Length; i++)
        {
            if (message[i] is '"' or '\'' && (quote == '\0' || quote == message[i]))
            {
                quote = quote == '\0' ? message[i] : '\0';
            }
            else if (message[i] == ';' && quote == '\0')
            {
                parts.Add(message[start..i].Trim());
                start = i + 1;
            }
        }

        parts.Add(message[start..].Trim());
        return parts;
    }

    /// <summary>Analyzers from before SCPI also answer commands such as OUTPDATA and OUTPERRO.</summary>
    public static bool IsQuery(string command) =>
        command.Split(' ')[0].EndsWith('?') || OutputCommand().IsMatch(command);

    public static string Unquote(string reply) => reply.Trim().Trim('"', '\'');

    /// <summary>Whether a reply to <c>SYST:ERR?</c> or <c>*ESR?</c> says that nothing is wrong.</summary>
    public static bool IsNoError(string reply) =>
        reply.Split(',')[0].Trim() is "0" or "+0"
        || Unquote(reply).Equals("No error", StringComparison.OrdinalIgnoreCase);

    [GeneratedRegex("^OUTP(?!UT)[A-Z]{3}[A-Z0-9]$", RegexOptions.IgnoreCase)]
    private static partial Regex OutputCommand();
}
