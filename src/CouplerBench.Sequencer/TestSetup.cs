using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Json;
using CouplerBench.Instruments;
using CouplerBench.Instruments.Benches;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Sequencer;

/// <summary>What the bench's own records say at the start of one run.</summary>
public sealed record Clearance
{
    public RunKind Kind { get; init; }

    /// <summary>The program's own calibration, where the bench uses one.</summary>
    public StoredCalibration? Calibration { get; init; }

    public CoveringCheck? Check { get; init; }

    /// <summary>What a check is compared with.</summary>
    public RunRecord? Reference { get; init; }

    /// <summary>This check is to become the reference.</summary>
    public bool Accepting { get; init; }
}

/// <summary>What stays the same from unit to unit.</summary>
/// <param name="AllowOverdue">Equipment may be used past its calibration date, and the run says so.</param>
public sealed record TestSetup(Sequence Sequence, Bench Bench, IInstruments Instruments, bool AllowOverdue = false)
{
    /// <summary>Tests one unit, and returns once its run is on disk. If it cannot be stored, it is an error.</summary>
    /// <exception cref="InputException">The serial does not match the pattern. Nothing is stored.</exception>
    public RunRecord Test(
        RunLabels labels,
        IOperator @operator,
        IRunStore store,
        TimeProvider clock,
        CancellationToken abort,
        Clearance? clearance = null
    )
    {
        clearance ??= new Clearance();
        if (clearance.Kind == RunKind.Measured)
        {
            Sequence.CheckSerial(labels.Serial);
        }

        var unit = new UnitUnderTest(this, clearance, labels, @operator, store, clock, abort);
        new SequencerMachine(unit).Run();
        return unit.Record;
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
            yield return AllowOverdue
                ? FindingCode.EquipmentOverdue.Found($"{fact} This was overridden.")
                : throw new InstrumentException($"{fact} {Remedy.CalibrateEquipment.Advice()}");
        }
    }
}
