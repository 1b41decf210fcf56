using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Measurements;

namespace CouplerBench.Core.Sequences;

public abstract record Step(int Line)
{
    /// <summary>The instrument that the step's own text is sent to, if there is one.</summary>
    public string? Instrument => (this as SendStep)?.To ?? (this as AskStep)?.Query?.From;
}

/// <summary>One of a sliding load's positions, counted from 1.</summary>
public sealed record SlidePosition(Port Port, int Number, int Count);

public sealed record ConnectStep(int Line, Hookup Hookup, string? Say, bool Prompt, SlidePosition? Slide = null)
    : Step(Line);

/// <summary>One sweep of these paths.</summary>
public sealed record MeasureStep(
    int Line,
    Hookup Hookup,
    IReadOnlyList<SignalPath> Paths,
    double? IfBandwidthHz,
    int? Averages
) : Step(Line)
{
    public Port? SlidingPort { get; init; }

    public bool OneOfSixPairs { get; init; }

    /// <summary>The step's paths, and the reflections that show whether the hook-up is sound.</summary>
    public IEnumerable<SignalPath> PathsWithWitnesses =>
        Paths.Union(Hookup.AnalyzerPorts.Select(SignalPath.Reflection));

    /// <summary>
    /// The settings that were chosen for a bench, where the sequence leaves the bandwidth to the program.
    /// </summary>
    public SweepSettings? Chosen { get; init; }

    /// <summary>Where a segment and the step both give a bandwidth, the narrower counts.</summary>
    public SweepSettings Settings(SweepSettings sweep) =>
        Chosen
        ?? sweep with
        {
            IfBandwidthHz = IfBandwidthHz ?? sweep.IfBandwidthHz,
            Averages = Averages ?? sweep.Averages,
            Segments = sweep
                .Segments?.Select(segment =>
                    segment with
                    {
                        IfBandwidthHz = new[] { segment.IfBandwidthHz, IfBandwidthHz }
                            .Where(hz => hz > SweepSettings.Auto)
                            .Min()
                            ?? segment.IfBandwidthHz
                            ?? IfBandwidthHz
                            ?? sweep.IfBandwidthHz,
                    }
                )
                .ToList(),
        };
}

/// <summary>
/// Sweeps and shows a quantity until the operator has trimmed it. What was read before is the unit as found.
/// </summary>
/// <param name="Sweep">The part of the quantity that this hook-up reaches.</param>
public sealed record AdjustStep(MeasureStep Sweep, Quantity Quantity, IReadOnlyList<Channel> Channels, string? Say)
    : Step(Sweep.Line);

public sealed record SayStep(int Line, string Text, bool Prompt) : Step(Line);

public sealed record WaitStep(int Line, TimeSpan Time) : Step(Line);

public sealed record SendStep(int Line, string Command, string To) : Step(Line)
{
    /// <summary>The analyzer's name in sequence and bench files.</summary>
    public const string Analyzer = "vna";
}
