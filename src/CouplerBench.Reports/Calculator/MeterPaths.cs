using System.Numerics;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.MeterErrors;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Calculator;

/// <summary>The six paths that stand between a load and the two readings of a meter, at one frequency.</summary>
/// <param name="traceAt">A quantity with its interval there; null if the run does not report it.</param>
internal sealed class MeterPaths(Network network, Spot spot, Func<Channel, Trace?> traceAt)
{
    private static readonly SignalPath Output = SignalPath.Reflection(Port.P2);

    private static readonly SignalPath[] All =
    [
        SignalPath.Through,
        Output,
        SignalPath.Coupling(Port.P3),
        SignalPath.Isolation(Port.P3),
        SignalPath.Isolation(Port.P4),
        SignalPath.Coupling(Port.P4),
    ];

    public MeterCoupler AsRead()
    {
        bool hasPhases = All.All(path =>
            Parameter(path) is { } known && !network.MagnitudeOnly.Contains(known) && Value(path) is not null
        );
        if (
            hasPhases
            && Array.ConvertAll(All, path => Value(path)!.Value) is var s
            && s.Any(value => value is not { Imaginary: 0, Real: >= 0 })
        )
        {
            return MeterCoupler.Of(s[0], s[1], s[2], s[3], s[4], s[5]);
        }

        return OfSizes(path => Value(path)?.Magnitude);
    }

    /// <summary>Null unless a coupling and an isolation have intervals.</summary>
    public MeterCoupler? WithUncertainty() =>
        All.Any(path => path.IsCoupling && Interval(path) is not null)
        && All.Any(path => path.IsIsolation && Interval(path) is not null)
            ? OfSizes(path => Interval(path) ?? Value(path)?.Magnitude)
            : null;

    public List<string> Assumptions(PortNames names)
    {
        var lacking = All.Where(path => Value(path) is null).ToList();
        var ofArms = lacking.FindAll(path => path.IsCoupling || path.IsIsolation);
        string?[] assumed =
        [
            network.Ports == 3
                ? "The unit has one arm. The reflected reading is taken to be that of a like arm the other way round."
            : ofArms.Count > 0
                ? $"The unit's other arm stands for {PlainText.List(ofArms.Select(names.Say))}, which the run does not "
                    + $"hold."
            : null,
            lacking.Contains(SignalPath.Through)
                ? "The main line's loss was not measured, and is taken as none."
                : null,
            lacking.Contains(Output)
                ? $"The match of {names.Say(Port.P2)} was not measured, and is taken as perfect."
                : null,
        ];
        return [.. assumed.OfType<string>()];
    }

    private MeterCoupler OfSizes(Func<SignalPath, Bounds?> size)
    {
        Bounds OfEitherArm(Func<Port, SignalPath> path, Port arm) =>
            size(path(arm))
            ?? size(path(SignalPath.FarEnd(arm)))
            ?? throw new InputException($"The run has no value of {path(arm)} at {Formats.Hertz(spot.Hz)}.");

        var (s31, s42) = (OfEitherArm(SignalPath.Coupling, Port.P3), OfEitherArm(SignalPath.Coupling, Port.P4));
        var (s32, s41) = (OfEitherArm(SignalPath.Isolation, Port.P3), OfEitherArm(SignalPath.Isolation, Port.P4));
        return MeterCoupler.Of(
            size(SignalPath.Through) ?? 1,
            size(Output)?.Max ?? 0,
            s31,
            s42,
            (s32 / s31).Max,
            (s41 / s42).Max
        );
    }

    private SParameter? Parameter(SignalPath path) =>
        new SParameter?[] { new((int)path.To, (int)path.From), new((int)path.From, (int)path.To) }.FirstOrDefault(
            each => network.Parameters.ContainsKey(each!.Value)
        );

    private Complex? Value(SignalPath path)
    {
        if (Parameter(path) is not { } parameter)
        {
            return null;
        }

        var (values, axisHz) = (network.Parameters[parameter], network.FrequencyHz);
        var (start, end) = new Band(spot.Hz, spot.Hz).PointsAround(axisHz);
        if (!path.IsReflection && values[start..end].Any(value => !(value.Magnitude > Decibel.UnmeasuredMagnitude)))
        {
            return null;
        }

        return spot.IsInterpolated
            ? FrequencyAxis.ResampleTurning(axisHz[start..end], values[start..end], [spot.Hz])[0]
            : values[FrequencyAxis.Nearest(axisHz, spot.Hz)];
    }

    private Bounds? Interval(SignalPath path)
    {
        Channel channel =
            path.IsReflection ? new(Quantity.ReturnLoss, path.From)
            : path.IsThrough ? new(Quantity.InsertionLoss, null)
            : new(path.IsCoupling ? Quantity.Coupling : Quantity.Isolation, path.Arm);
        return traceAt(channel) is { Low: [var low and not double.NaN], High: [var high] }
            ? new(Decibel.Magnitude(high), Decibel.Magnitude(low))
            : null;
    }
}
