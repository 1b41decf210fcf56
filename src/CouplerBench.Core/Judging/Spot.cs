using CouplerBench.Core.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Core.Judging;

/// <summary>
/// A frequency that someone asks a run about. It is interpolated where it was not swept, and never replaced.
/// </summary>
public sealed record Spot(double Hz, bool IsInterpolated)
{
    private const double CloseTogether = 1.05;

    /// <summary>Every point of a sweep.</summary>
    public static List<Spot> All(double[] axisHz) => [.. axisHz.Select(hz => new Spot(hz, IsInterpolated: false))];

    /// <summary>In rising order, and each once.</summary>
    /// <exception cref="InputException">The text is no list of frequencies, or the sweep does not hold one.</exception>
    public static List<Spot> Parse(string name, string text, RunRecord record)
    {
        double[] axisHz = record.FrequencyHz;
        var (wanted, gaps) = (TypedNumbers.List(name, text, Dimension.Frequency, 0, 1e13), GapsOf(record));
        var outside = wanted.FindAll(hz => !Band.Of(axisHz).Contains(hz) || gaps.Surround(hz));
        if (outside.Count > 0 || wanted.Count == 0)
        {
            var stretches = gaps.Stretches(axisHz[0], axisHz[^1])
                .Select(each =>
                    each.FromHz == each.ToHz ? Formats.Hertz(each.FromHz) : $"{new Band(each.FromHz, each.ToHz)}"
                );
            string lacking =
                wanted.Count == 0 ? PlainText.Quote(text) : PlainText.List(outside.Select(Formats.Hertz), "or");
            throw new InputException($"The run's sweep, {PlainText.List(stretches)}, does not hold {lacking}.");
        }

        return [.. wanted.Order().Select(hz => At(hz, axisHz)).Distinct()];
    }

    /// <summary>Null where the run's sweep does not hold the frequency.</summary>
    public static Spot? In(RunRecord record, double hz) =>
        Band.Of(record.FrequencyHz).Contains(hz) && !GapsOf(record).Surround(hz) ? At(hz, record.FrequencyHz) : null;

    /// <summary>
    /// A trace of one point. Between two points, the value and the ends of its interval follow a line in dB.
    /// </summary>
    public Trace Of(Trace trace, double[] axisHz)
    {
        if (!IsInterpolated)
        {
            int at = FrequencyAxis.Nearest(axisHz, Hz);
            return new Trace(trace.Channel, [trace.Values[at]], trace.Low?[at..(at + 1)], trace.High?[at..(at + 1)]);
        }

        var cut = BandTrace.Of(trace, axisHz, new Band(Hz, axisHz[~Array.BinarySearch(axisHz, Hz)]));
        return new Trace(trace.Channel, cut.Values[..1], cut.Low?[..1], cut.High?[..1]);
    }

    /// <summary>Two listed frequencies may be interpolated between if they lie close together.</summary>
    private static Gaps GapsOf(RunRecord record)
    {
        var (axis, swept) = (
            Gaps.In(record.FrequencyHz),
            record.Detail.Settings is [var sweep, ..] ? Gaps.Of(sweep) : Gaps.None
        );
        var wide = swept.All.Where(gap =>
            gap.ToHz > CloseTogether * gap.FromHz && Band.Of(record.FrequencyHz).Covers(gap.Band)
        );
        return new(
            [
                .. axis
                    .All.Concat(wide)
                    .OrderBy(gap => gap.FromHz)
                    .DistinctBy(gap => FrequencyAxis.Nearest(record.FrequencyHz, gap.FromHz)),
            ]
        );
    }

    private static Spot At(double hz, double[] axisHz) =>
        axisHz[FrequencyAxis.Nearest(axisHz, hz)] is var swept && FrequencyAxis.Same(swept, hz)
            ? new(swept, false)
            : new(hz, true);
}
