using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Rf.Couplers;

/// <summary>A guess at a file's port roles, from the losses out of its port 1.</summary>
/// <param name="Map">The likeliest map.</param>
/// <param name="Rival">Another that fits about as well, if there is one.</param>
internal sealed record PortRoles(PortMap Map, PortMap? Rival)
{
    // Closer than this, two outputs cannot be told apart: a hybrid's differ by about 1 dB.
    private const double ClearDb = 2;

    // A 2 dB coupler's main line loses 2.3 dB more than its coupling.
    private const double StrongestCouplerDb = 4;

    public static PortRoles Guess(Network network, Band band)
    {
        if (network.Ports is not (3 or 4))
        {
            throw new InputException(
                $"the file has {network.Ports} ports. Say which are P1 to P4, like {Phrase.Field("ports")} 1,2,3,4."
            );
        }

        var ranked = Enumerable
            .Range(2, network.Ports - 1)
            .Select(port => (Port: port, Loss: Loss(network, band, 1, port)))
            .OrderBy(output => output.Loss)
            .ToList();
        if (ranked.Find(output => double.IsNaN(output.Loss)) is { Port: > 0 } missing)
        {
            throw new InputException(
                $"S{missing.Port}1 was not measured, so the ports' roles cannot be worked out. "
                    + $"Give them, like {Phrase.Field("ports")} 1,2,3,4."
            );
        }

        int[] order = [1, .. ranked.Select(output => output.Port)];
        int tie = Enumerable
            .Range(1, ranked.Count - 1)
            .FirstOrDefault(i => ranked[i].Loss - ranked[i - 1].Loss < ClearDb);
        if (tie == 0)
        {
            return new PortRoles(new PortMap(order), null);
        }

        int[] swapped = [.. order];
        (swapped[tie], swapped[tie + 1]) = (swapped[tie + 1], swapped[tie]);
        return new PortRoles(new PortMap(order), new PortMap(swapped));
    }

    /// <summary>Why a given map looks wrong, or null.</summary>
    public static Problem? Doubt(Network network, Band band, PortMap map)
    {
        double Of(SignalPath path) => Loss(network, band, map.Parameter(path).Source, map.Parameter(path).Receiver);

        double through = Of(SignalPath.Through);
        double coupling = Of(SignalPath.Coupling(Port.P3));
        double isolation = Of(SignalPath.Isolation(Port.P3));
        string? reason =
            through > coupling + StrongestCouplerDb
                ? $"the main line loses {Formats.Fixed(through, 1)} dB, "
                    + $"more than the coupling of {Formats.Fixed(coupling, 1)} dB"
            : coupling > isolation + ClearDb
                ? $"the coupling of {Formats.Fixed(coupling, 1)} dB is weaker than the isolation of "
                    + $"{Formats.Fixed(isolation, 1)} dB"
            : null;
        if (reason is null)
        {
            return null;
        }

        return $"{Phrase.Field("ports")} {map} looks wrong: {reason}. Check which of the file's ports is which.";
    }

    private static double Loss(Network network, Band band, int source, int receiver)
    {
        var (start, end) = band.Points(network.FrequencyHz);
        bool measured =
            network.Parameters.TryGetValue(new(receiver, source), out var values)
            || network.Parameters.TryGetValue(new(source, receiver), out values);
        return measured && end > start
            ? Quantile.Of(end - start, i => Decibel.Loss(Decibel.Abs(values![start + i])))
            : double.NaN;
    }
}
