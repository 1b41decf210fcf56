using CouplerBench.Rf.Calibrations;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Benches;

/// <summary>A query to a switch matrix, and the reply that shows that its relays stand right.</summary>
public sealed record RouteConfirmation(string Query, string Reply)
{
    /// <summary>Matrices differ in spaces, signs, quotes and letter case.</summary>
    public bool IsMetBy(string answer) => Plain(answer) == Plain(Reply);

    private static string Plain(string text) =>
        string.Concat(text.Where(c => !char.IsWhiteSpace(c) && c is not ('+' or '"'))).ToUpperInvariant();
}

/// <summary>A hook-up that an instrument switches, in place of an operator.</summary>
/// <param name="Ends">Every port that is on the analyzer, and any load but the usual one.</param>
public sealed record Route(
    IReadOnlyDictionary<Port, string> Ends,
    string To,
    IReadOnlyList<string> Commands,
    TimeSpan Settle
)
{
    public RouteConfirmation? Confirm { get; init; }

    /// <summary>By analyzer port. Each stands in place of the bench's fixture on that port.</summary>
    public IReadOnlyDictionary<int, Fixture> Fixtures { get; init; } = new Dictionary<int, Fixture>();

    /// <summary>A port that the route leaves out has the usual load, just as in a step.</summary>
    public bool Matches(Hookup hookup) =>
        hookup.Ports.Union(Ends.Keys).All(port => hookup.End(port) == Ends.GetValueOrDefault(port, Hookup.DefaultLoad));
}
