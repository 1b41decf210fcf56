using CouplerBench.Core.Findings;
using CouplerBench.Core.Line;
using CouplerBench.Instruments;
using CouplerBench.Rf.Input;

namespace CouplerBench.Sequencer;

/// <summary>Holds each sweep of a run to the calibration and the check that are in date at that moment.</summary>
internal sealed class BenchWatch(Clearance clearance, TimeProvider clock)
{
    // Reading the records again for a sweep that follows at once would only cost time.
    private static readonly TimeSpan Fresh = TimeSpan.FromSeconds(1);

    private DateTimeOffset _read = clock.GetUtcNow();
    private bool _hasSwept;

    public Readiness Readiness { get; private set; } = clearance.Readiness;

    /// <exception cref="InstrumentException">The bench may no longer measure this unit.</exception>
    public void BeforeSweep()
    {
        if ((clock.GetUtcNow() - _read).Duration() > Fresh)
        {
            _read = clock.GetUtcNow();
            Adopt(clearance.Renew());
        }

        _hasSwept = true;
    }

    private void Adopt(Readiness now)
    {
        if (now.Hold is { } hold)
        {
            throw Stop(hold.Problem);
        }

        if (now.Calibration?.Run.Id != Readiness.Calibration?.Run.Id)
        {
            throw Stop("The bench was calibrated meanwhile.");
        }

        if (_hasSwept && now.LastCheck?.Id != Readiness.LastCheck?.Id)
        {
            throw Stop("The bench was checked between two sweeps.");
        }

        Readiness = now;
    }

    private static InstrumentException Stop(Problem why) =>
        new($"The test cannot go on. {why} Then start it again.") { Code = FindingCode.OutOfDate };
}
