using System.Diagnostics;
using System.Numerics;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Physics;

namespace CouplerBench.Simulator.Scpi;

/// <summary>The simulated analyzer's state and sweep, whatever dialect it speaks. Callers hold its monitor.</summary>
internal sealed class Vna
{
    private readonly Noise _noise;
    private Dictionary<SParameter, Complex[]> _shown = [];
    private (Dictionary<SParameter, Complex[]> Data, long Start, TimeSpan Length)? _sweeping;
    private int _averaged;

    public Vna(SimulatorOptions options)
    {
        Options = options;
        Ports = options.Model is Model.KeysightFieldfox or Model.Librevna ? 2 : options.VnaPorts ?? 4;
        Bench = new SimulatedBench(options);
        Operator = new SimulatedOperator(options, Ports);
        _noise = new Noise(options.Seed);
        (MinHz, MaxHz) = options.Dut is { } dut ? (dut.FrequencyHz[0], dut.FrequencyHz[^1]) : (1, 1e12);
        (StartHz, StopHz) = options.Dut is null ? (10e6, 3e9) : (MinHz, MaxHz);
        ImpedanceOhm = options.Dut?.ReferenceOhm[0] ?? 50;
    }

    public SimulatorOptions Options { get; }

    public SimulatedBench Bench { get; }

    public SimulatedOperator Operator { get; }

    public int Ports { get; }

    /// <summary>A coupler from a file can be swept only where the file has data.</summary>
    public double MinHz { get; }

    public double MaxHz { get; }

    public double ImpedanceOhm { get; set; }

    public double StartHz { get; set; }

    public double StopHz { get; set; }

    public int Points { get; set; } = 201;

    public bool Logarithmic { get; set; }

    public double BandwidthHz { get; set; } = 1e3;

    public double PowerDbm { get; set; }

    public bool SourceOn { get; set; } = true;

    public bool Averaging { get; set; }

    public int Averages { get; set; } = 1;

    /// <summary>Sweeps for each trigger, on the families that count them apart from averages.</summary>
    public int SweepCount { get; set; } = 1;

    public bool TriggerAverages { get; set; }

    public string TriggerSource { get; set; } = "INT";

    public bool Continuous { get; set; } = true;

    public int FloatBits { get; set; }

    public bool? LittleEndian { get; set; }

    public string? CalibrationName { get; set; } = "Simulated";

    public bool Corrected => CalibrationName is not null && !Operator.Has(Fault.CorrectionOff);

    public TraceList Traces { get; } = new();

    public Queue<(int Code, string Text)> Errors { get; } = new();

    public double SweepSeconds => Options.SweepSeconds ?? (Options.Ideal ? 0 : Points / BandwidthHz);

    public double[] AxisHz => FrequencyAxis.Create(StartHz, StopHz, Points, Logarithmic);

    public bool Busy
    {
        get
        {
            if (_sweeping is { } sweep && Stopwatch.GetElapsedTime(sweep.Start) >= sweep.Length)
            {
                (_shown, _sweeping) = (sweep.Data, null);
            }

            return _sweeping is not null;
        }
    }

    public void Report(int code, string text)
    {
        if (Errors.Count < 100)
        {
            Errors.Enqueue((code, text));
        }
    }

    public void RestartAverage() => _averaged = 0;

    public void StopSweep() => _sweeping = Busy ? null : _sweeping;

    /// <summary>Starts sweeping. Until it ends, the old data is shown.</summary>
    public void Trigger(int sweeps)
    {
        StopSweep();
        TouchPanel();
        var data = new Dictionary<SParameter, Complex[]>(_shown);
        double[] axis = AxisHz;
        for (int sweep = 0; sweep < sweeps && !(Operator.Has(Fault.StaleTrace) && _shown.Count > 0); sweep++)
        {
            _averaged = Averaging ? Math.Min(_averaged + 1, Averages) : 1;
            foreach (var parameter in Traces.Parameters)
            {
                var fresh = Measure(parameter, axis);
                data[parameter] =
                    _averaged > 1 && data.TryGetValue(parameter, out var old) && old.Length == Points
                        ? [.. old.Zip(fresh, (mean, value) => mean + ((value - mean) / _averaged))]
                        : fresh;
            }
        }

        _sweeping = (
            data,
            Stopwatch.GetTimestamp(),
            Operator.Has(Fault.Timeout) ? TimeSpan.MaxValue : TimeSpan.FromSeconds(SweepSeconds * sweeps)
        );
    }

    /// <summary>Lets other clients in while it waits.</summary>
    public void WaitForSweep(CancellationToken cleared)
    {
        while (Busy)
        {
            cleared.ThrowIfCancellationRequested();
            Monitor.Wait(this, 2);
        }
    }

    /// <summary>A trace as it stands. What was never swept reads almost zero, like superb isolation.</summary>
    public Complex[] Data(SParameter parameter)
    {
        _ = Busy;
        var values =
            _shown.GetValueOrDefault(parameter) is { } shown && shown.Length == Points
                ? shown
                : [.. Enumerable.Repeat(new Complex(1e-12, 0), Points)];
        Complex[] WithHole(double value) =>
            [.. values.Select((point, i) => i == Points / 2 ? new Complex(value, value) : point)];
        return Operator.Has(Fault.Zeros) && parameter.Source != parameter.Receiver ? new Complex[Points]
            : Operator.Has(Fault.Nan) ? WithHole(double.NaN)
            : Operator.Has(Fault.NoValue) ? WithHole(9.91e37)
            : Operator.Has(Fault.ShortTrace) ? values[..^1]
            : values;
    }

    private Complex[] Measure(SParameter parameter, double[] axisHz)
    {
        var clean = Bench.Read(Operator.Wiring, parameter, axisHz);
        if ((!SourceOn || Operator.Has(Fault.SourceOff)) && parameter.Source != parameter.Receiver)
        {
            return _noise.Add(new Complex[Points], BandwidthHz, PowerDbm);
        }

        // Uncorrected, the cables' loss is part of every reading.
        clean = Corrected ? clean : Array.ConvertAll(clean, value => value * Decibel.Magnitude(1.5));
        return Options.Ideal ? clean : _noise.Add(clean, BandwidthHz, PowerDbm);
    }

    private void TouchPanel()
    {
        StopHz = Operator.Has(Fault.AxisChanged) ? (StartHz + StopHz) / 2 : StopHz;
        BandwidthHz *= Operator.Has(Fault.BandwidthChanged) ? 3 : 1;
        PowerDbm -= Operator.Has(Fault.PowerChanged) ? 5 : 0;
        if (Operator.Has(Fault.AveragingChanged))
        {
            (Averaging, Averages) = (true, Averages + 8);
        }

        if (Operator.Has(Fault.TraceChanged))
        {
            Traces.Scramble();
        }

        if (Operator.Has(Fault.ErrorQueue))
        {
            Report(-310, "System error; source unlevelled");
        }
    }
}
