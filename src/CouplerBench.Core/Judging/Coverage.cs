using CouplerBench.Core.Findings;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>Whether data reaches over the bands that are judged, and how densely.</summary>
internal static class Coverage
{
    private const int EnoughPoints = 10;

    /// <exception cref="InputException">The data cannot answer what the specification asks.</exception>
    public static void Require(double[] axisHz, Specification specification)
    {
        var data = Band.Of(axisHz);
        foreach (var limit in specification.Limits)
        {
            if (
                !data.Covers(limit.Band)
                || !(limit.Band.HoldsPointOf(axisHz) || (limit.Band.IsSpot && !Gaps.In(axisHz).Surround(limit.FromHz)))
            )
            {
                string lack = data.Covers(limit.Band) ? "has no point there" : $"covers only {data}";
                throw new InputException($"the limit on {limit.Channel} holds from {limit.Band}, but the data {lack}.");
            }

            if (limit.TooFewPoints(axisHz) is { } problem)
            {
                throw new InputException(problem);
            }
        }

        if (!specification.Band.HoldsPointOf(axisHz))
        {
            throw new InputException($"the data, {data}, has no point from {specification.Band}.");
        }
    }

    /// <summary>
    /// A file or a stored run is judged at its own points, which may be far fewer than the sequence's.
    /// </summary>
    public static string? Sparseness(double[] axisHz, Specification specification)
    {
        if (specification.Sweep is not { } sweep)
        {
            return null;
        }

        int points = specification.Band.CountIn(axisHz);
        if (points < Math.Min(EnoughPoints, sweep.Points))
        {
            return $"The data has only {PlainText.Count(points, "point")} where the sequence sweeps {sweep.Points}. "
                + "Other frequencies were not judged.";
        }

        // A gap counts if it takes a fifth of the sweep, and would hold several of the sequence's own points.
        for (int i = 1; i < axisHz.Length; i++)
        {
            var gap = new Band(Math.Max(axisHz[i - 1], sweep.StartHz), Math.Min(axisHz[i], sweep.StopHz));
            if (gap.ToHz - gap.FromHz > (sweep.StopHz - sweep.StartHz) / 5 && gap.CountIn(sweep.CreateAxis()) > 4)
            {
                return $"The data has no point from {gap}, so those frequencies were not judged.";
            }
        }

        return null;
    }

    public static string? Shortness(double[] axisHz, Specification specification) =>
        specification.Sweep is not null && !Band.Of(axisHz).Covers(specification.Band)
            ? $"The data covers {Band.Of(axisHz)}, less than the sequence's sweep of {specification.Band}."
            : null;

    public static Evidence Claim(double[] axisHz, Specification specification)
    {
        var between = EdgesBetweenPoints(axisHz, specification.Limits).Select(Formats.Hertz).ToList();
        string interpolated = between.Count == 0 ? "" : $" It was interpolated at {PlainText.List(between)}.";
        return specification.Limits.Count == 0
                ? Evidence.Confirmed(EvidenceItem.Coverage, "There is no limit to cover.")
            : Sparseness(axisHz, specification) is { } sparse ? Evidence.Unknown(EvidenceItem.Coverage, sparse)
            : Evidence.Confirmed(EvidenceItem.Coverage, $"The data spans every limit's band.{interpolated}");
    }

    /// <summary>Says which edges will be interpolated, and which number of points would land on them.</summary>
    public static IEnumerable<string> Advice(Sequence sequence)
    {
        var (sweep, limits) = (sequence.Sweep, sequence.Specification.Limits);
        foreach (string crossing in Crossings(sweep.CreateAxis(), sequence.Specification))
        {
            yield return $"{crossing} It lacks coverage, so no unit can pass. "
                + "Sweep that stretch, or leave out `from` and `to`.";
        }

        var between = EdgesBetweenPoints(sweep.CreateAxis(), limits).ToList();
        if (between.Count == 0)
        {
            yield break;
        }

        bool Lands(int points, double hz)
        {
            double share =
                sweep.Spacing == Spacing.Log
                    ? Math.Log(hz / sweep.StartHz) / Math.Log(sweep.StopHz / sweep.StartHz)
                    : (hz - sweep.StartHz) / (sweep.StopHz - sweep.StartHz);
            return Math.Abs(Math.IEEERemainder(share * (points - 1), 1)) < 1e-7;
        }

        const int MostPoints = 20_001;
        int fitting = Enumerable
            .Range(sweep.Points, Math.Max(0, MostPoints + 1 - sweep.Points))
            .FirstOrDefault(points => sweep.Segments is null && Edges(limits).All(hz => Lands(points, hz)));
        yield return $"No point of the sweep lies at {PlainText.List(between.Select(Formats.Hertz), "or")}, "
            + "so the reading there is interpolated. "
            + (
                fitting > 0 ? $"With {fitting} points, every band edge is measured."
                : sweep.Segments is not null ? "Let a segment end there."
                : "No usual number of points lands on every band edge."
            );
    }

    /// <summary>Says of each limit that names a band across a gap in these points that it lacks coverage.</summary>
    public static IEnumerable<string> Crossings(double[] axisHz, Specification specification)
    {
        double[] planned = specification.Sweep?.CreateAxis() ?? axisHz;
        var plannedGaps = Gaps.In(planned);

        // A file may be denser than the sequence's sweep, and what the sweep itself steps over is then no gap.
        double Allowed(Gap gap)
        {
            double middle = (gap.FromHz + gap.ToHz) / 2;
            int above = Array.FindIndex(planned, hz => hz > middle);
            double step = above < 1 || plannedGaps.Surround(middle) ? 0 : planned[above] - planned[above - 1];
            return 2 * Math.Max(step, Gaps.StepBeside(axisHz, Array.IndexOf(axisHz, gap.ToHz)));
        }

        return (
            from gap in Gaps.In(axisHz).All
            from limit in specification.Limits.Concat(specification.ChangeLimits)
            where !limit.Gaps.FollowSweep && gap.WidthWithin(limit.Band) > Allowed(gap)
            select $"The limit on {specification.PortNames.Say(limit.Channel)} holds from {limit.Band}, "
                + $"and no point lies between {Formats.Hertz(gap.FromHz)} and {Formats.Hertz(gap.ToHz)}."
        ).Distinct();
    }

    private static IEnumerable<double> Edges(IEnumerable<Limit> limits) =>
        limits.SelectMany(limit => new[] { limit.FromHz, limit.ToHz }).Distinct().Order();

    private static IEnumerable<double> EdgesBetweenPoints(double[] axisHz, IEnumerable<Limit> limits) =>
        Edges(limits).Where(hz => !Band.IsAt(axisHz[FrequencyAxis.Nearest(axisHz, hz)], hz));
}
