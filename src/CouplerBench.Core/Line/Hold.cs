using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Line;

/// <summary>Why a station may not test, and what lifts that.</summary>
public sealed record Hold(string Reason, Remedy Remedy)
{
    public Problem Problem => $"{Reason} {Remedy.Advice()}";

    /// <summary>Other units may still be tested.</summary>
    public bool IsOfOneUnit => Remedy is Remedy.AllowRetest or Remedy.TestEarlierStage;

    /// <summary>A measurement of the check standard lifts it.</summary>
    public bool NeedsBenchCheck => Remedy is Remedy.CheckBench or Remedy.RepairBench or Remedy.AcceptReference;
}
