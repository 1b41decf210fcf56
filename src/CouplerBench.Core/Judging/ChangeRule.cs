using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Judging;

/// <summary>Holds the change of a unit since an earlier stage to its limits, point by point.</summary>
internal static class ChangeRule
{
    public static (List<Check> Checks, List<Finding> Findings) Apply(
        Specification specification,
        DerivedTraces now,
        IReadOnlyDictionary<string, RunRecord> earlierStages
    )
    {
        var (checks, findings) = (new List<Check>(), new List<Finding>());
        foreach (var limit in specification.ChangeLimits)
        {
            var earlier = earlierStages.GetValueOrDefault(limit.ChangeFrom!);
            var change = earlier is null ? null : Change(limit, specification, now, earlier);
            if (change is not null)
            {
                checks.Add(Judge.Check(limit, change, specification.Rule));
                continue;
            }

            string lack = earlier is null
                ? "no run of that stage decides for this unit here"
                : $"this run and run {earlier.Run.ShortId} do not both state it, in the same way, from {limit.Band}";
            findings.Add(
                FindingCode.NoEarlierStage.Found(
                    $"The change of {specification.PortNames.Say(limit.Channel)} since the stage {limit.ChangeFrom} "
                        + $"is unknown: {lack}. Evaluate this run again once that is mended."
                )
            );
        }

        return (checks, findings);
    }

    /// <summary>The size of the change at each point; null if any part of it is unknown.</summary>
    private static BandTrace? Change(Limit limit, Specification specification, DerivedTraces now, RunRecord earlier)
    {
        var (current, former) =
            (now.Within(limit), earlier.Traces.FirstOrDefault(each => each.Channel == limit.Channel));
        bool sameDefinition =
            limit.Channel.Quantity != Quantity.Directivity || earlier.Run.Definition == specification.Definition;
        if (current is null || former is null || !sameDefinition || !Band.Of(earlier.FrequencyHz).Covers(limit.Band))
        {
            return null;
        }

        double[] axis = current.FrequencyHz;
        var then = Array.ConvertAll(axis, hz => BandTrace.Of(former, earlier.FrequencyHz, new Band(hz, hz)));
        double[] change = [.. current.Values.Zip(then, (value, was) => value - was.Values[0])];
        if (!change.All(double.IsFinite) || axis.Any(Gaps.In(earlier.FrequencyHz).Surround))
        {
            return null;
        }

        double[] size = Array.ConvertAll(change, Math.Abs);
        if (current.Low is null || former.Low is null)
        {
            return specification.Rule == DecisionRule.Simple ? new BandTrace(axis, size, null, null) : null;
        }

        // The stages may be on different benches, so no error is taken to cancel.
        var (low, high) = (new double[axis.Length], new double[axis.Length]);
        for (int i = 0; i < axis.Length; i++)
        {
            var (value, was) = (current.Values[i], then[i].Values[0]);
            double least = change[i] - double.Hypot(value - current.Low[i], then[i].High![0] - was);
            double most = change[i] + double.Hypot(current.High![i] - value, was - then[i].Low![0]);
            (low[i], high[i]) = (Math.Max(0, Math.Max(least, -most)), Math.Max(-least, most));
        }

        return high.Any(double.IsNaN) ? null : new BandTrace(axis, size, low, high);
    }
}
