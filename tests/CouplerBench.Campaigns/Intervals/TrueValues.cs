using System.Numerics;
using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Campaigns.Intervals;

/// <summary>One point of a trace beside the unit's true value.</summary>
internal sealed record Point(Quantity Quantity, double True, double Read, double Low, double High)
{
    public bool IsHeld => Low <= True && True <= High;

    /// <summary>For a loss, the share of the interval's half-width that the error takes, in amplitude.</summary>
    public double ShareOfWidth => Math.Abs(Size(True) - Size(Read)) / (Size(Low) - Size(Read));

    private static double Size(double db) => Math.Pow(10, -db / 20);
}

/// <summary>The manual's definitions of the quantities, on a unit's true matrix.</summary>
internal static class TrueValues
{
    public static IEnumerable<Point> Points(RunResult result, TrueCoupler unit) =>
        from trace in result.Quantities!.Traces
        from at in result.Quantities.FrequencyHz.Index()
        select new Point(
            trace.Channel.Quantity,
            Of(trace.Channel, unit.At(at.Item)),
            trace.Values[at.Index],
            trace.Low![at.Index],
            trace.High![at.Index]
        );

    private static double Of(Channel channel, Complex[,] s)
    {
        double Loss(int from, int to) => -20 * Math.Log10(s[to - 1, from - 1].Magnitude);
        int port = (int)channel.Port.GetValueOrDefault();
        return channel.Quantity switch
        {
            Quantity.Coupling => Loss(port - 2, port),
            Quantity.Isolation => Loss(5 - port, port),
            Quantity.Directivity => Loss(5 - port, port) - Loss(port - 2, port),
            Quantity.InsertionLoss => Loss(1, 2),
            Quantity.CrossCoupling => Loss(3, 4),
            Quantity.Tracking => Math.Abs(Loss(1, 3) - Loss(2, 4)),
            Quantity.AmplitudeBalance => Math.Abs(Loss(1, 3) - Loss(1, 2)),
            Quantity.PhaseDifference => Math.Abs(double.RadiansToDegrees((s[2, 0] / s[1, 0]).Phase)),
            Quantity.SourceMatch => -20 * Math.Log10((s[1, 1] - (s[1, 0] * s[2, 1] / s[2, 0])).Magnitude),
            Quantity.ReturnLoss => Loss(port, port),
            Quantity.Vswr => (1 + s[port - 1, port - 1].Magnitude) / (1 - s[port - 1, port - 1].Magnitude),
            _ => throw new ArgumentOutOfRangeException(nameof(channel)),
        };
    }
}
