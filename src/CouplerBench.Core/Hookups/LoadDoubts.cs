using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Corrections;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Uncertainty;

namespace CouplerBench.Core.Hookups;

/// <summary>Doubts that come from what the sweeps show of the loads.</summary>
internal sealed class LoadDoubts(Measurement measurement, BenchAccuracy bench, PortNames names)
{
    private const double GoodFit = 0.6;

    /// <summary>A poor contact would otherwise be taken for a load, and go into the correction.</summary>
    public Doubt? Disputed(int index)
    {
        var (loads, plain) = SeenUpTo(index);
        var load = loads.FirstOrDefault(each =>
            each.State == LoadState.Disputed
            && plain[each.Sweeps[^1]] == index
            && !each.Sweeps.SkipLast(1).Any(sweep => measurement.Sweeps[plain[sweep]].Insisted)
        );
        if (load is null)
        {
            return null;
        }

        // On a short line, a contact reads alike at both ends.
        var likely = load
            .Contacts.Where(contact => contact.Explains > Math.Max(GoodFit, load.Contacts[0].Explains - 0.05))
            .ToList();
        var ports =
            likely.Count > 0
                ? likely.Select(contact => contact.Port)
                : load.Ports.SelectMany(port => new[] { port, SignalPath.FarEnd(port) });
        List<Port> suspects = [.. ports.Distinct().Order()];
        var (other, advice) = bench.Loads.GetValueOrDefault(load.Name)?.Data is null
            ? ("from the two ends of its line", "one and the same load stands on both ends in turn")
            : ("in the sweeps and in its `data` file", "the file is of this load");
        var places = likely.Select(contact => $"on {names.Say(contact.Port)} in sweep {plain[contact.Sweep] + 1}");
        string cause = likely.Count > 0 ? $"That looks like a poor contact {PlainText.List(places, "or")}. " : "";
        return new Doubt(
            FindingCode.PoorContact,
            $"The load {PlainText.Quote(load.Name)} does not read the same {other}. {cause}"
                + $"Tighten the connector on {names.Say(suspects, "and")}, and see that {advice}.",
            suspects,
            plain[load.Sweeps[0]]
        );
    }

    /// <summary>A change of reflection that no contact could make is the load's.</summary>
    public Doubt Explain(Doubt changedContact, int index) =>
        SeenUpTo(index)
            .Loads.FirstOrDefault(load =>
                load.Worse is { MayBeContact: false } && load.Ports.Contains(SignalPath.FarEnd(changedContact.Ports[0]))
            )
            is { } worse
            ? new Doubt(
                FindingCode.LoadWorse,
                $"{LoadRule.SayWorse(worse, names)} Tighten that load and the connector on "
                    + $"{names.Say(changedContact.Ports[0])}, or use another load.",
                [.. worse.Ports.Union(changedContact.Ports)],
                changedContact.FirstSweep
            )
            : changedContact;

    /// <summary>The loads, and the place among all the sweeps of each one that they were seen in.</summary>
    private (IReadOnlyList<FoundLoad> Loads, int[] Plain) SeenUpTo(int index)
    {
        int[] plain = [.. Enumerable.Range(0, index + 1).Where(sweep => measurement.Sweeps[sweep].StandsAlone)];
        var survey = LoadSurvey.Of(
            measurement with
            {
                Sweeps = [.. plain.Select(sweep => measurement.Sweeps[sweep])],
            },
            bench
        );
        return (survey?.Loads ?? [], plain);
    }
}
