using CouplerBench.Core.Benches;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Judging;

/// <summary>A unit before it was adjusted. Its checks are reported, and decide nothing.</summary>
public sealed record AsFound(Measurement Measurement, IReadOnlyList<Check> Checks)
{
    /// <summary>Holds it to each limit that its sweeps reach. The first reading of a path counts.</summary>
    internal static IReadOnlyList<Check> Judge(Measurement measurement, Specification specification, Bench bench)
    {
        try
        {
            var firstLast = measurement with { Sweeps = [.. measurement.Sweeps.Reverse()] };
            return new DerivedTraces(firstLast, specification.Reaching(measurement), bench).Checks;
        }
        catch (InputException)
        {
            return [];
        }
    }
}
