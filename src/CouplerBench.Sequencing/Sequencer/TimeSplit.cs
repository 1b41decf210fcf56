using CouplerBench.Instruments.Scpi;
using CouplerBench.Sequencing.Runs;

namespace CouplerBench.Sequencing.Sequencer;

/// <summary>Books a unit's time to the operator, to the instruments, or to us.</summary>
internal sealed class TimeSplit(TimeProvider clock, ScpiLog log)
{
    private readonly long _start = clock.GetTimestamp();
    private readonly int _earlierRoundTrips = log.RoundTrips;
    private TimeSpan _operator;
    private TimeSpan _instruments;

    public Trigger Spend(SequencerState state, Func<Trigger> work)
    {
        long start = clock.GetTimestamp();
        var trigger = work();
        var spent = clock.GetElapsedTime(start);
        _operator += state == SequencerState.WaitingForOperator ? spent : default;
        _instruments += state
            is SequencerState.Connecting
                or SequencerState.Switching
                or SequencerState.Sweeping
                or SequencerState.CleaningUp
            ? spent
            : default;
        return trigger;
    }

    public Timing SoFar() =>
        new(
            _operator.TotalSeconds,
            _instruments.TotalSeconds,
            (clock.GetElapsedTime(_start) - _operator - _instruments).TotalSeconds,
            log.RoundTrips - _earlierRoundTrips
        );
}
