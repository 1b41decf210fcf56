using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Certificates;

/// <summary>One result beside that of the previous calibration.</summary>
/// <param name="IsInterpolated">In either run.</param>
internal sealed record ChangePoint(
    double Hz,
    bool IsInterpolated,
    StatedResult Then,
    StatedResult Now,
    double Change,
    double En
)
{
    public string ChangeText => Formats.Signed(Change, Math.Min(Then.Decimals, Now.Decimals));
}

/// <summary>What has become of an item since an earlier run, at the frequencies of the certificate's tables.</summary>
internal sealed class ChangeSince(Certificate certificate, RunRecord previous)
{
    public string Text =>
        $"The change is stated against run {previous.Run.ShortId} of "
            + $"{Formats.Date(certificate.PreviousOn ?? certificate.Lab.TimeZone.DayOf(previous.MeasuredAt))}. "
        + "En is the change over the root sum of squares of both uncertainties. Beyond ±1, it is more than they "
        + "explain.";

    /// <summary>Only what both runs state, by the same definition.</summary>
    public IEnumerable<(Channel Channel, List<ChangePoint> Points)> Channels =>
        from now in certificate.Traces
        join then in previous.Traces on now.Channel equals then.Channel
        where
            then.Low is not null
            && (now.Channel.Quantity != Quantity.Directivity || previous.Run.Definition == certificate.Run.Definition)
        let points = certificate.TableRows.Select(spot => At(spot, now, then)).OfType<ChangePoint>().ToList()
        where points.Count > 0
        select (now.Channel, points);

    private static (double Value, double Low, double High) Ends(Trace point) =>
        (point.Values[0], point.Low![0], point.High![0]);

    private ChangePoint? At(Spot spot, Trace now, Trace then)
    {
        if (Spot.In(previous, spot.Hz) is not { } earlier)
        {
            return null;
        }

        var (after, before) = (spot.Of(now, certificate.Record.FrequencyHz), earlier.Of(then, previous.FrequencyHz));
        return new ChangePoint(
            spot.Hz,
            spot.IsInterpolated || earlier.IsInterpolated,
            Certificate.Stated(before, 0),
            Certificate.Stated(after, 0),
            after.Values[0] - before.Values[0],
            Comparison.En(Ends(before), Ends(after))
        );
    }
}
