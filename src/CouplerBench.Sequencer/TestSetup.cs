using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Benches;
using CouplerBench.Rf.Units;
using CouplerBench.Sequencer.Calibrating;

namespace CouplerBench.Sequencer;

/// <summary>What the bench's own records say at the start of one run.</summary>
public sealed record Clearance
{
    public Readiness Readiness { get; init; } = Readiness.Unconditional;

    /// <summary>Reads the bench's records anew, since a unit may wait for hours at a prompt.</summary>
    public Func<Readiness> Renew { get; init; } = () => Readiness.Unconditional;

    /// <summary>The unit's deciding runs in the stages that its limits compare with, by stage.</summary>
    public IReadOnlyDictionary<string, RunRecord> EarlierStages { get; init; } = new Dictionary<string, RunRecord>();

    /// <summary>A run of this unit that broke off after it had measured the unit as found.</summary>
    public RunRecord? BrokenOff { get; init; }

    /// <summary>What the stored runs say of this run's sequence.</summary>
    public IReadOnlyList<Finding> Notes { get; init; } = [];

    /// <summary>Makes the run a check of the bench.</summary>
    public ReferenceComparison? Comparison { get; init; }
}

/// <summary>What stays the same from unit to unit.</summary>
/// <param name="AllowOverdue">Equipment may be used past its calibration date, and the run says so.</param>
public sealed record TestSetup(Sequence Sequence, Bench Bench, IInstruments Instruments, bool AllowOverdue = false)
{
    /// <summary>Tests one unit, and returns once its run is on disk. If it cannot be stored, it is an error.</summary>
    public RunRecord Test(RunLabels labels, Clearance clearance, RunContext context)
    {
        var kind = clearance.Comparison is null ? RunKind.Measured : RunKind.Check;
        var start = RunRecord.Start(kind, labels, Sequence, Bench, context.Clock.GetUtcNow());
        return Run(new UnitUnderTest(this, context, start, clearance));
    }

    /// <summary>Returns once the run is on disk, however it ended.</summary>
    /// <param name="previous">The last calibration that shares a sweep with this one, even if it has expired.</param>
    public RunRecord Calibrate(string? by, CalibrationScope scope, StoredCalibration? previous, RunContext context)
    {
        var labels = new RunLabels(StoredCalibration.Serial, Operator: by, Parent: previous?.Run.Id);
        var start = RunRecord.Start(RunKind.Calibration, labels, Sequence, Bench, context.Clock.GetUtcNow());
        start = start with { Run = start.Run with { Part = null }, Photo = null };
        return Run(new GuidedCalibration(this, context, start, scope, previous));
    }

    /// <summary>The findings of equipment that is past its date, if that is allowed.</summary>
    /// <exception cref="InstrumentException">It is not allowed.</exception>
    internal IEnumerable<Finding> Overdue(DateTimeOffset now)
    {
        var equipment = Bench
            .EquipmentNamed(Bench.InstrumentsOf(Sequence), Sequence.LoadNames)
            .Append(Bench.Calibration?.Kit.Equipment);
        foreach (var overdue in equipment.OfType<Equipment>().Where(item => item.IsOverdue(now)))
        {
            string name = overdue.Asset is null ? overdue.Name : $"{overdue.Name} ({overdue.Asset})";
            string fact =
                $"The calibration of {name} is overdue: it was due on {Formats.Date(overdue.CalibrationDue!.Value)}.";
            if (!AllowOverdue)
            {
                throw new InstrumentException($"{fact} {Remedy.CalibrateEquipment.Advice()}");
            }

            yield return FindingCode.EquipmentOverdue.Found($"{fact} This was overridden.");
        }
    }

    private static RunRecord Run(RunInProgress run)
    {
        new SequencerMachine(run).Run();
        return run.Record!;
    }
}
