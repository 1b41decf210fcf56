using System.Diagnostics;
using System.Numerics;
using CouplerBench.Rf.Networks;
using CouplerBench.Rf.Units;
using CouplerBench.Simulator.Physics;

namespace CouplerBench.Simulator.Scpi;

/// <summary>The simulated analyzer's state and sweep, whatever dialect it speaks. Callers hold its monitor.</summary>
internal sealed class Vna
{
    private const double SegmentPowerDbm = -50;

    private readonly Noise _noise;
    private Dictionary<Ratio, Complex[]> _shown = [];
    private (Wiring Wiring, int Sweeps) _lastSwept;
    private (Dictionary<Ratio, Complex[]> Data, long Start, TimeSpan Length)? _sweeping;
    private readonly System.Runtime.CompilerServices.ConditionalWeakTable<Complex[], Complex[]> _raw = [];
    private int _averaged;
    private int? _firstHookup;
    private int? _touchedIn;

    public Vna(SimulatorOptions options)
    {
        Options = options;
        Ports = options.Model is Model.KeysightFieldfox or Model.Librevna or Model.Hp8753 ? 2 : options.VnaPorts ?? 4;
        Bench = new SimulatedBench(options);
        Operator = new SimulatedOperator(options, Ports);
        Hidden = new HiddenState(options, Operator);
        TriggerSource = Operator.Has(Fault.ExternalTrigger) ? "EXT" : "INT";
        SegmentPowers = Operator.Has(Fault.SegmentPower);
        _noise = new Noise(options.Seed);
        (MinHz, MaxHz) = options.Dut is { } dut ? (dut.FrequencyHz[0], dut.FrequencyHz[^1]) : (1, 1e12);
        (StartHz, StopHz) = options.Dut is null ? (10e6, 3e9) : (MinHz, MaxHz);
        ImpedanceOhm = options.Dut?.ReferenceOhm[0] ?? 50;
    }

    public SimulatorOptions Options { get; }

    public SimulatedBench Bench { get; }

    /// <summary>Other physics in place of <see cref="Bench"/>: a ratio on an axis, raw or corrected.</summary>
    public Func<Ratio, double[], bool, Complex[]>? Receivers { get; init; }

    public SimulatedOperator Operator { get; }

    public HiddenState Hidden { get; }

    public int Ports { get; }

    /// <summary>A coupler from a file can be swept only where the file has data.</summary>
    public double MinHz { get; }

    public double MaxHz { get; }

    public double ImpedanceOhm
    {
        get => Hidden[Fault.OtherImpedance] ? field * 1.5 : field;
        set;
    }

    public double StartHz { get; set; }

    public double StopHz { get; set; }

    public int Points { get; set; } = 201;

    /// <summary>LIN, LOG or SEGM.</summary>
    public string SweepType { get; set; } = "LIN";

    public List<SweepSegment> Segments { get; } = [];

    /// <summary>Otherwise every segment is swept with the channel's bandwidth.</summary>
    public bool SegmentBandwidths { get; set; }

    /// <summary>The table's own powers stand in place of the channel's.</summary>
    public bool SegmentPowers { get; set; }

    /// <summary>Switches that only one family has, by their headers.</summary>
    public Dictionary<string, bool> Switches { get; } = [];

    public double BandwidthHz { get; set; } = 1e3;

    public double PowerDbm { get; set; }

    public bool SourceOn { get; set; } = true;

    public bool Averaging { get; set; }

    public int Averages { get; set; } = 1;

    /// <summary>Sweeps for each trigger, on the families that count them apart from averages.</summary>
    public int SweepCount { get; set; } = 1;

    public bool TriggerAverages { get; set; }

    public string TriggerSource { get; set; }

    public bool Continuous { get; set; } = true;

    public int FloatBits { get; set; }

    public bool? LittleEndian { get; set; }

    public string? CalibrationName { get; set; } = "Simulated";

    /// <summary>While it is off, the traces are raw.</summary>
    public bool CorrectionOn { get; set; } = true;

    public bool Corrected => CorrectionOn && CalibrationName is not null && !Operator.Has(Fault.CorrectionOff);

    /// <summary>The ports that the calibration covers.</summary>
    public int[] CalibratedPorts =>
        [.. Enumerable.Range(1, Ports).Skip(Operator.Has(Fault.CorrectionOtherPorts) ? Ports / 2 : 0)];

    public TraceList Traces { get; } = new();

    public Queue<(int Code, string Text)> Errors { get; } = new();

    public double SweepSeconds =>
        Options.SweepSeconds ?? (Options.Ideal ? 0 : Stretches.Sum(stretch => stretch.Points / stretch.BandwidthHz));

    public double[] AxisHz =>
        [
            .. Stretches.SelectMany(stretch =>
                FrequencyAxis.Create(stretch.StartHz, stretch.StopHz, stretch.Points, SweepType == "LOG")
            ),
        ];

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

    private IEnumerable<(double StartHz, double StopHz, int Points, double BandwidthHz)> Stretches =>
        SweepType == "SEGM"
            ? Segments
                .Where(row => row.On)
                .Select(row => (row.StartHz, row.StopHz, row.Points, SegmentBandwidths ? row.BandwidthHz : BandwidthHz))
            : [(StartHz, StopHz, Points, BandwidthHz)];

