using CouplerBench.Core.Findings;
using CouplerBench.Core.Judging;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;
using CouplerBench.Rf.Input;
using CouplerBench.Rf.Measurements;
using CouplerBench.Sequencer;

namespace CouplerBench.Web.Station;

/// <summary>What the operator chose at the start of the shift.</summary>
/// <param name="File">The sequence's name in the folder.</param>
public sealed record Job(string File, Sequence Sequence, string? Operator, string? Lot)
{
    /// <summary>The part, where it chooses a row of a family.</summary>
    public string? Row => Sequence.PartRow is null ? null : Sequence.Part;

    /// <summary>The gauge study that the station leads instead of production.</summary>
    public GaugePlan? Study { get; init; }
}

/// <summary>What the station is waiting for.</summary>
public enum Awaiting
{
    Nothing,
    Serial,
    Enter,
    Answer,
    Decision,
    Adjustment,
}

/// <param name="Altered">Runs that are set aside, since their records are damaged.</param>
public sealed record LotCount(int Units, double FirstPassYield, int Altered);

/// <summary>A status line's text, and whether it needs attention.</summary>
public sealed record Status(string Text, Tone Tone);

/// <summary>
/// Everything on the station's screen. All of it lives on the server, so a reload or a second tab shows the same.
/// </summary>
public sealed record StationView(string Station, bool Simulated)
{
    public Job? Job { get; init; }

    /// <summary>Stands in for the job while a stored run is measured again, and at its verdict.</summary>
    public Job? Rerun { get; init; }

    public Awaiting Awaiting { get; init; } = Awaiting.Serial;

    /// <summary>Names the present prompt. An answer to any other is ignored.</summary>
    public string PromptId { get; init; } = Guid.NewGuid().ToString("N");

    /// <summary>The unit under test.</summary>
    public string? Serial { get; init; }

    /// <summary>What it is tested with.</summary>
    public Sequence? Sequence { get; init; }

    public string? Instruction { get; init; }

    public Hookup? Hookup { get; init; }

    public IReadOnlyList<Port> Moved { get; init; } = [];

    public IReadOnlyList<Port> Suspects { get; init; } = [];

    /// <summary>The calibration standard that is to be put on.</summary>
    public StandardPrompt? Standard { get; init; }

    public TrimPrompt? Trim { get; init; }

    /// <summary>When a doubt may be overruled; null if it may not.</summary>
    public string? Insisting { get; init; }

    public bool YesOrNo { get; init; }

    public Progress? Progress { get; init; }

    public IReadOnlyList<Figure> Plots { get; init; } = [];

    /// <summary>The last unit's run, until the next scan.</summary>
    public Run? Result { get; init; }

    public IReadOnlyList<Evidence> Evidence { get; init; } = [];

    public RunRecord? Record { get; init; }

    public Run? TestedBefore { get; init; }

    public string? Notice { get; init; }

    /// <summary>What holds for the whole unit, and must still be seen at its verdict.</summary>
    public IReadOnlyList<string> Cautions { get; init; } = [];

    /// <summary>Why the last scan was not tested. The verdict before it stays in view.</summary>
    public string? Refusal { get; init; }

    /// <summary>What must be done before another unit can be tested.</summary>
    public Hold? Hold { get; init; }

    /// <summary>What a gauge study needs next.</summary>
    public string? StudyStep { get; init; }

    public LotCount? Lot { get; init; }

    public Status Analyzer { get; init; } = new("connects at the first unit", Tone.Quiet);

    public Status? Plant { get; init; }

    public Status? Backup { get; init; }

    public Status? Label { get; init; }

    /// <summary>Without what belongs to one unit.</summary>
    internal StationView Cleared() =>
        new(Station, Simulated)
        {
            Job = Job,
            Lot = Lot,
            Hold = Hold,
            StudyStep = StudyStep,
            Analyzer = Analyzer,
            Plant = Plant,
            Backup = Backup,
            Label = Label,
        };

    /// <summary>After a scan that was not tested, with the verdict that was shown before it.</summary>
    internal StationView Refusing(string scanned, string reason, StationView before) =>
        Cleared() with
        {
            Result = before.Result,
            Record = before.Record,
            Evidence = before.Evidence,
            Plots = before.Plots,
            Rerun = before.Rerun,
            Cautions = before.Cautions,
            Refusal = $"{PlainText.Quote(scanned)} was NOT tested. {reason}",
        };

    /// <summary>With a run's verdict, and first the plots of what it missed.</summary>
    internal StationView Concluded(RunRecord record)
    {
        var run = record.Run;
        var plots = run.Completed
            ? TracePlot.ByQuantity(
                record.FrequencyHz,
                record.Traces,
                [.. run.Checks.Select(check => check.Limit)],
                run.PortNames
            )
            : [];
        var missed = run
            .Checks.Where(check => check.Verdict != CheckVerdict.Pass)
            .Select(check => ReportText.Title(check.Channel with { Port = null }))
            .ToList();
        return Cleared() with
        {
            Result = run,
            Record = record,
            Evidence = run.Completed ? record.Evidence : [],
            Simulated = run.Simulated,
            TestedBefore = TestedBefore,
            Rerun = Rerun,
            Notice = Notice,
            Cautions = Cautions,
            Plots =
            [
                .. plots
                    .OrderBy(plot =>
                        !missed.Exists(name => plot.Description.StartsWith(name, StringComparison.Ordinal))
                    )
                    .Take(2)
                    .Cast<Figure>(),
            ],
        };
    }
}
