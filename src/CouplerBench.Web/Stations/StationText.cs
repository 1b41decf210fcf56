using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Operations.Labels;
using CouplerBench.Operations.Maintenance;
using CouplerBench.Operations.Stations;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Html;
using CouplerBench.Rf.Input;

namespace CouplerBench.Web.Stations;

/// <summary>A line of the station's status bar.</summary>
internal sealed record StatusLine(string Text, Tone Tone);

/// <summary>The page's words for the station's state.</summary>
internal static class StationText
{
    private const string NotConnected = "not connected; tries at the next unit";

    public static StatusLine Of(AnalyzerLink link) =>
        link switch
        {
            AnalyzerLink.Connected => new("connected", Tone.Good),
            AnalyzerLink.Lost => new(NotConnected, Tone.Bad),
            AnalyzerLink.Closed => new(NotConnected, Tone.Quiet),
            _ => new("connects at the first unit", Tone.Quiet),
        };

    public static StatusLine? Of(PlantStatus? plant) =>
        plant switch
        {
            null => null,
            { Backlog: null } => new("the station's database cannot be read", Tone.Bad),
            { Failure: { } failure } => new($"{plant.Backlog} waiting; {PageWording.Of(failure)}", Tone.Caution),
            { Conflict: { } conflict } => new($"conflict, {PageWording.Of(conflict)}", Tone.Bad),
            { Backlog: 0 } => new("up to date", Tone.Good),
            _ => new($"{plant.Backlog} waiting", Tone.Good),
        };

    public static StatusLine? Of(BackupStatus? backup) =>
        backup switch
        {
            null => null,
            { Failure: { } failure } => new($"failed: {PageWording.Of(failure)}", Tone.Bad),
            { HasDamagedRecords: true } => new(
                $"damaged records are set aside. {PageWording.Of(Remedy.Verify.Advice())}",
                Tone.Bad
            ),
            _ => new("made today", Tone.Good),
        };

    public static StatusLine? Of(LabelStatus? labels) =>
        labels switch
        {
            null => null,
            { Missing: [] } => new($"sent for {PlainText.Printable(labels.LastSerial)}", Tone.Good),
            { Missing: [var only] } => new(PageWording.Of(only.Cause), Tone.Bad),
            { Missing: var all } => new(
                $"{all.Count} labels are missing: "
                    + $"{PlainText.List(all.Select(each => PlainText.Printable(each.Run.Serial)))}. "
                    + $"{PageWording.Of(all[^1].Cause)} F8 prints them.",
                Tone.Bad
            ),
        };

    public static string Of(Remedy step) =>
        step switch
        {
            Remedy.CheckBench or Remedy.RepairBench => "Measure the check standard",
            Remedy.AcceptReference => "Make a reference",
            Remedy.Resume => "Resume",
            _ => "Calibrate",
        };

    public static string Of(IReadOnlyList<Remedy> due) =>
        due.Count == 1
            ? "1 step is left."
            : $"{due.Count} steps are left: {string.Join(", then ", due.Select(step => Of(step).ToLowerInvariant()))}.";

    /// <param name="banner">The hold that the page shows with its remedy, so that it need not be said twice.</param>
    public static Problem Of(Refusal refusal, Hold? banner = null)
    {
        var reason = refusal.Hold is not null && refusal.Hold == banner ? "" : refusal.Reason;
        return $"{PlainText.Quote(refusal.Scanned)} was NOT tested. {reason}";
    }
}
