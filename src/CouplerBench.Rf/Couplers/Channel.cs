using CouplerBench.Rf.Input;

namespace CouplerBench.Rf.Couplers;

/// <summary>A quantity at one port. One that belongs to the whole part, such as insertion loss, has no port.</summary>
public readonly record struct Channel(Quantity Quantity, Port? Port)
{
    private static readonly Port?[] Arms = [Couplers.Port.P3, Couplers.Port.P4];

    /// <summary><c>dB</c>, <c>deg</c> for a phase, or nothing for VSWR.</summary>
    public string Unit =>
        Quantity switch
        {
            Quantity.Vswr => "",
            Quantity.PhaseDifference => "deg",
            _ => "dB",
        };

    /// <summary>The quantity means little for most couplers, so only a sequence that names it reports it.</summary>
    internal bool OnRequest => Quantity >= Quantity.AmplitudeBalance;

    /// <summary>The quantity is the size of a difference, which datasheets print with a ± sign.</summary>
    internal bool IsSpread => Quantity is Quantity.CouplingFlatness or Quantity.Tracking or Quantity.AmplitudeBalance;

    /// <summary>Flatness has no trace of its own.</summary>
    internal Channel Judged =>
        Quantity == Quantity.CouplingFlatness ? this with { Quantity = Quantity.Coupling } : this;

    /// <summary>It cannot be had from magnitudes alone.</summary>
    internal bool NeedsPhase => Quantity is Quantity.PhaseDifference or Quantity.SourceMatch;

    /// <summary>Every place where a quantity exists.</summary>
    internal static IEnumerable<Channel> All(Quantity quantity, DirectivityDefinition definition)
    {
        IEnumerable<Port?> ports = quantity switch
        {
            Quantity.InsertionLoss
            or Quantity.Tracking
            or Quantity.AmplitudeBalance
            or Quantity.PhaseDifference
            or Quantity.ExcessLoss
            or Quantity.CrossCoupling
            or Quantity.SourceMatch => [null],
            Quantity.ReturnLoss or Quantity.Vswr => Enum.GetValues<Port>().Cast<Port?>(),
            Quantity.Directivity when definition == DirectivityDefinition.SidePorts => [Couplers.Port.P4],
            _ => Arms,
        };
        return ports.Select(port => new Channel(quantity, port));
    }

    /// <summary>Everything that follows from a set of measured paths.</summary>
    internal static List<Channel> From(
        IReadOnlySet<SignalPath> paths,
        DirectivityDefinition definition,
        IEnumerable<Quantity> named
    ) =>
        [
            .. Enum.GetValues<Quantity>()
                .SelectMany(quantity => All(quantity, definition))
                .Where(channel =>
                    (!channel.OnRequest || named.Contains(channel.Quantity))
                    && channel.Paths(definition).All(paths.Contains)
                ),
        ];

    /// <summary>
    /// The paths that <see cref="PathFormula"/> makes the channel of.
    /// </summary>
    internal SignalPath[] Paths(DirectivityDefinition definition)
    {
        var port = Port.GetValueOrDefault();
        return Quantity switch
        {
            Quantity.Coupling or Quantity.CouplingFlatness => [SignalPath.Coupling(port)],
            Quantity.Isolation => [SignalPath.Isolation(port)],
            Quantity.InsertionLoss => [SignalPath.Through],
            Quantity.SourceMatch =>
            [
                SignalPath.Reflection(Couplers.Port.P2),
                SignalPath.Through,
                SignalPath.Isolation(Couplers.Port.P3),
                SignalPath.Coupling(Couplers.Port.P3),
            ],
            Quantity.CrossCoupling => [SignalPath.CrossCoupling],
            Quantity.Tracking => [SignalPath.Coupling(Couplers.Port.P3), SignalPath.Coupling(Couplers.Port.P4)],
            Quantity.ReturnLoss or Quantity.Vswr => [SignalPath.Reflection(port)],
            Quantity.AmplitudeBalance or Quantity.PhaseDifference or Quantity.ExcessLoss =>
            [
                SignalPath.Coupling(Couplers.Port.P3),
                SignalPath.Through,
            ],
            Quantity.OutputCoupling =>
            [
                SignalPath.Coupling(port),
                port == Couplers.Port.P3 ? SignalPath.Through : SignalPath.Through.Reversed,
            ],
            _ => definition switch
            {
                DirectivityDefinition.SidePorts => [SignalPath.Isolation(port), SignalPath.Coupling(Couplers.Port.P3)],
                DirectivityDefinition.LossCorrected =>
                [
                    SignalPath.Isolation(port),
                    SignalPath.Coupling(port),
                    SignalPath.Through,
                ],
                _ => [SignalPath.Isolation(port), SignalPath.Coupling(port)],
            },
        };
    }

    /// <summary><c>directivity at P4</c>.</summary>
    public override string ToString() => Port is null ? Quantity.Word() : $"{Quantity.Word()} at {Port}";
}
