using System.Diagnostics;

namespace CouplerBench.Instruments.Links;

/// <summary>When a wait must end: at a time limit, or on abort. It runs on real time, as sockets do.</summary>
public readonly record struct Deadline(TimeSpan Limit, CancellationToken Abort)
{
    private static readonly TimeSpan LongestSlice = TimeSpan.FromMilliseconds(50);

    private readonly long _start = Stopwatch.GetTimestamp();

    /// <summary>Never zero, which servers read in different ways.</summary>
    public int RemainingMilliseconds => (int)Math.Clamp(Remaining.TotalMilliseconds, 1, int.MaxValue);

    private TimeSpan Remaining => Limit - Stopwatch.GetElapsedTime(_start);

    /// <summary>Repeats a short wait until it succeeds.</summary>
    public void WaitUntil(Func<TimeSpan, bool> ready)
    {
        while (true)
        {
            Abort.ThrowIfCancellationRequested();
            var remaining = Remaining;
            if (remaining <= TimeSpan.Zero)
            {
                throw new TimeoutException();
            }

            if (ready(remaining < LongestSlice ? remaining : LongestSlice))
            {
                return;
            }
        }
    }

    /// <summary>For waiting on a peer that keeps this deadline itself and then has to say so.</summary>
    public Deadline WithMargin(TimeSpan margin) => this with { Limit = Limit + margin };
}
