using System.Globalization;
using System.Text;

namespace CouplerBench.Simulator.Scpi;

/// <summary>
/// A keyword as manuals print it: the capitals are its short form, <c>#</c> a number, brackets an optional node.
/// </summary>
internal sealed class Mnemonic(string printed)
{
    private readonly string _long = printed.Trim('[', ']', '#');

    public string Short { get; } = string.Concat(printed.Trim('[', ']', '#').Where(c => !char.IsLower(c)));

    public bool Optional { get; } = printed.StartsWith('[');

    public bool Numbered { get; } = printed.Contains('#', StringComparison.Ordinal);

    public bool Matches(string word) =>
        word.Equals(Short, StringComparison.OrdinalIgnoreCase)
        || word.Equals(_long, StringComparison.OrdinalIgnoreCase);
}

/// <summary>The headers that one family understands. A later entry replaces an earlier one.</summary>
internal sealed class CommandTable
{
    private readonly List<(string Pattern, Func<Call, byte[]?> Handler)> _commands = [];
    private readonly Dictionary<string, (Func<Call, byte[]?> Handler, int Suffix)> _found = [];

    public void Command(string pattern, Action<Call> action) => _commands.Add((pattern, call =>
            {
                action(call);
                return null;
            }
    ));

    public void Query(string pattern, Func<Call, string> answer) =>
        Data(pattern, call => Encoding.Latin1.GetBytes(answer(call)));

    public void Data(string pattern, Func<Call, byte[]> answer) => _commands.Add((pattern, answer));

    public void Setting(string pattern, Action<Call> set, Func<Call, string> get)
    {
        Command(pattern, set);
        Query(pattern + "?", get);
    }

    public (Func<Call, byte[]?> Handler, int Suffix) Find(string header)
    {
        if (_found.TryGetValue(header, out var known))
        {
            return known;
        }

        string[] words = header.TrimEnd('?').Split(':');
        foreach (
            var (pattern, handler) in Enumerable
                .Reverse(_commands)
                .Where(command => command.Pattern.EndsWith('?') == header.EndsWith('?'))
        )
        {
            if (
                Match(
                    Array.ConvertAll(pattern.TrimEnd('?').Split(':'), node => new Mnemonic(node)),
                    words,
                    suffix: 1
                ) is
                { } suffix
            )
            {
                return _found[header] = (handler, suffix);
            }
        }

        throw new ScpiError(-113, "Undefined header");
    }

    private static int? Match(ReadOnlySpan<Mnemonic> nodes, ReadOnlySpan<string> words, int suffix)
    {
        if (nodes.IsEmpty)
        {
            return words.IsEmpty ? suffix : null;
        }

        var node = nodes[0];
        if (!words.IsEmpty)
        {
            string stem = node.Numbered ? words[0].TrimEnd("0123456789".ToCharArray()) : words[0];
            int number =
                !node.Numbered ? suffix
                : int.TryParse(words[0].AsSpan(stem.Length), CultureInfo.InvariantCulture, out int given) ? given
                : 1;
            if (node.Matches(stem) && Match(nodes[1..], words[1..], number) is { } found)
            {
                return found;
            }
        }

        return node.Optional ? Match(nodes[1..], words, suffix) : null;
    }
}
