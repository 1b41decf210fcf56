using CouplerBench.Core.Judging;
using CouplerBench.Core.Runs;
using CouplerBench.Reports.Blocks;
using CouplerBench.Reports.Plots;
using CouplerBench.Rf.Couplers;

namespace CouplerBench.Reports.Statistics;

/// <summary>All of a lot's traces over their limits.</summary>
public static class LotTraces
{
    private const int MostUnits = 200;

    /// <param name="records">One run of each unit, newest first. Only as many as are drawn are read.</param>
    public static IEnumerable<Block> Of(IEnumerable<RunRecord> records, int units)
    {
        // Only the bare traces are kept, since a lot's raw data may not fit in memory.
        var curves = (
            from record in records.Take(MostUnits)
            let run = record.Run
            from trace in record.Traces
            let checks = record
                .Run.Checks.Where(check => check.Limit.IsOnTrace && check.Limit.JudgedTrace == trace.Channel)
                .ToList()
            where checks.Count > 0
            select (
                run.Part,
                Curve: new Curve(run.Serial, record.FrequencyHz, new Trace(trace.Channel, trace.Values)),
                Checks: checks
            )
        ).ToList();
        var figures = curves
            .GroupBy(each => (each.Part, each.Curve.Trace.Channel))
            .Select(alike =>
                TracePlot.Overlay(
                    alike.Key.Channel,
                    [
                        .. alike.Select(each =>
                            (each.Curve, each.Checks.TrueForAll(check => check.Verdict == CheckVerdict.Pass))
                        ),
                    ],
                    [
                        .. alike
                            .SelectMany(each => each.Checks)
                            .Select(check => check.Limit)
                            .Where(limit => limit.Channel == alike.Key.Channel)
                            .Distinct(),
                    ]
                )
            );
        return curves.Count == 0
            ? []
            :
            [
                new Heading(
                    units > MostUnits ? $"Traces of the latest {MostUnits} units" : "Every unit's traces",
                    "traces"
                ),
                .. figures,
            ];
    }
}
