using System.Numerics;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Calibrations;

/// <summary>Puts the data of a standard or a fixture on a sweep's axis.</summary>
internal static class KnownNetwork
{
    /// <summary>
    /// A file writes an ideal match as zeros. A two-port that was measured one way is taken to be reciprocal.
    /// </summary>
    public static Network On(Network data, string name, double[] axisHz, double ohm)
    {
        string? problem =
            data.Ports > 2 ? $"has {data.Ports} ports, and one or two were expected"
            : data.MagnitudeOnly.Count > 0 ? "has no phase. Save it as Touchstone"
            : !Band.Of(data.FrequencyHz).Covers(Band.Of(axisHz))
                ? $"covers {Band.Of(data.FrequencyHz)}, but the sweep is {Band.Of(axisHz)}"
            : data.ReferenceOhm.Any(each => !(Math.Abs(each - ohm) < 1e-6))
                ? $"is not referred to {Formats.Short(ohm)} ohm, as the sweep is"
            : null;
        if (problem is not null)
        {
            throw new InputException($"{name} {problem}.");
        }

        Coarseness.Require(data, name, axisHz, FrequencyAxis.ResampleTurning);
        Complex[] Values(SParameter parameter) =>
            (data.Parameters.GetValueOrDefault(parameter) ?? data.Parameters.GetValueOrDefault(parameter.Reversed))
                is { } values
                ? FrequencyAxis.ResampleTurning(data.FrequencyHz, values, axisHz)
                : new Complex[axisHz.Length];

        return Network.Of(
            axisHz,
            ohm,
            SParameter.Among(Enumerable.Range(1, data.Ports)).Select(each => (each, Values(each)))
        );
    }
}
