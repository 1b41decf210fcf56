using CouplerBench.Rf.Couplers;

namespace CouplerBench.Rf.Corrections;

/// <summary>A correction for the loads on idle ports.</summary>
/// <param name="SlidingPort">Null for characterised loads.</param>
internal sealed record AppliedCorrection(Port? SlidingPort, int Sweeps)
{
    public string Describe(Func<Port, string> nameOf) =>
        SlidingPort is { } port
            ? $"sliding load on {nameOf(port)}, {Sweeps} positions, circle fit"
            : "characterised loads, six two-port hook-ups, renormalised";
}
