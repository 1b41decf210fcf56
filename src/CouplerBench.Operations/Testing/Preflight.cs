using CouplerBench.Core.Benches;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Testing;

/// <summary>Refuses bad input before a database is made or an instrument is touched.</summary>
public static class Preflight
{
    /// <summary>The sequence with the bandwidths that are chosen for this bench.</summary>
    /// <param name="ownSimulator">On the simulator, other instruments need not exist.</param>
    /// <exception cref="InputException">The bench cannot run it.</exception>
    public static Sequence Fit(Sequence sequence, Bench bench, bool ownSimulator)
    {
        sequence = BandwidthChoice.For(sequence, bench);
        BenchFit.Validate(sequence, bench, sendsAreLogged: ownSimulator);
        return sequence;
    }

    /// <exception cref="InputException">A label is missing, or a serial does not match the pattern.</exception>
    public static void ValidateLabels(Sequence sequence, string? lot, string? @operator, IEnumerable<string> serials)
    {
        sequence.ValidateLabels(RunLabels.CleanLot(lot), RunLabels.CleanName(@operator));
        foreach (string serial in serials)
        {
            sequence.ValidateSerial(new RunLabels(serial).Serial);
        }
    }
}
