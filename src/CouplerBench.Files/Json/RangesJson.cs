using System.Text.Json.Serialization;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.MeterErrors;

namespace CouplerBench.Files.Json;

public sealed record RangeJson(double Min, double Max);

public sealed record IndicationJson(double Actual, double Min, double Max);

/// <summary>What a meter may show, as other programs read it.</summary>
public class RangesJson(ErrorRanges ranges)
{
    public double DirectivityDb => ranges.DirectivityDb;

    public double ForwardDirectivityDb => ranges.ForwardDirectivityDb;

    public IndicationJson ForwardW => Of(ranges.ForwardW);

    public IndicationJson ReflectedW => Of(ranges.ReflectedW);

    public IndicationJson Rho => Of(ranges.Rho);

    public IndicationJson Vswr => Of(ranges.Vswr);

    public IndicationJson ReturnLossDb => Of(ranges.ReturnLossDb);

    public RangeJson ForwardErrorPercent => new(ranges.ForwardW.MinErrorPercent, ranges.ForwardW.MaxErrorPercent);

    public RangeJson ReflectedErrorPercent => new(ranges.ReflectedW.MinErrorPercent, ranges.ReflectedW.MaxErrorPercent);

    private static IndicationJson Of(Indication shown) => new(shown.Actual, shown.Min, shown.Max);
}

public sealed class RunRangesJson(RunErrorRanges worst) : RangesJson(worst.Ranges())
{
    [JsonPropertyOrder(-1)]
    public Port Port => worst.Port;

    [JsonPropertyOrder(-1)]
    public double AtHz => worst.AtHz;
}
