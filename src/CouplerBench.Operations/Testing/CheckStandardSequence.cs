using CouplerBench.Core.Benches;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Sequences;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Testing;

public static class CheckStandardSequence
{
    /// <param name="part">The row, if the sequence is that of a family.</param>
    public static Sequence Read(Bench bench, string? part)
    {
        var standard = bench.CheckStandard
            ?? throw new InputException(
                $"The bench file{Remedy.NameBench.Advice()} has no check standard. Add one, like check-standard: "
                    + $"{{ serial: GOLD-1, sequence: gold.yaml, every: 8 h }}."
            );
        return SequenceFile.Read(standard.Sequence, part ?? standard.Part);
    }

    /// <summary>
    /// Every sequence that a check may be made with: one, unless the bench file leaves a family's row open.
    /// </summary>
    internal static IEnumerable<Sequence> All(Bench bench) =>
        bench.CheckStandard is { } standard ? SequenceFile.ReadAll(standard.Sequence, standard.Part) : [];
}
