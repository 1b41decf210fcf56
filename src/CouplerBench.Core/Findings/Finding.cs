using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Findings;

/// <summary>What a finding does to its run, from mildest to gravest.</summary>
public enum Effect
{
    Note,
    NoCertificate,

    /// <summary>A pass becomes inconclusive, and no certificate is issued.</summary>
    NoPass,
    Error,
}

/// <summary>Something that was noticed about a run. Code decides by its code and effect, never by its text.</summary>
/// <param name="Code">A code is text, so that a code from a later version can still be read.</param>
/// <param name="Port">Where to look, if the finding points at one port.</param>
public sealed record Finding(string Code, Effect Effect, string Text, Port? Port = null)
{
    /// <summary>The finding arose as the data was taken, and stays with it when it is judged again.</summary>
    public bool OfData { get; init; }

    public bool StaysWithData => OfData && Effect != Effect.Error;

    /// <summary>The text in typed parts, where a page words it otherwise.</summary>
    public Problem? Problem { get; init; }

    public Problem AsProblem() => Problem ?? Text;

    public bool Is(FindingCode code) => Code == code.Name;
}
