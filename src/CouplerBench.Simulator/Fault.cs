namespace CouplerBench.Simulator;

/// <summary>What can be made to go wrong, by <c>--sim fault=NAME</c>.</summary>
internal enum Fault
{
    // The operator
    OpenCable,
    MissingLoad,
    NotReversed,
    WrongOrder,
    PoorContact,
    WrongStandard,
    SameStandard,

    // The bench
    WornCable,
    StuckRelay,

    // The front panel
    SourceOff,
    CorrectionOff,
    CorrectionInterpolated,
    CorrectionUnknown,
    CorrectionOnePath,
    CorrectionOtherPorts,
    FactoryCalibration,
    AxisChanged,
    BandwidthChanged,
    PowerChanged,
    AveragingChanged,
    TraceChanged,
    PortExtension,
    Fixture,
    Offset,
    TraceMath,
    PowerUncoupled,
    PowerSlope,
    FrequencyOffset,
    OtherImpedance,
    PointTrigger,
    ExternalTrigger,
    PausedTrace,
    SegmentPower,
    NoInterpolation,
    FewTraces,

    // The analyzer
    Zeros,
    Nan,
    NoValue,
    ShortTrace,
    StaleTrace,
    PartialSweep,
    Unlevelled,
    ErrorQueue,
    EndsEarly,
    NoDevice,
    NoSerial,
    SmallQueue,
    OneAnswer,
    EmptyLine,

    // The link
    Timeout,
    LateReply,
    DroppedLink,
}
