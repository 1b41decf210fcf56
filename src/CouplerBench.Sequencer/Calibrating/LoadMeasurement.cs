using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;

namespace CouplerBench.Sequencer.Calibrating;

/// <summary>Measures a load's reflection, so that a bench file can give it as data.</summary>
public static class LoadMeasurement
{
    private const double LeastReturnLossDb = 10;

    /// <exception cref="InstrumentException">The port is not calibrated, or what is on it is no load.</exception>
    public static Network Take(
        TestSetup setup,
        StoredCalibration? calibration,
        string name,
        IOperator @operator,
        CancellationToken abort
    )
    {
        int port = CalibrationScope.PortsOf(setup.Sequence)[0];
        var analyzer = setup.Instruments.Connect(abort);
        @operator.Attach(new StandardPrompt($"load {PlainText.Quote(name)}", [port], Known: []), abort);

        var hookup = Hookup.Create(3, each => each == Port.P1 ? Hookup.Analyzer(port) : Hookup.DefaultLoad);
        var step = new MeasureStep(0, hookup, [SignalPath.Reflection(Port.P1)], null, null)
        {
            Chosen = CalibrationScope.SlowestOf(setup.Sequence),
        };
        var strict = setup.Sequence with
        {
            Specification = setup.Sequence.Specification with { Calibration = CalibrationNeed.Required },
        };
        var taker = new SweepTaker(strict, setup.Bench with { Routes = [] }, calibration);
        var taken = taker.Take(step, analyzer, forward: null, abort);
        taken.Evidence.ThrowIfRefuted();

        var (measurement, values) = (taker.MeasurementOf([taken]), taken.Sweep.Readings[0].Values);
        double returnLoss = Quantile.Loss(values);
        if (!(returnLoss >= LeastReturnLossDb))
        {
            throw new InstrumentException(
                $"Port {port} reads {Formats.Fixed(returnLoss, 1)} dB of return loss, so no load is on it. "
                    + "Connect it, and try again."
            );
        }

        return Network.Of(measurement.FrequencyHz, measurement.ImpedanceOhm, [(new(1, 1), values)]);
    }
}
