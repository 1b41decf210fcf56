using CouplerBench.Campaigns.Plant.Invariants;
using CouplerBench.Campaigns.Plant.Model;
using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Imports;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.History;
using CouplerBench.Operations.Standings;
using CouplerBench.Reports.Exports;
using CouplerBench.Rf.Input;

namespace CouplerBench.Campaigns.Plant.Work;

/// <summary>What QA does with stored runs.</summary>
internal sealed class QaWork(Site site)
{
    private readonly List<(string RunId, byte[] File)> _exports = [];

    /// <summary>Nobody voids the record that showed a real fault.</summary>
    public void Void()
    {
        if (
            site.AnyRun(run => run is { Void: false, FoundChange: false } && (run.IsOfUnit || !run.Misread))
            is not { } run
        )
        {
            return;
        }

        site.StationOf(run).Desk.Runs.Void(run.Id, "A slip", "QA");
        site.Model = site.Model.Changing(each => each.Id == run.Id, each => each with { Void = true });
        site.Happened($"{site.NameOf(run.Id)} is voided");
    }

    public void Clear()
    {
        if (site.AnyRun(run => run.IsOfUnit && site.Model.StateOf(run) == StandingState.Suspect) is not { } run)
        {
            return;
        }

        site.StationOf(run).Desk.Runs.Clear(run.Id, "Looked into", "QA");
        var cleared = run.Cleared.Union(site.Model.Causes(run));
        site.Model = site.Model.Changing(each => each.Id == run.Id, each => each with { Cleared = cleared });
        site.Happened($"{site.NameOf(run.Id)} is cleared");
    }

    public void Rejudge()
    {
        if (site.AnyRun(run => run is { IsOfUnit: true, HasResult: true }) is not { } run)
        {
            return;
        }

        bool tight = site.Dice.OneIn(2);
        var limits = SequenceFile.ReadText(site.Files.In(SetupFiles.SequenceName(run.Detail.Stage, tight)));
        var record = new Reevaluator(site.StationOf(run).Desk, limits) { Store = true }.Judge(run.Id);
        site.Stored(Derived(record, run), $"{site.NameOf(run.Id)} is judged again{(tight ? ", tightly" : "")}");
        if (record.Sequence!.Text == run.Shown.Sequence!.Text && IsComparedAlike(record, run))
        {
            SameData.Require(run.Shown, record, "re-evaluated", asFound: true);
        }
    }

    public void Export()
    {
        if (site.AnyRun(run => run is { IsOfUnit: true, HasResult: true }) is not { } run)
        {
            return;
        }

        using var file = new MemoryStream();
        new ExportService(site.StationOf(run).Desk, ExportFormat.Touchstone, traces: false).One(run.Id).Write(file);
        _exports.Add((run.Id, file.ToArray()));
        site.Happened($"{site.NameOf(run.Id)} is exported");
        if (site.Dice.OneIn(2))
        {
            Import(_exports[^1]);
        }
    }

    /// <summary>Much may have happened to the file's run since it was exported.</summary>
    public void Import()
    {
        _exports.RemoveAll(export => !site.Model.Holds(export.RunId));
        if (_exports.Count > 0)
        {
            Import(site.Dice.Any(_exports));
        }
    }

    private static bool IsComparedAlike(RunRecord record, Entry source) =>
        (record.Detail.ComparedWith ?? []).SequenceEqual(source.Detail.ComparedWith ?? []);

    private static Entry Derived(RunRecord record, Entry source) =>
        new(record, source.Station) { Source = source.Id, Purpose = source.Purpose };

    private void Import((string RunId, byte[] File) export)
    {
        var run = site.Model[export.RunId];
        var (station, sequence) = (site.StationOf(run), SequenceFile.Restore(run.Shown));
        var importer = new Importer(sequence, station.Options.Bench, site.Clock)
        {
            Answers = run.Detail.Answers,
            EarlierStagesOf = UnitService.EarlierStages(sequence, station.Options),
        };
        var source = DataSource.Read(new MemoryStream(export.File), "unit.s4p", hash: true);
        var labels = new RunLabels(run.Shown.Run.Serial, "L1") { Purpose = run.Purpose };
        RunRecord record;
        try
        {
            record = station.Desk.Runs.Store(importer.Matrix(source, "1,2,3,4", labels));
        }
        catch (InputException) when (run.Shown.Findings.Any(finding => finding.Is(FindingCode.Insisted)))
        {
            // A wrong hook-up can read as gain, and a file with gain is refused.
            site.Tally.Count("exports of a wrong hook-up refused");
            return;
        }

        site.Stored(Derived(record, run), $"the export of {site.NameOf(run.Id)} is imported");
        if (IsComparedAlike(record, run))
        {
            SavedAsFiles.Require(site, run.Shown, importer);
        }

        // The file of a run that was in doubt says so, and cannot pass.
        if (IsComparedAlike(record, run) && !record.Findings.Any(finding => finding.Is(FindingCode.ExportInDoubt)))
        {
            SameData.Require(run.Shown, record, "exported and imported", asFound: false);
        }
    }
}
