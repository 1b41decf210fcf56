using System.Numerics;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.MeterErrors;

/// <summary>The least and the most that a size can be.</summary>
internal readonly record struct Bounds(double Min, double Max)
{
    public static implicit operator Bounds(double exact) => new(exact, exact);

    public static Bounds operator *(Bounds a, Bounds b) => new(a.Min * b.Min, a.Max * b.Max);

    public static Bounds operator /(Bounds a, Bounds b) => new(a.Min / b.Max, a.Max / b.Min);

    /// <summary>The size of the sum of two waves, at any phase between them.</summary>
    public static Bounds OfSum(Bounds a, Bounds b) =>
        new(Math.Max(0, Math.Max(a.Min - b.Max, b.Min - a.Max)), a.Max + b.Max);

    public static Bounds UpTo(double most) => new(0, most);
}

/// <summary>
/// A coupler at one frequency, as a meter uses it. With f = b3/S31 and g = b4/S42, the wave back from the load is
/// (g − f·d4)/(1 − d3·d4), and the wave toward it is (f·T + g·M)/(1 − d3·d4).
/// </summary>
/// <param name="Forward">|S31|.</param>
/// <param name="Reverse">|S42|.</param>
/// <param name="Leak">|d4|, where d4 = S41/S42 and d3 = S32/S31.</param>
/// <param name="Through">|T| = |S21 − d4·S22|.</param>
/// <param name="Match">|M| = |S22 − d3·S21|, the source match.</param>
/// <param name="Loop">|1 − d3·d4|.</param>
internal sealed record MeterCoupler(
    Bounds Forward,
    Bounds Reverse,
    Bounds Leak,
    Bounds Through,
    Bounds Match,
    Bounds Loop
)
{
    /// <summary>d4, T and M, where their phases are known.</summary>
    public (Complex Leak, Complex Through, Complex Match)? Exact { get; private init; }

    public static MeterCoupler Of(Complex s21, Complex s22, Complex s31, Complex s32, Complex s41, Complex s42)
    {
        var (d3, d4) = (s32 / s31, s41 / s42);
        var (through, match) = (s21 - (d4 * s22), s22 - (d3 * s21));
        return new(
            s31.Magnitude,
            s42.Magnitude,
            d4.Magnitude,
            through.Magnitude,
            match.Magnitude,
            (1 - (d3 * d4)).Magnitude
        )
        {
            Exact = (d4, through, match),
        };
    }

    /// <summary>From sizes alone. The leakages and the match are the most that they can be.</summary>
    public static MeterCoupler Of(Bounds s21, double s22, Bounds s31, Bounds s42, double d3, double d4) =>
        new(
            s31,
            s42,
            Bounds.UpTo(d4),
            Bounds.OfSum(s21, Bounds.UpTo(d4 * s22)),
            Bounds.UpTo(s22 + (d3 * s21.Max)),
            Bounds.OfSum(1, Bounds.UpTo(d3 * d4))
        );
}

/// <summary>What is true at the load, for two powers at the coupled ports and any phase between them.</summary>
/// <param name="Accuracy">The share by which each reading may be off.</param>
internal sealed record ReadingRanges(
    MeterCoupler Coupler,
    double ForwardReadingW,
    double ReflectedReadingW,
    double Accuracy
)
{
    /// <summary>|f|, in √W.</summary>
    public Bounds F => Wave(ForwardReadingW) / Coupler.Forward;

    /// <summary>|g|, in √W.</summary>
    public Bounds G => Wave(ReflectedReadingW) / Coupler.Reverse;

    public Bounds Toward => Bounds.OfSum(F * Coupler.Through, G * Coupler.Match) / Coupler.Loop;

    public Bounds Back => Bounds.OfSum(G, F * Coupler.Leak) / Coupler.Loop;

    public Bounds ForwardW => Toward * Toward;

    public Bounds ReflectedW => Back * Back;

    /// <summary>Above 1, no passive load gives these readings.</summary>
    public Bounds Rho => Coupler.Exact is null ? RhoAtAnyPhases() : RhoOnCircles();

    public Bounds Vswr => new(Decibel.Vswr(Rho.Min), Decibel.Vswr(Rho.Max));

    private Bounds Wave(double watts) => new(Math.Sqrt(watts / (1 + Accuracy)), Math.Sqrt(watts / (1 - Accuracy)));

    private Bounds RhoAtAnyPhases() =>
        Bounds.OfSum(G / F, Coupler.Leak) / Bounds.OfSum(Coupler.Through, G / F * Coupler.Match);

    /// <summary>For q = g/f the load is (q − d4)/(T + q·M), so each size of q puts it on a circle.</summary>
    private Bounds RhoOnCircles()
    {
        var ((leak, through, match), ratio) = (Coupler.Exact!.Value, G / F);
        Bounds Circle(double q)
        {
            double scale = Decibel.Power(through) - (q * q * Decibel.Power(match));
            var centre = ((q * q * Complex.Conjugate(match)) + (leak * Complex.Conjugate(through))) / scale;
            return Bounds.OfSum(centre.Magnitude, q * (through + (leak * match)).Magnitude / Math.Abs(scale));
        }

        bool Spans(double q) => ratio.Min <= q && q <= ratio.Max;
        var (inner, outer) = (Circle(ratio.Min), Circle(ratio.Max));
        return new(
            Spans(leak.Magnitude) ? 0 : Math.Min(inner.Min, outer.Min),
            Spans(through.Magnitude / match.Magnitude) ? double.PositiveInfinity : Math.Max(inner.Max, outer.Max)
        );
    }
}