    private int SweptPoints => Stretches.Sum(stretch => stretch.Points);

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
        var data = new Dictionary<Ratio, Complex[]>(_shown);
        _lastSwept = (Operator.Wiring, Averaging ? Math.Min(sweeps + _averaged, Averages) : 1);
        double[] axis = AxisHz;
        // These faults strike once a first hook-up has left good data behind, which is what makes them dangerous.
        bool hasOldData = (_firstHookup ??= Operator.Hookups) != Operator.Hookups;
        int freshPoints =
            !hasOldData ? SweptPoints
            : Operator.Has(Fault.StaleTrace) || Hidden[Fault.PausedTrace] ? 0
            : Hidden[Fault.PointTrigger] ? 1
            : Operator.Has(Fault.PartialSweep) ? SweptPoints - 1
            : SweptPoints;
        for (int sweep = 0; sweep < sweeps && freshPoints > 0; sweep++)
        {
            _averaged = Averaging ? Math.Min(_averaged + 1, Averages) : 1;
            foreach (var parameter in Traces.Parameters)
            {
                var fresh = Measure(parameter, axis, Operator.Wiring, raw: !CorrectionOn);
                data[parameter] =
                    _averaged > 1 && data.TryGetValue(parameter, out var old) && old.Length == SweptPoints
                        ? [.. old.Zip(fresh, (mean, value) => mean + ((value - mean) / _averaged))]
                        : fresh;
                if (
                    freshPoints < SweptPoints
                    && _shown.TryGetValue(parameter, out var shown)
                    && shown.Length == SweptPoints
                )
                {
                    data[parameter] = [.. data[parameter][..freshPoints], .. shown[freshPoints..]];
                }
            }
        }

        _sweeping = (
            data,
            Stopwatch.GetTimestamp(),
            Operator.Has(Fault.Timeout) || TriggerSource == "EXT"
                ? TimeSpan.MaxValue
                : TimeSpan.FromSeconds(Operator.Has(Fault.EndsEarly) ? 0 : SweepSeconds * sweeps)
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

    public bool HasData(Ratio parameter) => !Busy && _shown.ContainsKey(parameter);

    /// <summary>A trace as it stands. What was never swept reads almost zero, like superb isolation.</summary>
    public Complex[] Data(Ratio parameter)
    {
        _ = Busy;
        var values =
            _shown.GetValueOrDefault(parameter) is { } shown && shown.Length == SweptPoints
                ? shown
                : [.. Enumerable.Repeat(new Complex(1e-12, 0), SweptPoints)];
        Complex[] WithHole(double value) =>
            [.. values.Select((point, i) => i == SweptPoints / 2 ? new Complex(value, value) : point)];
        return Operator.Has(Fault.Zeros) && parameter.Source != parameter.Receiver ? new Complex[SweptPoints]
            : Operator.Has(Fault.Nan) ? WithHole(double.NaN)
            : Operator.Has(Fault.NoValue) ? WithHole(9.91e37)
            : Operator.Has(Fault.ShortTrace) ? values[..^1]
            : values;
    }

    /// <summary>
    /// The last sweep as the receivers saw it. It is worked out when asked for, since few programs do.
    /// </summary>
    public Complex[] RawData(Ratio ratio)
    {
        var shown = Data(ratio);
        if (!_shown.TryGetValue(ratio, out var swept) || swept != shown)
        {
            return shown;
        }

        return _raw.TryGetValue(swept, out var raw)
            ? raw
            : _raw.GetValue(swept, _ => Measure(ratio, AxisHz, _lastSwept.Wiring, raw: true, _lastSwept.Sweeps));
    }

    private Complex[] Measure(Ratio parameter, double[] axisHz, Wiring wiring, bool raw, int sweeps = 1)
    {
        var clean =
            Receivers is not null ? Receivers(parameter, axisHz, raw)
            : parameter.IsSwitchTerm ? Bench.SwitchTerm(parameter.Receiver, axisHz)
            : Bench.Read(wiring, new(parameter.Receiver, parameter.Source), axisHz, raw);
        if (
            (!SourceOn || Operator.Has(Fault.SourceOff) || Hidden[Fault.FrequencyOffset])
            && parameter.Source != parameter.Receiver
        )
        {
            return Noisy(new Complex[SweptPoints], sweeps);
        }

        // With no calibration of the user, the factory's is left, and the cables' loss is part of every reading.
        double factor =
            (Corrected || raw ? 1 : Decibel.Magnitude(1.5))
            * (
                parameter.Source == parameter.Receiver
                    ? 1
                    : Hidden.Transmission * Decibel.Magnitude(Options.DriftDb * Operator.Hookups)
            );
        clean = factor == 1 ? clean : Array.ConvertAll(clean, value => value * factor);
        return Options.Ideal ? clean : Noisy(clean, sweeps);
    }

    private Complex[] Noisy(Complex[] clean, int sweeps)
    {
        var noisy = new Complex[clean.Length];
        int at = 0;
        foreach (var stretch in Stretches)
        {
            _noise
                .Add(
                    clean[at..(at + stretch.Points)],
                    stretch.BandwidthHz / sweeps,
                    SegmentPowers && SweepType == "SEGM" ? SegmentPowerDbm : PowerDbm
                )
                .CopyTo(noisy, at);
            at += stretch.Points;
        }

        return noisy;
    }

    private void TouchPanel()
    {
        if (_touchedIn == Operator.Hookups)
        {
            return;
        }

        _touchedIn = Operator.Hookups;
        StopHz = Operator.Has(Fault.AxisChanged) ? (StartHz + StopHz) / 2 : StopHz;
        Segments.LastOrDefault()?.StopHz *= Operator.Has(Fault.AxisChanged) ? 0.99 : 1;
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
