using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Hookups;

/// <summary>
/// Tells an operator which load goes where, since a correction holds only for the load that it measured.
/// </summary>
public static class LoadMoves
{
    /// <summary>With a letter for each load that may be corrected.</summary>
    public static Hookup AsShown(Hookup hookup, Sequence sequence, Bench bench) =>
        sequence.Specification.CorrectsLoads && bench.RouteOf(hookup) is null
            ? LoadPieces.Of(hookup, bench.Accuracy)
            : hookup;

    /// <summary>Null if there is nothing to say.</summary>
    /// <param name="say">The step's own words.</param>
    /// <param name="before">Null for the first hook-up. Both are as they are shown.</param>
    public static string? Instruction(string? say, Hookup? before, Hookup now, PortNames names)
    {
        if (before is null)
        {
            return now.LoadedPorts.Any()
                ? $"{say ?? "Connect the coupler."} Keep each load apart from any like it, since the sweeps measure it."
                : say;
        }

        var moves =
            from port in now.LoadedPorts
            from earlier in before.LoadedPorts
            where earlier != port && before.End(earlier) == now.End(port)
            select $"Move {now.End(port)} from {names.Say(earlier)} to {names.Say(port)}.";
        string text = string.Join(' ', moves.Prepend(say).OfType<string>());
        return text.Length == 0 ? null : text;
    }
}
