namespace CouplerBench.Simulator;

/// <summary>What can be made to go wrong, by <c>--sim fault=NAME</c>.</summary>
internal enum Fault
{
    // The operator
    OpenCable,
    MissingLoad,
    NotReversed,
    WrongOrder,

    // The front panel
    SourceOff,
    CorrectionOff,
    CorrectionInterpolated,
    CorrectionUnknown,
    AxisChanged,
    BandwidthChanged,
    PowerChanged,
    AveragingChanged,
    TraceChanged,

    // The analyzer
    Zeros,
    Nan,
    NoValue,
    ShortTrace,
    StaleTrace,
    ErrorQueue,

    // The link
    Timeout,
    LateReply,
    DroppedLink,
}
