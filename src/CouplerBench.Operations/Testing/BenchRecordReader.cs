using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Line;
using CouplerBench.Core.Problems;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Core.Standings;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.Standings;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Testing;

/// <summary>
/// Fetches what <see cref="Core.Line.Readiness"/> needs. Each calibration is read and solved only once.
/// </summary>
internal sealed class BenchRecordReader(Workspace workspace)
{
    // A bench has few sweeps, so one that is not among so many of its calibrations expired long ago.
    public const int MostCalibrations = 50;

    private readonly Dictionary<string, StoredCalibration> _calibrations = [];

    private Bench Bench => workspace.Bench;

    /// <param name="serial">The unit that is next, if it is tested for production.</param>
    public Readiness Readiness(Sequence sequence, AnalyzerSeen analyzer, string? serial = null)
    {
        var unit = serial is not null && (sequence.Stage is not null || Bench.StopAfter?.Retests is not null)
            ? workspace
                .Standings(Depth.Listed, askPlant: sequence.Stage is not null)
                .UnitBefore(new UnitKey(sequence.Part, serial, analyzer.Simulated), sequence.Stages)
            : null;
        var records = OfBench(sequence, analyzer) with
        {
            LatestRuns = LatestRuns(analyzer.Simulated),
            TestsOfUnit =
                [.. unit?.Runs.Where(run => !run.FromPlant && StopRule.CountsAsTest(run, sequence.Stage)) ?? []],
            EarlierStages = unit?.KnownStagesBefore(sequence.Stage) ?? [],
            ResumedAfter = unit is null ? 0 : workspace.History.LastWith(RemarkKind.Resume, Bench.Station),
        };
        var now = workspace.Clock.GetUtcNow();
        var readiness = Core.Line.Readiness.Of(Bench, records, now);

        // The check standard's sequence is read only when a check may be what comes next.
        return
            readiness.Hold is { NeedsBenchCheck: true } or { Remedy: Remedy.Calibrate } && Bench.Calibration is not null
            ? Core.Line.Readiness.Of(Bench, records with { CalibrationForCheck = CalibrationForCheck(analyzer) }, now)
            : readiness;
    }

    /// <summary>Before a sequence is chosen: all that holds for every one of them.</summary>
    public Readiness Readiness(AnalyzerSeen analyzer)
    {
        var records = new BenchRecords
        {
            LastCheck = LastCheck(analyzer.Simulated),
            LatestRuns = LatestRuns(analyzer.Simulated),
        };
        return Core.Line.Readiness.Of(Bench with { Calibration = null }, records, workspace.Clock.GetUtcNow());
    }

    /// <summary>The records of the bench itself, without those that its stop rules and a unit's stages go by.</summary>
    public BenchRecords OfBench(Sequence sequence, AnalyzerSeen analyzer)
    {
        var calibration = Calibration(sequence, analyzer);
        return new BenchRecords
        {
            Calibration = calibration,
            LastCheck = LastCheck(analyzer.Simulated),
            SinceCalibration = calibration.Run is { } run ? Since(run) : [],
        };
    }

    public LatestCalibration Calibration(Sequence sequence, AnalyzerSeen analyzer)
    {
        var latest = Calibrations(analyzer).FirstOrDefault(each => each.Calibration?.Scope.Covers(sequence) != false);
        return latest is null ? LatestCalibration.None : latest with { Run = Assessed(latest.Run!) };
    }

    /// <summary>The last sound calibration that a new one can be compared with.</summary>
    public StoredCalibration? Previous(CalibrationScope scope, AnalyzerSeen analyzer) =>
        Calibrations(analyzer)
            .Where(each => each.Run!.Marks.VoidReason is null)
            .Select(each => each.Calibration)
            .FirstOrDefault(earlier =>
                earlier?.Scope.ImpedanceOhm == scope.ImpedanceOhm
                && scope.Sweeps.Any(sweep => earlier.Scope.IndexOf(sweep) >= 0)
            );

    /// <summary>
    /// Newest first. An older calibration was replaced for a reason, so a damaged one is listed, and bars those before
    /// it.
    /// </summary>
    private IEnumerable<LatestCalibration> Calibrations(AnalyzerSeen analyzer) =>
        from run in Bench.Calibration is null
            ? []
            : Newest(RunKind.Calibration, analyzer.Simulated).Take(MostCalibrations)
        where run.Completed || run is { Altered: true, Marks.VoidReason: null }
        let calibration = Load(run)
        where calibration is null || analyzer.Used is null || calibration.IsOfAnalyzer(analyzer.Used)
        select new LatestCalibration(run, calibration);

    private IEnumerable<Run> Newest(RunKind kind, bool simulated) =>
        workspace.History.OfBench(kind, Bench.Station, simulated, long.MaxValue, after: false);

    /// <summary>Reads no further back than the last check through the calibration.</summary>
    private IEnumerable<Run> Since(Run calibration)
    {
        IEnumerable<Run> Later(RunKind kind) =>
            Newest(kind, calibration.Simulated).TakeWhile(run => run.Position > calibration.Position);

        var runs = Later(RunKind.Calibration).Where(run => run is { Completed: true, Marks.VoidReason: null }).ToList();
        foreach (var check in Later(RunKind.Check).Where(BenchCheck.Counts))
        {
            runs.Add(check);
            if (check.Basis.Calibration == calibration.Id)
            {
                break;
            }
        }

        return runs.OrderByDescending(run => run.Position).Select(Assessed);
    }

    private LatestCalibration? CalibrationForCheck(AnalyzerSeen analyzer)
    {
        try
        {
            return Calibration(CheckStandardSequence.Read(Bench, part: null), analyzer);
        }
        catch (InputException)
        {
            // The check itself meets the same error, and shows it.
            return null;
        }
    }

    private StoredCalibration? Load(Run run)
    {
        if (_calibrations.TryGetValue(run.Id, out var known))
        {
            return known;
        }

        if (workspace.History.Load(run.Id) is not { Run.Altered: false } record)
        {
            return null;
        }

        if (_calibrations.Count == MostCalibrations)
        {
            _calibrations.Clear();
        }

        var plan = BenchFile.Restore(record.Bench).Calibration!;
        return _calibrations[run.Id] = new StoredCalibration(
            record,
            plan,
            record.Detail.Scope ?? CalibrationScope.Of([SequenceFile.Restore(record)!])
        );
    }

    private Run Assessed(Run run) => workspace.Standings(Depth.Listed).Assess([run]).First();

    private Run? LastCheck(bool simulated)
    {
        if (Bench.CheckStandard is not { } standard)
        {
            return null;
        }

        var last = Newest(RunKind.Check, simulated)
            .FirstOrDefault(run => BenchCheck.Counts(run) && (run.Serial == standard.Serial || run.Altered));
        return last is null ? null : Assessed(last);
    }

    private List<Run> LatestRuns(bool simulated)
    {
        if (Bench.StopAfter?.Fails is not { } fails)
        {
            return [];
        }

        long resumedAfter = Math.Max(
            workspace.History.LastWith(RemarkKind.Resume, Bench.Station),
            workspace.History.LastWith(RemarkKind.Restart, Bench.Station)
        );
        return
        [
            .. workspace
                .History.Runs(new RunFilter { Station = Bench.Station })
                .TakeWhile(run => run.Position > resumedAfter)
                .Where(run => StopRule.CountsInRow(run, simulated))
                .Take(fails),
        ];
    }
}

/// <summary>Which analyzer a bench's records must be of.</summary>
/// <param name="Used">Null while it is not connected.</param>
internal sealed record AnalyzerSeen(AnalyzerUsed? Used, bool Simulated);
