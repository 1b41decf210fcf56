using System.Numerics;

namespace CouplerBench.Campaigns.Plant.Physics;

/// <summary>A reciprocal two-port at one frequency. Its near end faces the analyzer.</summary>
internal readonly record struct TwoPort(Complex Near, Complex Through, Complex Far)
{
    public static TwoPort Flush { get; } = new(0, 1, 0);

    public static TwoPort InSeries(Complex ohm) => new(ohm / (ohm + 100), 100 / (ohm + 100), ohm / (ohm + 100));

    public static TwoPort Line(double lossDb, double radians) => new(0, Wave(lossDb, -radians), 0);

    public static Complex Wave(double lossDb, double radians) =>
        Complex.FromPolarCoordinates(Math.Pow(10, -lossDb / 20), radians);

    public TwoPort Then(TwoPort next)
    {
        var loop = 1 - (Far * next.Near);
        return new TwoPort(
            Near + (Through * Through * next.Near / loop),
            Through * next.Through / loop,
            next.Far + (next.Through * next.Through * Far / loop)
        );
    }
}
