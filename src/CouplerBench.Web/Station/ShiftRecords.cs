using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Statistics;

namespace CouplerBench.Web.Station;

/// <summary>
/// What the station's page tells from stored runs. Pages that cannot be read keep no unit from being tested.
/// </summary>
internal sealed class ShiftRecords(IRunHistory history, DateTimeOffset opened)
{
    /// <summary>A stop or an error must not hide an earlier fail.</summary>
    public Run? TestedBefore(string serial, string? part) =>
        IfReadable(() =>
        {
            var earlier = history
                .Runs(new RunFilter { Serial = serial })
                .Where(run => run.Part == part && !run.Voided)
                .ToList();
            return earlier.Find(run => run.Completed || run.Altered) ?? earlier.FirstOrDefault();
        });

    /// <summary>Without a lot, the units since the station was opened.</summary>
    public LotCount? Count(Job job, bool simulated) =>
        IfReadable(() =>
        {
            var filter = new RunFilter
            {
                Lot = job.Lot,
                Part = job.Sequence.Part,
                Since = job.Lot is null ? opened : null,
            };
            var population = new Population(history.Runs(filter), simulated);
            return new LotCount(population.Units, population.FirstPassYield, population.Altered);
        });

    public GaugeRound? NextRound(GaugePlan study) => study.Next([.. history.Runs(new RunFilter { Lot = study.Lot })]);

    public string? StudyStep(GaugePlan? study) =>
        IfReadable(() =>
            study is null ? null : NextRound(study)?.Instruction(study.Trials) ?? "The gauge study is complete."
        );

    private static T? IfReadable<T>(Func<T?> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (StorageException)
        {
            return null;
        }
    }
}
