using CouplerBench.Core.Findings;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Core.Hookups;

/// <summary>Something in a sweep that points at the bench rather than at the coupler.</summary>
/// <param name="Ports">Where to look.</param>
/// <param name="FirstSweep">The earliest sweep that has to be taken again.</param>
public sealed record Doubt(FindingCode Code, string Message, IReadOnlyList<Port> Ports, int FirstSweep)
{
    /// <summary>An earlier sweep that this one disagrees with, and that may be the wrong one of the two.</summary>
    public int? Earlier { get; init; }

    public Finding Finding => Code.Found(Message, Ports is [var port] ? port : null);
}
