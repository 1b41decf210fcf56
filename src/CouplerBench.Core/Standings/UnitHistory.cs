using CouplerBench.Core.Certificates;
using CouplerBench.Core.Runs;

namespace CouplerBench.Core.Standings;

/// <summary>A unit, with all that was said of its runs and issued from them.</summary>
public sealed record UnitHistory(Unit Unit, IReadOnlyList<Remark> Remarks, IReadOnlyList<RegisterLine> Certificates);
