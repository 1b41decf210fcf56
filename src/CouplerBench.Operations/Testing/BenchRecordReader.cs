using CouplerBench.Core.BenchChecks;
using CouplerBench.Core.Benches;
using CouplerBench.Core.Calibrations;
using CouplerBench.Core.Line;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Sequences;
using CouplerBench.Files.Benches;
using CouplerBench.Files.Sequences;
using CouplerBench.Operations.BenchChecks;
using CouplerBench.Rf.Input;

namespace CouplerBench.Operations.Testing;

/// <summary>Fetches what <see cref="Readiness"/> needs. Each calibration is read and solved only once.</summary>
internal sealed class BenchRecordReader(Workspace workspace)
{
    // A bench has few sweeps, so one that is not among so many of its calibrations expired long ago.
    private const int MostSearched = 50;

    private readonly Dictionary<string, StoredCalibration> _calibrations = [];

    private Bench Bench => workspace.Bench;

    /// <param name="serial">The unit that is next, if its retests count.</param>
    public Readiness Readiness(Sequence sequence, AnalyzerSeen analyzer, string? serial = null)
    {
        long resumedAfter = Bench.StopAfter is null ? 0 : workspace.History.ResumedAfter(Bench.Station);
        var records = new BenchRecords
        {
            Calibration = Calibration(sequence, analyzer),
            LastCheck = LastCheck(analyzer.Simulated),
            LatestRuns = LatestRuns(analyzer.Simulated, resumedAfter),
            TestsOfUnit = serial is null ? [] : TestsOf(sequence.Part, serial, analyzer.Simulated),
            ResumedAfter = resumedAfter,
        };
        var now = workspace.Clock.GetUtcNow();
        var readiness = Core.Line.Readiness.Of(Bench, records, now);

        // The check standard's sequence is read only when a check is what comes next.
        return readiness.Hold is { NeedsBenchCheck: true } && Bench.Calibration is not null
            ? Core.Line.Readiness.Of(Bench, records with { CalibrationForCheck = CalibrationForCheck(analyzer) }, now)
            : readiness;
    }

    public LatestCalibration Calibration(Sequence sequence, AnalyzerSeen analyzer)
    {
        if (Bench.Calibration is null)
        {
            return LatestCalibration.None;
        }

        var runs = workspace
            .History.Runs(new RunFilter { Kind = RunKind.Calibration, Station = Bench.Station, Limit = MostSearched })
            .Where(run => run.Simulated == analyzer.Simulated && (run.Completed || (run.Altered && !run.Voided)));
        foreach (var run in runs)
        {
            // An older calibration was replaced for a reason, so it never stands in for a damaged one.
            var calibration = Load(run);
            if (
                calibration is null
                || (
                    calibration.HasSweepOf(sequence)
                    && (analyzer.Identity is null || calibration.IsOfAnalyzer(analyzer.Identity))
                )
            )
            {
                return new LatestCalibration(run, calibration);
            }
        }

        return LatestCalibration.None;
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

        if (_calibrations.Count == MostSearched)
        {
            _calibrations.Clear();
        }

        var plan = BenchFile.Restore(record.Bench).Calibration!;
        return _calibrations[run.Id] = new StoredCalibration(record, plan, SequenceFile.Restore(record)!);
    }

    private BenchCheck? LastCheck(bool simulated) =>
        Bench.CheckStandard is { } standard
            ? workspace
                .BenchChecks.Checks(new RunFilter { Station = Bench.Station })
                .FirstOrDefault(check =>
                    check.Run.Simulated == simulated && (check.Run.Serial == standard.Serial || check.Run.Altered)
                )
            : null;

    private List<Run> LatestRuns(bool simulated, long resumedAfter) =>
        [
            .. workspace
                .History.Runs(new RunFilter { Station = Bench.Station })
                .TakeWhile(run => run.Position > resumedAfter)
                .Where(run => StopRule.CountsInRow(run, simulated))
                .Take(Bench.StopAfter?.Fails ?? 0),
        ];

    private List<Run> TestsOf(string? part, string serial, bool simulated)
    {
        if (Bench.StopAfter?.Retests is null)
        {
            return [];
        }

        var suspects = new SuspectFinder(workspace.History);
        return
        [
            .. workspace
                .History.Runs(new RunFilter { Serial = serial })
                .Where(run => (run.Part, run.Simulated) == (part, simulated) && StopRule.CountsAsTest(run))
                .Where(run => suspects.FailedCheckAfter(run) is null),
        ];
    }
}

/// <summary>Which analyzer a bench's records must be of.</summary>
/// <param name="Identity">Null while it is not connected.</param>
internal sealed record AnalyzerSeen(string? Identity, bool Simulated);
