namespace CouplerBench.Core.Problems;

/// <summary>What to do about a problem. A terminal and a page each have their own words for it.</summary>
public enum Remedy
{
    Calibrate,
    CalibrateForCheck,
    AcceptReference,
    CheckBench,
    RepairBench,
    Resume,
    AllowRetest,
    TestEarlierStage,
    CalibrateEquipment,
    AllowLonger,
    ChooseDriver,
    AddInstrument,
    DescribeBench,
    NameBench,
    MeasureOnDescribedBench,
    NameStation,
    NameDatabase,
    UseStationDatabase,
    Verify,
    Sync,
    RestoreDatabase,
    StoreRescueFile,
    ListRuns,
    Amend,
    SelectSimulated,
    ConfirmEveryStep,
    ReleaseSequence,
}
