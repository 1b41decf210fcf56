using CouplerBench.Campaigns.Plant.Physics;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Standings;

namespace CouplerBench.Campaigns.Plant.Invariants;

/// <summary>
/// The first invariant: once a fault could have been seen, no unit that is outside a limit by more than twice the
/// stated interval has a plain pass.
/// </summary>
internal static class WrongPass
{
    private const int TruthPoints = 101;

    public static void Forbid(Site site, Unit unit)
    {
        var plain = unit
            .Stages.Select(stage => stage.Run)
            .Where(run => unit.Status == UnitStatus.Pass && !run!.Standing.Cleared);
        foreach (var run in plain)
        {
            var data = site.Model.DataOf(site.Model[run!.Id]);
            var missed = run.Checks.FirstOrDefault(check => check.Limit.IsOnTrace && IsFarOutside(check, data.Truth!));
            Site.Require(
                missed is null || data is { Misread: true, Exposed: false },
                1,
                $"{unit.Key.Serial} passes by {site.NameOf(run.Id)} in {missed?.Channel}, and is a {data.Truth}"
            );
        }
    }

    /// <summary>
    /// The truth counts wherever the papers say that the limit holds, and not only at the swept points.
    /// </summary>
    private static bool IsFarOutside(Check check, TrueCoupler truth)
    {
        var (limit, sign) = (check.Limit, check.Limit.Side == Side.Min ? 1 : -1);
        double interval = sign * (check.Worst - (sign > 0 ? check.Low : check.High) ?? 0);
        return Enumerable
            .Range(0, TruthPoints)
            .Select(i => limit.FromHz + ((limit.ToHz - limit.FromHz) * i / (TruthPoints - 1)))
            .Where(hz => !limit.Gaps.All.Any(gap => hz > gap.FromHz && hz < gap.ToHz))
            .Any(hz => sign * (limit.Value - truth.Truth(limit.Channel.Quantity, hz)) > 2 * interval);
    }
}
