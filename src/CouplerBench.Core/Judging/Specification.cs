using CouplerBench.Core.Sequences;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;
using CouplerBench.Rf.Networks;

namespace CouplerBench.Core.Judging;

public enum DecisionRule
{
    /// <summary>The reading decides.</summary>
    Simple,

    /// <summary>A pass needs the whole interval inside the limit.</summary>
    Guarded,

    /// <summary>An interval that crosses the limit gives a conditional outcome.</summary>
    Conditional,
}

/// <summary>The least error correction that a sequence is content with.</summary>
public enum CalibrationNeed
{
    Required,

    /// <summary>A response or a one-path calibration will do.</summary>
    Partial,

    /// <summary>An uncorrected unit may pass, without a certificate.</summary>
    Optional,
}

/// <summary>The load and power for which a run gives its error ranges.</summary>
public sealed record MeterLoad(double Rho, double PowerW)
{
    /// <summary>VSWR 1.5 at 100 W, as in the application note.</summary>
    public static MeterLoad Usual { get; } = new(0.2, 100);
}

/// <summary>
/// What to make of a measurement: the part of a sequence that a file or a stored run can be held to as well.
/// </summary>
public sealed record Specification(double FromHz, double ToHz, DirectivityDefinition Definition)
{
    /// <summary>The paths to report on; null for all that the data holds.</summary>
    public IReadOnlySet<SignalPath>? Paths { get; init; }

    public IReadOnlyList<Limit> Limits { get; init; } = [];

    /// <summary>The limits on the operator's answers.</summary>
    public IReadOnlyList<Limit> AnswerLimits { get; init; } = [];

    /// <summary>The limits on the change since an earlier stage.</summary>
    public IReadOnlyList<Limit> ChangeLimits { get; init; } = [];

    public int LimitCount => Limits.Count + AnswerLimits.Count + ChangeLimits.Count;

    /// <summary>The quantities that the steps or the limits name.</summary>
    public IReadOnlyList<Quantity> Named { get; init; } = [];

    public PortNames PortNames { get; init; } = PortNames.None;

    public DecisionRule Rule { get; init; }

    /// <summary>The loads that the sweeps can measure are taken out.</summary>
    public bool CorrectsLoads { get; init; }

    public CalibrationNeed Calibration { get; init; }

    /// <summary>Evidence that is unknown bars a pass.</summary>
    public bool EvidenceRequired { get; init; }

    /// <summary>The sweep that the sequence plans; null for a file that is read without a sequence.</summary>
    public SweepSettings? Sweep { get; init; }

    internal Band Band => new(FromHz, ToHz);

    /// <summary>Null where nothing is judged, and any impedance will do.</summary>
    public double? ImpedanceOhm { get; init; }

    public MeterLoad Load { get; init; } = MeterLoad.Usual;

    /// <summary>With only the limits that these sweeps can answer.</summary>
    internal Specification Reaching(Measurement measurement)
    {
        var paths = measurement
            .Sweeps.SelectMany(sweep => sweep.Readings)
            .Where(reading => !reading.Witness)
            .Select(reading => reading.Path)
            .ToHashSet();
        return this with
        {
            Paths = paths,
            Limits = [.. Limits.Where(limit => limit.Channel.Paths(Definition).All(paths.Contains))],
        };
    }
}
