using System.Text.RegularExpressions;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Sequences;
using CouplerBench.Instruments.Analyzers;
using CouplerBench.Instruments.Scpi;

namespace CouplerBench.Instruments.Drivers;

/// <summary>The names are a driver file's keys, in the order the settings are sent.</summary>
internal enum Setting
{
    Spacing,
    Start,
    Stop,
    Points,
    IfBandwidth,
    Power,
    Averages,
}

/// <summary>What an analyzer may be able to tell. Each is tried once, and dropped if it goes unanswered.</summary>
internal enum Fact
{
    Ports,
    MinFrequency,
    MaxFrequency,
    Impedance,
    SweepTime,
    CalibrationName,
    CalibrationType,
    CalibrationDate,

    /// <summary>How many traces a channel can hold, where that is a setting of the unit.</summary>
    Traces,

    /// <summary>Asked only if the identity holds a placeholder.</summary>
    Serial,
}

internal enum DataFormat
{
    /// <summary>Blocks of doubles, in the byte order that the frequency axis shows.</summary>
    Float64,

    /// <summary>For an analyzer that has no binary axis to show the order.</summary>
    Float64BigEndian,

    Ascii,

    /// <summary>Text with frequency, real and imaginary part for each point.</summary>
    Triples,
}

/// <summary>A query whose reply must hold some text.</summary>
internal sealed record Expectation(string Query, string Reply, string? Otherwise);

internal sealed record SettingCommands(string Set, string Get);

internal sealed record TraceCommands(
    int Most,
    string? List,
    string[] Remove,
    string[] Count,
    string[] Define,
    Expectation? Confirm,
    string[] Read
)
{
    /// <summary>All traces and the state are asked for in one message.</summary>
    public bool Together { get; init; }

    /// <summary>The number of our first trace, where ours stand beside the user's by number and not by name.</summary>
    public int? First { get; init; }

    /// <summary>Our traces in the answer to <see cref="List"/>.</summary>
    public IEnumerable<string> OursAmong(string listed) =>
        listed
            .Split(',')
            .Select(ScpiText.Unquote)
            .Where(trace =>
                trace.StartsWith(TraceSlot.Prefix, StringComparison.Ordinal)
                || (int.TryParse(trace, out int number) && number >= First && number < First + Most)
            );

    /// <summary>A trace as <see cref="List"/> would give it.</summary>
    public string Listed(TraceSlot slot) => First is null ? slot.Name : $"{slot.Number}";

    public IEnumerable<string> Removal(string listed) =>
        Template.Fill(Template.Fill(Remove, "name", listed), "trace", listed);
}

/// <summary>
/// Without <paramref name="Averaged"/>, <paramref name="Single"/> is repeated after <paramref name="RestartAverage"/>.
/// </summary>
internal sealed record SweepCommands(
    string[] Single,
    string[] Averaged,
    string[] RestartAverage,
    string[] AveragingOn,
    string[] AveragingOff,
    string? AveragingState
);

internal sealed record CorrectionQuery(string Query, Regex On, Regex Off, Regex? Interpolated)
{
    /// <summary>
    /// Asks each trace for its type of calibration, which the next three patterns are matched against.
    /// </summary>
    public string? Type { get; init; }

    /// <summary>The pattern's group, if it has one, is the number of ports.</summary>
    public Regex? FullType { get; init; }

    public Regex? PartialType { get; init; }

    public Regex? NoneType { get; init; }

    /// <summary>
    /// The type is the one last chosen for collecting. It can raise a doubt, and vouches for nothing.
    /// </summary>
    public bool TypeIsHint { get; init; }

    /// <summary>Null where the type itself names the calibrated ports.</summary>
    public string? PortsQuery { get; init; }

    /// <summary>The pattern's group is the list of calibrated ports.</summary>
    public Regex? Ports { get; init; }
}

/// <summary>A query for something that changes a trace unseen.</summary>
/// <param name="Neutral">Matches the reply that means no change. Null where that is zero, OFF or FALSE.</param>
/// <param name="IsOption">An analyzer that refuses the query lacks the feature.</param>
internal sealed record StateQuery(Alteration Of, string Query, Regex? Neutral, bool IsOption);

/// <summary>A table of segments. It is sent in one command as rows, or with commands for each segment.</summary>
/// <param name="Bandwidth">Asks for one segment's bandwidth.</param>
internal sealed record SegmentCommands(string[] Begin, string? Row, string[] Each, string[] End, string? Bandwidth);

/// <summary>
/// How uncorrected data is had: by a read of its own, or with the correction switched off for the while.
/// </summary>
/// <param name="SwitchTerm">The name of the ratio a/b at the receiving port, as a trace is defined with it.</param>
/// <param name="Without">Settings that must be off meanwhile, on the models that have them.</param>
internal sealed record RawCommands(
    string[] Read,
    string[] SwitchOff,
    string[] SwitchOn,
    string? SwitchTerm,
    SettingCommands[] Without
);

/// <summary>An identity which shows that the maker's software runs with no analyzer behind it.</summary>
internal sealed record Absence(Regex Identity, string Advice);

/// <summary>The mode that a multi-purpose instrument must be in. Choosing it again would reset it.</summary>
internal sealed record ModeCommands(string Query, string Reply, string[] Set);

/// <summary>One analyzer family's SCPI, as its driver file gives it.</summary>
public sealed class Driver
{
    internal Driver(SourceText source) => Source = source;

    public SourceText Source { get; }

    public string Name { get; internal init; } = "";

    public string Title { get; internal init; } = "";

    /// <summary>Keys whose commands no manual or public driver confirms.</summary>
    public IReadOnlyList<string> Unconfirmed { get; internal init; } = [];

    internal Regex Identity { get; init; } = null!;

    /// <summary>Whether commands may be joined into one message.</summary>
    internal bool Compound { get; init; }

    /// <summary>A setting may take effect only at the end of its message, so no query may follow it there.</summary>
    internal bool SettingsWait { get; init; }

    /// <summary>Its numbers have so few digits that the points of a quiet trace often repeat.</summary>
    internal bool CoarseData { get; init; }

    /// <summary>It would silently sweep two points where one is asked for.</summary>
    internal bool NeedsTwoPoints { get; init; }

    internal Absence? Absent { get; init; }

    internal int MostCommands { get; init; }

    internal Version? LeastFirmware { get; init; }

    /// <summary>The most power at which the source is levelled.</summary>
    internal double? MostPowerDbm { get; init; }

    internal ModeCommands? Mode { get; init; }

    internal StateQuery[] State { get; init; } = [];

    /// <summary>What this family lacks, or cannot put into the data that the driver reads.</summary>
    internal Alteration[] Immune { get; init; } = [];

    /// <summary>Empties the error queue. Without any, the queue is read until it is empty.</summary>
    internal string[] Clear { get; init; } = [];

    internal string[] Prepare { get; init; } = [];

    internal DataFormat Format { get; init; }

    internal string ErrorQuery { get; init; } = "";

    internal Dictionary<Setting, SettingCommands> Settings { get; init; } = [];

    internal TraceCommands Traces { get; init; } = null!;

    internal SweepCommands Sweep { get; init; } = null!;

    /// <summary>Null where segments are swept one after another.</summary>
    internal SegmentCommands? Segments { get; init; }

    internal RawCommands Raw { get; init; } = null!;

    internal string[] Axis { get; init; } = [];

    internal CorrectionQuery? Correction { get; init; }

    internal Dictionary<Fact, string> Facts { get; init; } = [];

    internal Expectation[] Health { get; init; } = [];

    internal string[] Recall { get; init; } = [];

    internal string[] Release { get; init; } = [];
}
