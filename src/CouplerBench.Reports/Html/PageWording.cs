using CouplerBench.Core.Problems;
using CouplerBench.Rf.Input;

namespace CouplerBench.Reports.Html;

/// <summary>
/// Words a problem for the reader of a page, who types no command and is shown no path of the server.
/// </summary>
public static class PageWording
{
    private static readonly Dictionary<string, Remedy> Remedies = Enum.GetValues<Remedy>()
        .ToDictionary(remedy => remedy.Word());

    public static string Of(Problem problem) => string.Concat(problem.Parts.Select(Of)).TrimEnd();

    private static string Of(ProblemPart part) =>
        part.Kind switch
        {
            ProblemPartKind.Field => $"“{LabelOf(part.Name)}”",

            // A run from a Windows station may be shown by a server on Linux.
            ProblemPartKind.File => part.Text[(part.Text.LastIndexOfAny(['/', '\\']) + 1)..],
            ProblemPartKind.Cause => "see the log for the cause",

            // A run that a later version stored may name a remedy that this one does not know.
            ProblemPartKind.Remedy => Remedies.TryGetValue(part.Name ?? "", out var remedy) ? Of(remedy) : "",
            _ => part.Text,
        };

    private static string? LabelOf(string? field) =>
        field switch
        {
            "force" => "Reset a password, or change an account",
            "answer" => "answers",
            _ => field?.Replace('-', ' '),
        };

    private static string Of(Remedy remedy) =>
        remedy switch
        {
            Remedy.Calibrate => "Calibrate the bench.",
            Remedy.CalibrateForCheck => "Calibrate for the check standard's sweep.",
            Remedy.AcceptReference => "QA can make one on the Bench page.",
            Remedy.CheckBench => "Measure the check standard.",
            Remedy.RepairBench => "Mend the bench, then measure the check standard again.",
            Remedy.Resume => "Find the cause. QA can then resume on the Bench page.",
            Remedy.AllowRetest => "QA can allow one more on the Bench page.",
            Remedy.TestEarlierStage => "Test that stage first.",
            Remedy.CalibrateEquipment => "Have it calibrated, or ask a test engineer to allow its use.",
            Remedy.AllowLonger => "Check the instrument's screen, or ask a test engineer to allow longer.",
            Remedy.ChooseDriver => "Ask a test engineer to name a driver in the bench file.",
            Remedy.AddInstrument => "Add it under `instruments` in the station's bench file.",
            Remedy.DescribeBench => "Describe the bench in its bench file, or use decision-rule: simple.",
            Remedy.NameBench => "",
            Remedy.MeasureOnDescribedBench => "It comes from the bench stored with the run, so measure again on a "
                + "bench that is described.",
            Remedy.NameStation => "",
            Remedy.NameDatabase => "Ask an administrator to start the station on another file.",
            Remedy.UseStationDatabase => "on the station that holds the run, and reach the plant from there.",
            Remedy.Verify => "Ask an administrator to verify the database.",
            Remedy.Sync => "Ask an administrator to sync with the plant first.",
            Remedy.RestoreDatabase => "Ask an administrator to restore a backup, or to recover what is left.",
            Remedy.StoreRescueFile => ", which an administrator can recover",
            Remedy.ListRuns => "The Runs page lists them.",
            Remedy.Amend => "Replace it with an amendment",
            Remedy.SelectSimulated => "Tick “Simulated” to select them.",
            Remedy.ConfirmEveryStep => "",
            Remedy.ReleaseSequence => "QA can release it on the Sequences page.",
            Remedy.EvaluateAgain => "Evaluate the run again under Re-judge, and store the result.",
            Remedy.Sign => "It needs an approver whose account has a signing key.",
            _ => throw new ArgumentOutOfRangeException(nameof(remedy)),
        };
}
