using CouplerBench.Rf.Networks;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>One of our traces on the analyzer. Families with named traces get a prefix that leaves the user's own alone.</summary>
internal readonly record struct TraceSlot(int Number, SParameter Parameter)
{
    public const string Prefix = "CB_";

    public string Name => Prefix + Parameter;

    public string Fill(string template) => !template.Contains('{') ? template : template
        .Replace("{trace}", $"{Number}", StringComparison.Ordinal)
        .Replace("{name}", Name, StringComparison.Ordinal)
        .Replace("{parameter}", Parameter.ToString(), StringComparison.Ordinal);
}
