using CouplerBench.Core.Benches;
using CouplerBench.Instruments.Drivers;
using CouplerBench.Instruments.Scpi;
using CouplerBench.Rf.Input;

namespace CouplerBench.Instruments.Analyzers;

/// <summary>Reads the answers about what changes a trace unseen. Silence never counts as "off".</summary>
/// <param name="probes">What came of each of the driver's optional queries, by its template.</param>
internal sealed class StateReadBack(Driver driver, IReadOnlyDictionary<string, Probe> probes)
{
    public IEnumerable<string> Queries(IReadOnlyList<TraceSlot> slots) =>
        driver.State.Where(IsAnswered).SelectMany(state => TraceSlot.FillAll(state.Query, slots));

    public AnalyzerState Read(IReadOnlyList<TraceSlot> slots, IReadOnlyDictionary<string, string> answers)
    {
        var active = new Dictionary<Alteration, string>();

        // The impedance is a fact of its own, and a stale trace also shows in its data.
        var unknown = Enum.GetValues<Alteration>()
            .Except([
                Alteration.Impedance,
                Alteration.Trigger,
                .. driver.Immune,
                .. driver.State.Select(state => state.Of),
            ])
            .ToHashSet();
        foreach (var state in driver.State)
        {
            if (!IsAnswered(state) && !(state.IsOption && probes[state.Query].Refused))
            {
                unknown.Add(state.Of);
            }

            foreach (string query in IsAnswered(state) ? TraceSlot.FillAll(state.Query, slots) : [])
            {
                switch (IsNeutral(state, ScpiText.Unquote(answers[query])))
                {
                    case false:
                        active.TryAdd(
                            state.Of,
                            $"{PlainText.Quote(ScpiText.Split(query)[^1].TrimStart(':'))} answered "
                                + $"{PlainText.Quote(answers[query])}"
                        );
                        break;
                    case null:
                        unknown.Add(state.Of);
                        break;
                }
            }
        }

        unknown.Remove(Alteration.Trigger);
        return new AnalyzerState(active, [.. unknown.Order()]);
    }

    private static bool? IsNeutral(StateQuery state, string reply) =>
        state.Neutral is { } neutral ? neutral.IsMatch(reply)
        : ReadBack.Number(reply) is { } number ? number == 0
        : DriverSession.IsYes(reply) ? false
        : reply.ToUpperInvariant() is "OFF" or "FALSE" ? true
        : null;

    private bool IsAnswered(StateQuery state) => probes[state.Query].Reply is not null;
}
