using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Web.Stations;

/// <summary>Where a coupler port is drawn, and the way that it points.</summary>
internal sealed record Connector(Port Port, int X, int Y, int Dx, int Dy)
{
    public (int X, int Y) Out(int distance) => (X + (Dx * distance), Y + (Dy * distance));
}

/// <summary>Where the analyzer's ports are drawn.</summary>
internal sealed class AnalyzerLayout(int highestPort)
{
    public const int Y = 340;

    public int Ports => Math.Max(2, highestPort);

    public int X(int port) => 140 + (360 * (port - 1) / (Ports - 1));
}

/// <summary>The geometry of a hook-up's picture: the coupler above, the analyzer below.</summary>
internal sealed class HookupLayout(Hookup hookup)
{
    /// <summary>
    /// The coupler is drawn turned round when it is driven from its output, as the operator turns it.
    /// </summary>
    public bool Reversed { get; } =
        hookup.AnalyzerPort(Port.P2) is { } output && !(hookup.AnalyzerPort(Port.P1) < output);

    public AnalyzerLayout Analyzer { get; } = new(hookup.AnalyzerNumbers.DefaultIfEmpty().Max());

    public IEnumerable<Connector> Connectors =>
        hookup.Ports.Select(port =>
        {
            int side = (port is Port.P1 or Port.P3) != Reversed ? -1 : 1;
            return port is Port.P1 or Port.P2
                ? new Connector(port, 320 + (side * 150), 56, side, 0)
                : new Connector(port, 320 + (side * 75), 125, 0, 1);
        });

    public string Cable(Connector from)
    {
        int x = Analyzer.X(hookup.AnalyzerPort(from.Port)!.Value);
        var (bendX, bendY) = from.Out(from.Dx == 0 ? 130 : 170);
        return $"M{from.X} {from.Y} C{bendX} {bendY} {x} {AnalyzerLayout.Y - 110} {x} {AnalyzerLayout.Y}";
    }
}
