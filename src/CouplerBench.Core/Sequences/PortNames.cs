using System.Text.RegularExpressions;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Sequences;

/// <summary>What is printed on a unit beside its ports.</summary>
/// <param name="ByPort">By P1 to P4. A port that is left out keeps that name.</param>
public sealed partial record PortNames(IReadOnlyDictionary<string, string> ByPort)
{
    public static PortNames None { get; } = new(new Dictionary<string, string>());

    public static string Role(Port port) =>
        port switch
        {
            Port.P1 => "main input",
            Port.P2 => "main output",
            Port.P3 => "coupled forward",
            _ => "coupled reflected",
        };

    public string Of(Port port) => ByPort.GetValueOrDefault(port.Word(), port.Word());

    /// <summary>A port by P1 to P4, or by the name on the unit.</summary>
    /// <exception cref="InputException">It is neither.</exception>
    public Port Parse(string text) =>
        ByPort.FirstOrDefault(each => each.Value.Equals(text.Trim(), StringComparison.OrdinalIgnoreCase)).Key
            is { } port
        && !Keyword.All<Port>().Contains(text.Trim(), StringComparer.OrdinalIgnoreCase)
            ? Enum.Parse<Port>(port)
            : Keyword.Parse<Port>(text.Trim(), "port");

    /// <summary>A port in a sentence, where a name such as 2 would not be understood by itself.</summary>
    public string Say(Port port) => Of(port) is [>= '0' and <= '9', ..] number ? $"port {number}" : Of(port);

    public string Say(SignalPath path) => $"{Say(path.From)}→{Say(path.To)}";

    public string Say(Channel channel) =>
        channel.Port is { } port ? $"{channel.Quantity.Word()} at {Say(port)}" : channel.Quantity.Word();

    public string Say(Hookup hookup) =>
        string.Join(", ", hookup.Ports.Select(port => $"{Say(port)} {hookup.End(port)}"));

    public string Say(IEnumerable<Port> ports, string conjunction) =>
        string.Join($" {conjunction} ", ports.Select(Say));

    /// <summary>A budget's terms are stored under labels that always say P1 to P4, so only these are renamed.</summary>
    public string Say(BudgetTerm term) =>
        PortWord().Replace(term.Source, match => Say(Enum.Parse<Port>(match.Value)));

    [GeneratedRegex(@"\bP[1-4]\b")]
    private static partial Regex PortWord();
}
