using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant.Invariants;

/// <summary>The third invariant: the same data gives the same numbers, intervals and verdict by every route.</summary>
internal static class SameData
{
    // A Touchstone file holds fewer digits than a double does.
    private const double Rounding = 1e-5;

    /// <param name="asFound">Whether the route carries the readings from before an adjustment.</param>
    public static void Require(RunRecord first, RunRecord second, string route, bool asFound)
    {
        var (was, now) = (first.Run.Verdict, second.Run.Verdict);
        Require(first.Run.Checks, second.Run.Checks, route);
        string findings = string.Join(' ', second.Run.Warnings);
        Site.Require(was == now, 3, $"a run that was {was.Word()} is {now.Word()} when {route}. {findings}");
        if (asFound)
        {
            Require(first.AsFound?.Checks ?? [], second.AsFound?.Checks ?? [], $"{route}, as found");
        }
    }

    private static void Require(IReadOnlyList<Check> first, IReadOnlyList<Check> second, string route)
    {
        Site.Require(first.Count == second.Count, 3, $"{first.Count} checks are {second.Count} when {route}");
        foreach (var (one, other) in first.Zip(second))
        {
            bool same = IsNear(one.Worst, other.Worst) && IsNear(one.Low, other.Low) && IsNear(one.High, other.High);
            Site.Require(same && one.Verdict == other.Verdict, 3, $"{Text(one)} is {Text(other)} when {route}");
        }
    }

    private static bool IsNear(double? one, double? other) =>
        one.Equals(other) || Math.Abs(one - other ?? 1) < Rounding;

    private static string Text(Check check) => $"{check.Channel} {check.Worst:F5} ({check.Low:F5} to {check.High:F5})";
}
