namespace CouplerBench.Rf.Couplers;

/// <summary>The way from the driven port to the received one; the same port twice is a reflection.</summary>
public readonly record struct SignalPath(Port From, Port To)
{
    internal static SignalPath Through { get; } = new(Port.P1, Port.P2);

    internal static SignalPath CrossCoupling { get; } = new(Port.P3, Port.P4);

    internal bool IsReflection => From == To;

    internal SignalPath Reversed => new(To, From);

    /// <summary>Along the main line or along the coupled line.</summary>
    internal bool IsThrough => !IsReflection && (int)From + (int)To is 3 or 7;

    internal bool IsMainLine => (int)From + (int)To == 3;

    internal bool IsCoupling => Math.Abs(From - To) == 2;

    internal bool IsIsolation => (int)From + (int)To == 5;

    /// <summary>The coupled port of a coupling or an isolation.</summary>
    internal Port Arm => From > To ? From : To;

    /// <summary>The port at the other end of the same line.</summary>
    internal static Port FarEnd(Port port) => (Port)((((int)port - 1) ^ 1) + 1);

    internal static SignalPath Coupling(Port arm) => new(arm == Port.P3 ? Port.P1 : Port.P2, arm);

    internal static SignalPath Isolation(Port arm) => new(arm == Port.P3 ? Port.P2 : Port.P1, arm);

    /// <summary>Every two ports, the lower first.</summary>
    internal static IEnumerable<SignalPath> Pairs(int ports) =>
        from first in Enumerable.Range(1, ports)
        from second in Enumerable.Range(first + 1, ports - first)
        select new SignalPath((Port)first, (Port)second);

    internal static SignalPath Reflection(Port port) => new(port, port);

    /// <summary><c>P1→P4</c>.</summary>
    public override string ToString() => $"{From}→{To}";
}
