using CouplerBench.Rf.Networks;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>
/// One of our traces on the analyzer. Families with named traces get a prefix that leaves the user's own alone.
/// </summary>
internal readonly record struct TraceSlot(int Number, SParameter Parameter)
{
    public const string Prefix = "CB_";

    private readonly string _parameter = Parameter.ToString();

    public string Name => Prefix + _parameter;

    public string Fill(string template) =>
        !template.Contains('{')
            ? template
            : template
                .Replace("{trace}", $"{Number}", StringComparison.Ordinal)
                .Replace("{name}", Name, StringComparison.Ordinal)
                .Replace("{parameter}", _parameter, StringComparison.Ordinal);
}
