namespace CouplerBench.Rf.Calibrations;

/// <summary>The standards of a calibration. One that is not given is ideal.</summary>
public sealed record CalibrationKit
{
    /// <summary>The open, or any second known reflection.</summary>
    public Standard Open { get; init; } = Standard.Open(new OffsetLine());

    /// <summary>The short, or any known reflection.</summary>
    public Standard Shorted { get; init; } = Standard.Shorted(new OffsetLine());

    /// <summary>The load, or any third known reflection.</summary>
    public Standard Load { get; init; } = Standard.Load(new OffsetLine());

    /// <summary>
    /// The thru, with its port 1 on the lower analyzer port. An unknown thru needs only a rough delay here.
    /// </summary>
    public Standard Thru { get; init; } = Standard.Thru(new OffsetLine());

    /// <summary>The ports that have reflections of their own, as a plug's port and a socket's do.</summary>
    internal IReadOnlyDictionary<int, CalibrationKit>? ByPort { get; init; }

    internal CalibrationKit On(int port) => ByPort?.GetValueOrDefault(port) ?? this;
}
