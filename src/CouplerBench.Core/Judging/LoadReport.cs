using CouplerBench.Core.Runs;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>A load that was taken out, where it reflects most.</summary>
/// <param name="Name">The bench file's name, with a letter where like loads were told apart.</param>
public sealed record MeasuredLoad(string Name, IReadOnlyList<Port> Ports, double ReturnLossDb, double AtHz);

/// <summary>The worst value of a quantity, with the loads in it and without them.</summary>
public sealed record CorrectedReading(Quantity Quantity, Port? Port, double Before, double After);

/// <summary>What `load-correction: auto` did to a run.</summary>
public sealed record LoadReport(IReadOnlyList<MeasuredLoad> Loads, IReadOnlyList<CorrectedReading> Readings)
{
    /// <summary>A run's trace as it was read, with the loads in it.</summary>
    public static Trace Before(RunRecord record, Channel channel) =>
        Before(record.Measurement!, record.FrequencyHz, channel, record.Run.Definition);

    /// <summary>Null if no load was taken out.</summary>
    /// <param name="axisHz">That of the traces.</param>
    internal static LoadReport? Of(
        CouplerMatrix matrix,
        Measurement raw,
        double[] axisHz,
        IEnumerable<Trace> traces,
        DirectivityDefinition definition
    )
    {
        MeasuredLoad Measured(FoundLoad load)
        {
            int at = Enumerable.Range(0, load.Reflection.Length).MaxBy(i => Decibel.Power(load.Reflection[i]));
            return new(load.Piece, load.Ports, Decibel.Loss(Decibel.Abs(load.Reflection[at])), matrix.FrequencyHz[at]);
        }

        static double Worst(Trace trace) =>
            trace.IndexOfExtreme(lowest: true) is >= 0 and var at ? trace.Values[at] : double.NaN;

        var readings = traces
            .Where(trace => trace.Channel.Quantity is Quantity.Directivity or Quantity.Isolation)
            .OrderBy(trace => trace.Channel.Quantity != Quantity.Directivity)
            .Select(trace => new CorrectedReading(
                trace.Channel.Quantity,
                trace.Channel.Port,
                Worst(Before(raw, axisHz, trace.Channel, definition)),
                Worst(trace)
            ))
            .Where(reading => double.IsFinite(reading.Before + reading.After));
        return matrix.TakenOut.Count == 0 ? null : new([.. matrix.TakenOut.Select(Measured)], [.. readings]);
    }

    private static Trace Before(Measurement raw, double[] axisHz, Channel channel, DirectivityDefinition definition) =>
        Coupler.Derive(CouplerMatrix.Uncorrected(raw.Within(Band.Of(axisHz))), channel, definition, uncertainty: null);
}
