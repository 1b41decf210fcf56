using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Rf.Corrections;

/// <summary>
/// Tells apart the loads that share a name, since a correction holds only for one and the same piece.
/// </summary>
internal static class LoadPieces
{
    /// <summary>
    /// The hook-up with a name for each piece. Like loads are lettered in the order of their ports, so that "load A"
    /// moves along the main line and "load B" along the coupled line. A characterised load is one piece already, and
    /// each termination of a route is a piece of its own.
    /// </summary>
    public static Hookup Of(Hookup hookup, BenchAccuracy bench)
    {
        bool switched = bench.IsSwitched(hookup);
        string Piece(Port port)
        {
            string name = hookup.End(port);
            if (hookup.AnalyzerPort(port) is not null || bench.Loads.GetValueOrDefault(name)?.Data is not null)
            {
                return name;
            }

            int alikeBefore = hookup.Ports.Count(other => other < port && hookup.End(other) == name);
            return switched
                ? $"{name} on {port}, in the route to {string.Join(" and ", hookup.AnalyzerPorts)}"
                : $"{name} {(char)('A' + alikeBefore)}";
        }

        return Hookup.Create(hookup.Ports.Count(), Piece);
    }

    /// <summary>The bench file's name for a piece. No such name holds a space.</summary>
    public static string NameOf(string piece) => piece.Split(' ')[0];
}
