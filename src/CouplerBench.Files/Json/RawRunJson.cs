using System.Numerics;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Files.Json;

/// <summary>All that is known of a run: its record, its files and its raw complex traces.</summary>
public sealed class RawRunJson(RunRecord record) : RunRecordJson(record)
{
    public string? SequenceText => Record.Sequence?.Text;

    public string? BenchText => Record.Bench?.File.Text;

    public IReadOnlyList<SourceText> BenchFiles => Record.Bench?.LoadData ?? [];

    public MeasurementJson? Raw => Record.Measurement is { } data ? new(data) : null;

    public MeasurementJson? RawAsFound => Record.AsFound is { } found ? new(found.Measurement) : null;

    public IEnumerable<RawSweepJson> Uncorrected => Record.RawSweeps.Select(sweep => new RawSweepJson(sweep));
}

public sealed class MeasurementJson(Measurement measurement)
{
    public double ImpedanceOhm => measurement.ImpedanceOhm;

    public double[] FrequencyHz => measurement.FrequencyHz;

    public IEnumerable<SweepJson> Sweeps => measurement.Sweeps.Select(sweep => new SweepJson(sweep));
}

public sealed class SweepJson(Sweep sweep)
{
    public string Hookup => sweep.Hookup.ToString();

    public bool Insisted => sweep.Insisted;

    public IEnumerable<ReadingJson> Readings => sweep.Readings.Select(reading => new ReadingJson(reading));
}

public sealed class ReadingJson(Reading reading)
{
    public Port From => reading.Path.From;

    public Port To => reading.Path.To;

    public bool Witness => reading.Witness;

    public bool HasPhase => reading.HasPhase;

    public IEnumerable<double> Re => reading.Values.Select(value => value.Real);

    public IEnumerable<double> Im => reading.Values.Select(value => value.Imaginary);
}

public sealed class RawSweepJson(RawSweep sweep)
{
    public string Label => sweep.Label;

    public double[] FrequencyHz => sweep.Data.FrequencyHz;

    public IEnumerable<ParameterJson> Parameters =>
        sweep.Data.Parameters.Select(each => new ParameterJson(each.Key, each.Value));
}

public sealed class ParameterJson(SParameter parameter, Complex[] values)
{
    public int Receiver => parameter.Receiver;

    public int Source => parameter.Source;

    public IEnumerable<double> Re => values.Select(value => value.Real);

    public IEnumerable<double> Im => values.Select(value => value.Imaginary);
}
