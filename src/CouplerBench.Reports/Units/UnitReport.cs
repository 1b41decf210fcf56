using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Runs;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Units;

namespace CouplerBench.Reports.Units;

/// <summary>A unit's page, and lists of units.</summary>
public static class UnitReport
{
    public static IEnumerable<Block> Of(UnitHistory history)
    {
        var unit = history.Unit;
        return
        [
            new Paragraph($"Status: {unit.Status.Word().ToUpperInvariant()}", StandingText.ToneOf(unit.Status)),
            new Paragraph(unit.Text),
            .. unit.Key.Simulated ? [new Paragraph(ReportText.Simulated, Tone.Caution)] : Array.Empty<Block>(),
            .. unit.Production is [{ Name: null }] ? [] : new Block[] { new Heading("Stages"), Stages(unit) },
            new Heading("Timeline"),
            Timeline(history),
        ];
    }

    public static string Address(UnitKey unit) =>
        $"/units?serial={Uri.EscapeDataString(PlainText.Reversible(unit.Serial))}"
        + (unit.Part is null ? "" : $"&part={Uri.EscapeDataString(PlainText.Reversible(unit.Part))}");

    public static Table List(IEnumerable<Unit> units)
    {
        static Row Line(Unit unit) =>
            new(
                [
                    PlainText.Reversible(unit.Key.Serial),
                    (unit.Key.Part ?? "") + (unit.Key.Simulated ? " (simulated)" : ""),
                    Formats.Local(unit.Runs[0].Started),
                    unit.Text,
                    unit.Status.Word(),
                ],
                StandingText.ToneOf(unit.Status),
                Address(unit.Key)
            );

        return new Table(["Serial", "Part", "Latest run", "Why", "Status"], [.. units.Select(Line)]);
    }

    /// <summary>"97 pass, 2 fail and 1 incomplete".</summary>
    public static string Tally(IEnumerable<UnitStatus> statuses) =>
        PlainText.List(
            statuses
                .CountBy(status => status)
                .OrderBy(count => (count.Key != UnitStatus.Pass, count.Key))
                .Select(count => $"{count.Value} {count.Key.Word()}")
        );

    private static Table Stages(Unit unit)
    {
        static Row Line(StageResult stage) =>
            new(
                [
                    stage.Name ?? "",
                    stage.Run?.ShortId ?? "",
                    stage.Run is null ? "" : Formats.Local(stage.Run.Started),
                    stage.Run?.Station ?? "",
                    stage.Run is null ? "to be tested" : stage.Status.Word(),
                ],
                StandingText.ToneOf(stage.Status),
                LinkTo(stage.Run)
            );

        return new Table(["Stage", "Run", "Started", "Station", "Result"], [.. unit.Production.Select(Line)]);
    }

    /// <summary>Oldest first. Whatever a clock said, nothing stands before the run that it belongs to.</summary>
    private static Table Timeline(UnitHistory history)
    {
        var runs = RunOrder.NewestFirst(history.Unit.Runs);
        runs.Reverse();
        var (events, latest) = (new List<(DateTimeOffset Time, Row Row)>(), DateTimeOffset.MinValue);
        foreach (var run in runs)
        {
            latest = run.Started > latest ? run.Started : latest;
            events.AddRange(EventsOf(run, history).Select(each => (each.Time > latest ? each.Time : latest, each.Row)));
        }

        var rows = events.OrderBy(each => each.Time).Select(each => each.Row);
        return new Table(["Run", "Time", "Event", "By", "Outcome"], [.. rows]);
    }

    private static IEnumerable<(DateTimeOffset Time, Row Row)> EventsOf(Run run, UnitHistory history)
    {
        (DateTimeOffset, Row) Event(DateTimeOffset time, string what, string? by, string outcome, Tone tone) =>
            (time, new Row([run.ShortId, Formats.Local(time), what, by ?? "", outcome], tone, LinkTo(run)));

        var assessed = run with { Unit = history.Unit };
        string lot = run.Lot is null ? "" : $", lot {run.Lot}";
        yield return Event(
            run.Started,
            $"{ReportText.Capital(run.Kind.Word())} on {run.Station}{lot}",
            run.Operator,
            StandingText.Headline(assessed),
            StandingText.ToneOf(assessed)
        );

        var remarks = history.Remarks.Where(remark =>
            remark.RunId == run.Id && remark.Kind is not (RemarkKind.Draft or RemarkKind.Decision)
        );
        foreach (var remark in remarks)
        {
            yield return Event(remark.Time, RunReport.Title(remark.Kind), remark.Author, remark.Wording, Tone.Plain);
        }

        foreach (var line in history.Certificates.Where(line => line.Entry.RunId == run.Id))
        {
            var tone = line.IsValid ? Tone.Plain : Tone.Caution;
            yield return Event(line.Entry.Issued, $"Certificate {line.Entry.Number}", null, line.Standing, tone);
        }
    }

    /// <summary>Another station's run has no page here.</summary>
    private static string? LinkTo(Run? run) => run is { FromPlant: false } ? $"/runs/{run.Id}" : null;
}
