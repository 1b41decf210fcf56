using CouplerBench.Core.Findings;
using CouplerBench.Core.Runs;
using CouplerBench.Core.Standings;
using CouplerBench.EndToEnd.Tests.Storing;
using CouplerBench.Rf.Units;
using CouplerBench.Storage;

namespace CouplerBench.EndToEnd.Tests.Standings;

/// <summary>The views are a second statement of the rules, so random histories hold them to the first.</summary>
public class SqlAgreementTests(Postgres postgres) : Sandbox, IClassFixture<Postgres>
{
    private static readonly string[] Stages = ["incoming", "heiß", "final"];

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void Both_engines_give_each_run_and_unit_what_the_program_gives(int seed)
    {
        StoreRandomHistory(new Random(seed));
        string plant = postgres.NewDatabase();
        Cb("sync", "--to", plant).Ok();

        var runs = Cb("runs", "--json").Ok().Lines;

        var standings = runs.Select(run => $"{run.Text("id")} {run["standing"].Text("state")}").Order().ToList();
        var statuses = runs.Where(run => run.Text("kind") != "check")
            .Select(run => $"{run.Text("serial")} {run.Text("unit_status")}")
            .Distinct()
            .Order()
            .ToList();
        IEnumerable<string>[] Lines(string query) =>
            [
                $"{Sql($"SELECT group_concat(line, ';') FROM ({query})")}".Split(';').Order(),
                $"{postgres.Sql(plant, $"SELECT string_agg(line, ';') FROM ({query}) q")}".Split(';').Order(),
            ];
        Assert.All(
            Lines("SELECT id || ' ' || standing AS line FROM run_results WHERE kind <> 'calibration'"),
            lines => Assert.Equal(standings, lines)
        );
        Assert.All(Lines("SELECT serial || ' ' || status AS line FROM unit_results"), lines =>
            Assert.Equal(statuses, lines)
        );
        Assert.Equal(4, runs.Select(run => run["standing"].Text("state")).Distinct().Count());
        var atRisk = Cb("runs", "--suspect", "--json").Lines.Select(run => $"{run.Text("serial")} suspect");
        Assert.Empty(statuses.Where(line => line.EndsWith("suspect")).Except(atRisk));
    }

    private void StoreRandomHistory(Random random)
    {
        using var database = Database.Open(Db, create: true);
        var (runs, now) = (new List<RunRecord>(), new DateTimeOffset(2030, 1, 1, 0, 0, 0, TimeSpan.Zero));
        for (int step = 0; step < 300; step++)
        {
            now = now.AddMinutes(random.Next(30) == 0 ? -20.5 : 1.001);
            var record = Next(random, runs, now);
            record = record.WithFindings(record.Findings);
            database.Store.Finish(record);
            runs.Add(record);
            var (target, cause) =
                (runs[random.Next(runs.Count)].Run, runs.FindLast(each => !each.Run.IsOfUnit)?.Run.Id);
            var (kind, text) = random.Next(8) switch
            {
                0 => (RemarkKind.Void, "Mis-scan"),
                1 or 2 when cause is not null => (RemarkKind.Clear, $"{cause} Sound after all"),
                _ => (RemarkKind.Note, "A note"),
            };
            database.AddRemark(
                kind == RemarkKind.Clear ? runs[^random.Next(1, Math.Min(8, runs.Count) + 1)].Run : target,
                kind,
                text,
                "qa1",
                Clock
            );
        }
    }

    private static RunRecord Next(Random random, List<RunRecord> earlier, DateTimeOffset now)
    {
        T Any<T>(params T[] choices) => choices[random.Next(choices.Length)];
        string station = Any("s1", "s1", "s2");
        string? Last(RunKind kind) =>
            earlier.FindLast(each => (each.Run.Kind, each.Run.Station) == (kind, station))?.Run.Id;

        int unit = random.Next(45);
        var kind = Any([.. Enumerable.Repeat(RunKind.Measured, 14), .. Enum.GetValues<RunKind>(), RunKind.Check]);
        var source = earlier.FindLast(each => each.Run.Serial == $"U{unit}" && each.Run.Completed);
        kind = source is null && kind is RunKind.Reevaluated or RunKind.Imported ? RunKind.Measured : kind;
        var run = new Run(
            new Guid(random.GetItems<byte>([.. Enumerable.Range(0, 256).Select(i => (byte)i)], 16)).ToString(),
            kind,
            $"U{unit}",
            station,
            now.ToMillisecond()
        )
        {
            Part = unit % 5 == 0 ? null : "C30",
            Verdict = Any(
                [
                    .. Enumerable.Repeat(Verdict.Pass, 16),
                    Verdict.Fail,
                    Verdict.Inconclusive,
                    Verdict.Measured,
                    Verdict.Error,
                ]
            ),
            Finished = now,
            Parent = kind == RunKind.Reevaluated ? source!.Run.Id : null,
            Standing = Standing.NotStored,
        };
        var detail = new RunDetail
        {
            Purpose = Any([.. Enumerable.Repeat(Purpose.Production, 10), Purpose.Study, Purpose.Service]),
            Stage = unit % 2 == 0 ? Stages[earlier.Count(each => each.Run.Serial == run.Serial) % 3] : null,
            Stages = unit % 2 == 0 ? Stages : null,
            Calibration = new(CorrectionState.On, null, null, null) { RunId = Last(RunKind.Calibration) },
            Check = kind == RunKind.Measured && Last(RunKind.Check) is { } check ? new(check, "GOLD", now) : null,
            ComparedWith = source is not null && random.Next(4) == 0 ? [source.Run.Id] : null,
        };
        return kind switch
        {
            RunKind.Check or RunKind.Calibration => new(
                run with
                {
                    Serial = "GOLD",
                    Parent = kind == RunKind.Calibration ? Last(kind) : null,
                    Verdict = Any(Verdict.Pass, Verdict.Pass, Verdict.Pass, Verdict.Fail, Verdict.Error),
                },
                new RunDetail(),
                null,
                null
            )
            {
                Findings = [.. FindingCode.BenchChanged.FoundIf(random.Next(6) == 0 ? "Changed" : null)],
            },
            RunKind.Reevaluated => new(run, source!.Detail with { ExportOf = null }, null, null),
            RunKind.Imported =>
                new(run, source!.Detail with { ExportOf = new(source.Run.Id, Formats.Timestamp(now)) }, null, null),
            _ => new(run, detail, null, null)
            {
                Evidence = random.Next(10) == 0 ? [new(EvidenceItem.HookUp, EvidenceState.Refuted, "Insisted")] : [],
            },
        };
    }
}
