using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Statistics;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Stations;

/// <summary>
/// What a station tells from stored runs. Pages of the file that cannot be read keep no unit waiting.
/// </summary>
internal sealed class ShiftRecords(Workspace workspace)
{
    private readonly DateTimeOffset _opened = workspace.Clock.GetUtcNow().ToMillisecond();

    public string SerialOf(Sequence sequence, string typed) =>
        IfReadable(() => workspace.Units.SerialOf(sequence.Part, typed, askPlant: sequence.Stage is not null)) ?? typed;

    /// <summary>The run whose label this station printed last, before it was opened.</summary>
    public Run? LastLabelled() =>
        IfReadable(() =>
            workspace.History.LastWith(RemarkKind.Label, workspace.Bench.Station) is > 0 and var position
                ? Runs(new RunFilter { Station = workspace.Bench.Station }).First(run => run.Position <= position)
                : null
        );

    /// <summary>The latest passes whose labels were due and never made, oldest first.</summary>
    public List<Run> Unlabelled() =>
        IfReadable(() =>
            Runs(new RunFilter { Station = workspace.Bench.Station, Limit = 50 })
                // Earlier versions, whose runs have no hash, did not note their labels.
                .Where(run =>
                    run is { Kind: RunKind.Measured, Basis.SequenceHash: not null, Standing.State: StandingState.Valid }
                )
                .Where(run => PaperRule.GetsLabel(run) && !run.Marks.HasLabel)
                .Where(run => BenchFile.Restore(workspace.History.Load(run.Id).Bench).Printer is not null)
                .Reverse()
                .ToList()
        ) ?? [];

    /// <summary>A stop or an error must not hide an earlier fail.</summary>
    public Run? TestedBefore(string serial, Sequence sequence) =>
        IfReadable(() =>
        {
            var earlier = Runs(new RunFilter { Serial = serial })
                .Where(run => (run.Part, run.Basis.Stage) == (sequence.Part, sequence.Stage) && !run.Standing.Voided)
                .ToList();
            return earlier.Find(run => run.Completed || run.Altered) ?? earlier.FirstOrDefault();
        });

    /// <summary>
    /// A verdict may lose its worth while it is on the screen. The same record comes back if it has not.
    /// </summary>
    public RunRecord AsItStands(RunRecord shown) =>
        IfReadable(() =>
            workspace.Runs.Reassessed(shown, askPlant: false).Run.Standing.Text == shown.Run.Standing.Text
                ? shown
                : workspace.Runs.JustStored(shown)
        ) ?? shown;

    /// <summary>Without a lot, the units since the station was opened.</summary>
    public LotCount? Count(Job job, bool simulated) =>
        IfReadable(() =>
        {
            var filter = new RunFilter
            {
                Lot = job.Lot,
                Part = job.Sequence.Part,
                Stage = job.Sequence.Stage,
                Since = job.Lot is null ? _opened : null,
            };
            var population = new Population(Runs(filter), simulated, wholeUnits: false);
            return new LotCount(population.Units, population.FirstPassYield, population.Altered);
        });

    public string? StudyStep(GaugePlan? study) =>
        IfReadable(() =>
            study is null ? null : NextRound(study)?.Instruction(study.Trials) ?? "The gauge study is complete."
        );

    /// <summary>Whose trial this is.</summary>
    /// <exception cref="InputException">The study needs another serial or another operator now.</exception>
    public string StudyOperator(GaugePlan study, string serial, Requester by)
    {
        var round =
            NextRound(study)
            ?? throw new InputException("The gauge study is complete. Change the sequence to go back to production.");
        if (
            !round.Serials.Contains(serial, StringComparer.OrdinalIgnoreCase)
            || (by.Name ?? round.Operator) != round.Operator
        )
        {
            throw new InputException(round.Instruction(study.Trials));
        }

        return round.Operator;
    }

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

    private GaugeRound? NextRound(GaugePlan study) =>
        study.Next([.. Runs(new RunFilter { Lot = study.Lot })]);

    private IEnumerable<Run> Runs(RunFilter filter) =>
        workspace.Standings(Depth.Listed, askPlant: false).Assess(workspace.History.Runs(filter));
}
