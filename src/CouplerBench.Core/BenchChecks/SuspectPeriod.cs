using CouplerBench.Core.Runs;

namespace CouplerBench.Core.BenchChecks;

/// <summary>The runs that a bench made between a good check and the next, where that one did not pass.</summary>
public sealed record SuspectPeriod(Run Good, Run Failed)
{
    /// <summary>Simulated checks speak only for simulated runs.</summary>
    public static List<SuspectPeriod> Among(IEnumerable<BenchCheck> checks) =>
        [
            .. from check in checks.Where(check => BenchCheck.Counts(check.Run)).OrderBy(check => check.Run.Position)
            group check by (check.Run.Station, check.Run.Simulated) into bench
            from pair in bench.Zip(bench.Skip(1))
            where pair.Second.Run.Verdict != Verdict.Pass && (pair.First.Run.Altered || pair.First.IsGood)
            select new SuspectPeriod(pair.First.Run, pair.Second.Run),
        ];

    /// <summary>Positions order the runs of one station, whatever its clock said.</summary>
    public bool Holds(Run run) =>
        run.Kind == RunKind.Measured
        && (run.Station, run.Simulated) == (Good.Station, Good.Simulated)
        && run.Position > Good.Position
        && run.Position < Failed.Position;
}
