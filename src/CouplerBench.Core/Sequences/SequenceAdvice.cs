using CouplerBench.Core.Hookups;
using CouplerBench.Core.Judging;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Sequences;

/// <summary>What a sound sequence's author should still know.</summary>
public static class SequenceAdvice
{
    public static IEnumerable<string> For(Sequence sequence)
    {
        foreach (string advice in Coverage.Advice(sequence).Concat(ArmsLeftOut(sequence)))
        {
            yield return advice;
        }

        if (
            sequence.Specification.Named.Contains(Quantity.Tracking)
                && new ExpectedPart(sequence.Specification).IsHybrid
        )
        {
            yield return "These limits describe a hybrid, and `tracking` compares P1→P3 with P2→P4. "
                + "The balance of its two outputs is `amplitude-balance`.";
        }

        var beforeTrim = sequence.Steps.TakeWhile(step => step is not AdjustStep).OfType<MeasureStep>();
        if (
            sequence.Specification.CorrectsLoads
            && sequence.Steps.OfType<AdjustStep>().Any()
            && sequence.Deciding.Any(step => !beforeTrim.Any(earlier => earlier.Hookup == step.Hookup))
        )
        {
            yield return "A trim is corrected by the sweeps before it. Make every hook-up before `adjust` too, or the "
                + "operator may trim the unit to cancel the load.";
        }

        var twice = sequence
            .Deciding.Where(step => step is { SlidingPort: null, OneOfSixPairs: false })
            .SelectMany(step => step.Paths.Where(path => !path.IsReflection))
            .CountBy(path => path)
            .Where(count => count.Value > 1)
            .Select(count => sequence.Specification.PortNames.Say(count.Key))
            .ToList();
        if (twice.Count > 0)
        {
            yield return $"The steps measure {PlainText.List(twice)} twice with no `adjust` between, and only the "
                + $"later "
                + "reading is reported. To test under two conditions, write two sequences and name their `stages`.";
        }
    }

    /// <summary>An arm was meant to be measured if the steps take a path that only it needs.</summary>
    private static IEnumerable<string> ArmsLeftOut(Sequence sequence)
    {
        var (specification, names) = (sequence.Specification, sequence.Specification.PortNames);
        var swept = sequence.Steps.OfType<MeasureStep>().SelectMany(step => step.Paths).ToHashSet();
        return from channel in sequence.Unreached
               let paths = channel.Paths(specification.Definition)
               where paths.Any(path => !path.IsMainLine && swept.Contains(path))
               let lacking = paths.Where(path => !specification.Paths!.Contains(path)).Select(names.Say)
               select $"The limit on {channel.Quantity.Word()} does not hold at {names.Say(channel.Port!.Value)}, "
                   + $"since no deciding step measures "
                   + $"{PlainText.List(lacking)}. Measure that too, or give the limit its `port`.";
    }
}
