using CouplerBench.Rf.Input;

namespace CouplerBench.Core.Problems;

/// <summary>
/// Remedies in the words of the command line. They live here because stored runs and JSON carry the same words.
/// </summary>
public static class CommandLineWording
{
    public static Problem Advice(this Remedy remedy) =>
        new([new ProblemPart(ProblemPartKind.Remedy, Of(remedy), remedy.Word())]);

    private static string Of(Remedy remedy) =>
        remedy switch
        {
            Remedy.Calibrate => "Calibrate with `couplerbench calibrate SEQUENCE`.",
            Remedy.CalibrateForCheck => "Calibrate for the check standard's sequence with `couplerbench calibrate "
                + "SEQUENCE`.",
            Remedy.AcceptReference => "Make one with `couplerbench check-standard --accept`.",
            Remedy.CheckBench => "Run `couplerbench check-standard`.",
            Remedy.RepairBench => "Mend the bench, then run `couplerbench check-standard`. `couplerbench runs "
                + "--suspect` lists the units at risk.",
            Remedy.Resume => "Find the cause, then run `couplerbench resume --reason TEXT`.",
            Remedy.AllowRetest => "`couplerbench resume --serial SERIAL --reason TEXT` allows one more.",
            Remedy.TestEarlierStage => "Test that stage first, or run `couplerbench sync` on the station that did.",
            Remedy.CalibrateEquipment => "Have it calibrated, or override with --allow-overdue.",
            Remedy.AllowLonger => "Check the instrument's screen, or allow longer with --timeout.",
            Remedy.ChooseDriver => "Choose one with --driver NAME, or write one: `couplerbench init` saves these to "
                + "copy from, docs/reference/drivers.md lists the keys, and --driver FILE loads yours.",
            Remedy.AddInstrument => "Add it under `instruments`, and give --bench.",
            Remedy.DescribeBench => "Describe the bench and give --bench, or use decision-rule: simple.",
            Remedy.NameBench => " (--bench)",
            Remedy.MeasureOnDescribedBench => "It comes from the bench stored with the run, so measure again with "
                + "--bench.",
            Remedy.NameStation => "Check --db and --bench.",
            Remedy.NameDatabase => "Name another file with --db.",
            Remedy.UseStationDatabase => "in a station's own database, and reach the plant's through `sync`. Give "
                + "--db FILE.",
            Remedy.Verify => "Run `couplerbench verify`.",
            Remedy.Sync => "Run `couplerbench sync` first.",
            Remedy.RestoreDatabase => "Restore a backup, or save what is left with `couplerbench recover`.",
            Remedy.StoreRescueFile => ", which `couplerbench recover` stores",
            Remedy.ListRuns => "`couplerbench runs` lists them.",
            Remedy.Amend => "Replace it with `certificate --amends`",
            Remedy.SelectSimulated => "Select them with --simulated, or the page's tick box.",
            Remedy.ConfirmEveryStep => "Give --yes to confirm every step.",
            Remedy.ReleaseSequence => "Release it with `couplerbench release`, or try it with --purpose study.",
            Remedy.EvaluateAgain =>
                "Evaluate the run again with `couplerbench reevaluate --store` and this bench file.",
            Remedy.Sign => "Give --sign.",
            _ => throw new ArgumentOutOfRangeException(nameof(remedy)),
        };
}
