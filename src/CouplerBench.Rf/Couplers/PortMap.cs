using System.Globalization;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Rf.Couplers;

/// <summary>Which of a file's ports are P1, P2, P3 and P4.</summary>
internal sealed class PortMap
{
    public PortMap(IReadOnlyList<int> filePorts)
    {
        FilePorts = filePorts;
        if (filePorts.Count is not (3 or 4) || filePorts.Min() < 1 || filePorts.Distinct().Count() != filePorts.Count)
        {
            throw NotAMap(ToString());
        }
    }

    public IReadOnlyList<int> FilePorts { get; }

    public IEnumerable<Port> Ports => Enum.GetValues<Port>().Take(FilePorts.Count);

    public static PortMap Parse(string text)
    {
        var ports = new List<int>();
        foreach (string part in text.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries))
        {
            if (!int.TryParse(part, CultureInfo.InvariantCulture, out int port))
            {
                throw NotAMap(text);
            }

            ports.Add(port);
        }

        return new PortMap(ports);
    }

    public SParameter Parameter(SignalPath path) => new(FilePorts[(int)path.To - 1], FilePorts[(int)path.From - 1]);

    /// <summary>The network as one sweep with every port on the analyzer.</summary>
    public Measurement Apply(Network network)
    {
        if (FilePorts.Max() > network.Ports)
        {
            throw new InputException(
                $"ports {this} name port {FilePorts.Max()}, but the file has {PlainText.Count(network.Ports, "port")}."
            );
        }

        var readings =
            from source in Ports
            from receiver in Ports
            let path = new SignalPath(source, receiver)
            let parameter = Parameter(path)
            where network.Parameters.ContainsKey(parameter)
            select new Reading(path, network.Parameters[parameter])
            {
                HasPhase = !network.MagnitudeOnly.Contains(parameter),
            };

        var hookup = Hookup.Create(FilePorts.Count, port => Hookup.Analyzer(FilePorts[(int)port - 1]));
        var impedances = FilePorts.Select(port => network.ReferenceOhm[port - 1]).Distinct().ToList();
        return new Measurement(
            network.FrequencyHz,
            [new Sweep(hookup, [.. readings])],
            impedances is [var one] ? one : double.NaN
        );
    }

    public override string ToString() => string.Join(',', FilePorts);

    private static InputException NotAMap(string text) =>
        new(
            $"ports {PlainText.Quote(text)} is not a port map. "
                + "Give the file's three or four different ports that are P1, P2, P3 and P4, like 1,2,4,3."
        );
}
